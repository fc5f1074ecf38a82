import type { ComponentType, ReactNode } from "react";
import type { Method } from "../../src/reidentification/states.ts";
import { asProblem } from "../../src/text/index.ts";
import { fieldsOf, visitorAt } from "../_lib/journey.ts";
import { currentVisit, endpoint, type PageProps, queryOf } from "../_lib/visit.ts";
import { Failure } from "./failure.tsx";
import { Ended, type OpenProps } from "./journey-frame.tsx";

/**
 * Loads one of the three customer pages. `Open` is a client component so that Next sends its few props, rather than a
 * second copy of the whole page. It is still drawn on the server, and its forms work without JavaScript.
 */
export async function journeyPage(
  method: Method,
  props: PageProps,
  Open: ComponentType<OpenProps>,
): Promise<ReactNode> {
  const [visit, query] = [await currentVisit(), await queryOf(props)];
  const visitor = visitorAt(visit, method, query);
  const result = await visit.call("viewSession", visitor);
  if (!result.ok) return <Failure visit={visit} query={query} failure="unavailable" status={result.status} />;
  const view = result.value;
  if (view.step === "unknown") return <Failure visit={visit} query={query} failure="unknown" status={404} />;
  const page = { site: visit.site, language: visit.language(view.language), query };
  if (view.step === "ended") return <Ended {...page} view={view} />;
  const problem = asProblem(query.problem) ?? (view.codeSentTo && view.codeFailed ? "code-undelivered" : undefined);
  const urls = { pressUrl: endpoint(visit, "/press"), ceremonyUrl: endpoint(visit, "/ceremony") };
  return <Open {...page} {...urls} view={view} problem={problem} fields={fieldsOf(visitor)} />;
}
