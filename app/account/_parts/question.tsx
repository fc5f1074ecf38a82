import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import type { MeterOverview } from "../../../src/account/overview.ts";
import { asProblem, catalogues, type Language, type Problem } from "../../../src/text/index.ts";
import { ProblemBanner } from "../../_components/banners.tsx";
import { Failure } from "../../_components/failure.tsx";
import { Button, Form, type Look } from "../../_components/forms.tsx";
import { Shell } from "../../_components/shell.tsx";
import { sessionIdOf } from "../../_lib/auth.ts";
import { type Query, withQuery } from "../../_lib/query.ts";
import { currentVisit, endpoint, type PageProps, queryOf } from "../../_lib/visit.ts";

export type Asked = { meter: MeterOverview; query: Query; language: Language; problem?: Problem; typed?: string };
export type Question = { heading: string; body: ReactNode; fields: Query; button: string; look: Look };

/** A page that asks one thing about something in the account. `ask` is offered each meter until it finds that thing. */
export async function questionPage(props: PageProps, ask: (asked: Asked) => Question | undefined): Promise<ReactNode> {
  const [visit, query] = [await currentVisit(), await queryOf(props)];
  const result = await visit.call("overview", await sessionIdOf(visit));
  if (!result.ok) return <Failure visit={visit} query={query} failure="unavailable" status={result.status} />;
  const language = visit.language();
  const problem = asProblem(query.problem);
  const question = result.value?.meters
    .map((meter) => ask({ meter, query, language, problem, typed: visit.typed }))
    .find(Boolean);
  if (!question) redirect(visit.site.origin + withQuery("/account", { problem: result.value ? "gone" : "signed-out" }));
  return (
    <Shell
      site={visit.site}
      language={language}
      title={question.heading}
      query={query}
      hasProblem={problem !== undefined}
    >
      <ProblemBanner language={language} problem={problem} />
      <h1>{question.heading}</h1>
      <Form action={endpoint(visit, "/account/press")} fields={question.fields}>
        {question.body}
        <Button look={question.look}>{question.button}</Button>
      </Form>
      <a className="button quiet" href="/account">
        {catalogues[language].account.goBack}
      </a>
    </Shell>
  );
}
