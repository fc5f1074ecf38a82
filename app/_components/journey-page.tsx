import type { ReactNode } from "react";
import type { Method } from "../../src/reidentification/states.ts";
import type { EndedView, OpenView } from "../../src/reidentification/view.ts";
import {
  asProblem,
  type Catalogue,
  catalogues,
  fill,
  formatDuration,
  type Language,
  type Problem,
} from "../../src/text/index.ts";
import { fieldsOf, visitorAt } from "../_lib/journey.ts";
import { currentVisit, type PageProps, type Query, queryOf, type Visit } from "../_lib/visit.ts";
import { ProblemBanner } from "./banners.tsx";
import { Failure } from "./failure.tsx";
import { endpoint, Facts } from "./forms.tsx";
import { Shell } from "./shell.tsx";

/** What the buttons of an open request are built from. */
export type Journey = {
  view: OpenView;
  language: Language;
  text: Catalogue;
  problem: Problem | undefined;
  fields: Record<string, string>;
  pressUrl: string;
  ceremonyUrl: string;
};

/** One question. `intro` may name {company}. */
export type Step = { heading: string; intro: string; email?: string; controls: ReactNode };

/** The frame of the three customer pages, and every ending. A page supplies only its open steps. */
export async function journeyPage(
  method: Method,
  props: PageProps,
  stepOf: (journey: Journey) => Step,
): Promise<ReactNode> {
  const [visit, query] = [await currentVisit(), await queryOf(props)];
  const visitor = visitorAt(visit, method, query);
  const result = await visit.call("viewSession", visitor);
  if (!result.ok) return <Failure visit={visit} query={query} failure="unavailable" status={result.status} />;
  const view = result.value;
  if (view.step === "unknown") return <Failure visit={visit} query={query} failure="unknown" status={404} />;
  if (view.step === "ended") return <Ended visit={visit} query={query} view={view} />;

  const language = visit.language(view.language);
  const text = catalogues[language];
  const problem = asProblem(query.problem) ?? (view.codeSentTo && view.codeFailed ? "code-undelivered" : undefined);
  const urls = { pressUrl: endpoint(visit, "/press"), ceremonyUrl: endpoint(visit, "/ceremony") };
  const { heading, intro, email, controls } = stepOf({
    view,
    language,
    text,
    problem,
    fields: fieldsOf(visitor),
    ...urls,
  });
  const timeLeft = fill(text.request.timeLeft, { duration: formatDuration(language, view.minutesLeft * 60) });
  return (
    <Shell visit={visit} language={language} title={heading} query={query} hasProblem={problem !== undefined}>
      <ProblemBanner language={language} problem={problem} />
      <h1>{heading}</h1>
      <p>{fill(intro, { company: view.company, email })}</p>
      <Asking text={text} view={view} />
      {controls}
      <p className="note divided">{`${fill(text.request.shared, view)} ${timeLeft}`}</p>
    </Shell>
  );
}

function Asking({ text: { request }, view }: { text: Catalogue; view: OpenView | EndedView }): ReactNode {
  return (
    <div className="panel">
      <Facts
        facts={[
          [request.company, view.company],
          [request.meter, fill(request.meterEnding, view)],
        ]}
      />
    </div>
  );
}

function Ended({ visit, query, view }: { visit: Visit; query: Query; view: EndedView }): ReactNode {
  const language = visit.language(view.language);
  const text = catalogues[language];
  // A browser without cookies has only `done` to show that the press was its own. It changes the words, nothing else.
  const { heading, body } = text.endings[view.ending === "spent" && query.done ? "confirmed" : view.ending];
  const onward = view.returnTo ?? view.companyUrl;
  return (
    <Shell visit={visit} language={language} title={heading} query={query}>
      <h1>{heading}</h1>
      <p>{fill(body, view)}</p>
      <Asking text={text} view={view} />
      {onward && (
        <a className="button" href={onward}>
          {fill(view.returnTo ? text.back.continueTo : text.back.goTo, view)}
        </a>
      )}
      <p>
        <a href="/account">{text.back.account}</a>
      </p>
    </Shell>
  );
}
