import type { ReactNode } from "react";
import type { EndedView, OpenView } from "../../src/reidentification/view.ts";
import { type Catalogue, catalogues, fill, formatDuration, type Language, type Problem } from "../../src/text/index.ts";
import type { Query } from "../_lib/query.ts";
import { ProblemBanner } from "./banners.tsx";
import { Facts } from "./forms.tsx";
import { Titled } from "./titled.tsx";

type Page = { language: Language; query: Query };

export type OpenProps = Page & {
  view: OpenView;
  problem: Problem | undefined;
  fields: Record<string, string>;
  pressUrl: string;
  ceremonyUrl: string;
};

/** What the buttons of an open request are built from. */
export type Journey = OpenProps & { text: Catalogue };

/** One question. `intro` may name {company} and {email}. */
export type Step = { heading: string; intro: string; email?: string; controls: ReactNode };

/** What every open step has around its controls. */
export function openStep(props: OpenProps, stepOf: (journey: Journey) => Step): ReactNode {
  const { language, view, problem } = props;
  const text = catalogues[language];
  const { heading, intro, email, controls } = stepOf({ ...props, text });
  const timeLeft = fill(text.request.timeLeft, { duration: formatDuration(language, view.minutesLeft * 60) });
  return (
    <Titled language={language} title={heading} hasProblem={problem !== undefined}>
      <ProblemBanner language={language} problem={problem} />
      <h1>{heading}</h1>
      <p>{fill(intro, { company: view.company, email })}</p>
      <Asking text={text} view={view} />
      {controls}
      <p className="note divided">{`${fill(text.request.shared, view)} ${timeLeft}`}</p>
    </Titled>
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

export function Ended({ language, query, view }: Page & { view: EndedView }): ReactNode {
  const text = catalogues[language];
  // A browser without cookies has only `done` to show that the press was its own. It changes the words, nothing else.
  const { heading, body } = text.endings[view.ending === "spent" && query.done ? "confirmed" : view.ending];
  const onward = view.returnTo ?? view.companyUrl;
  return (
    <Titled language={language} title={heading}>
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
    </Titled>
  );
}
