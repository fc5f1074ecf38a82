"use client";

import type { ReactNode } from "react";
import { DoneBanner, ProblemBanner } from "@/app/_components/banners.tsx";
import { Titled } from "@/app/_components/titled.tsx";
import { steps } from "@/src/reidentification/journey/steps.ts";
import { browserText } from "@/src/text/browser.ts";
import { fill } from "@/src/text/fill.ts";
import { Controls, type StepProps } from "./controls.tsx";
import { DeliveryStatus } from "./delivery-status.tsx";
import { NoHome } from "./homes.tsx";
import { RequestFacts } from "./request-facts.tsx";

type Props = StepProps & {
  resent: boolean;
  done: string | undefined;
  /** What is offered by letter, if anything is. */
  letters: ReactNode;
  deadline: string;
  /** A campaign's link, which the customer opens when it suits them. */
  isUnhurried: boolean;
};

/**
 * A client component so that Next sends its few props, rather than a second copy of the whole page. It is still drawn
 * on the server, and its forms work without JavaScript.
 */
export function OpenStep(props: Props): ReactNode {
  const { view, language, problem, terms, letters } = props;
  const text = browserText[language];
  const { shows } = steps[view.step];
  const hasNoHome = view.homes?.length === 0;
  const words = hasNoHome ? text.homes.none : text.steps[shows][terms ? "agreeing" : "plain"];
  // They were read on the step before, and long ones would push the field off the screen.
  const termsFollow = shows === "code" && Boolean(terms);
  const caution = props.isUnhurried ? text.link.onlyIfYours : text.link.onlyIfNow;
  return (
    <Titled language={language} title={words.heading} hasProblem={problem !== undefined}>
      <ProblemBanner language={language} problem={problem} />
      <DoneBanner>{props.done}</DoneBanner>
      <h1>{words.heading}</h1>
      {view.delivery && <DeliveryStatus {...props} initial={view.delivery} />}
      <p>{fill(words.intro, view) + (shows === "landing" && !terms ? ` ${caution}` : "")}</p>
      {hasNoHome && <NoHome {...props} />}
      {!termsFollow && (terms ?? <RequestFacts company={view.company} meters={view.meters} language={language} />)}
      {terms && shows !== "landing" && (
        <p>
          <strong>{termsFollow ? text.request.finishingAgreesBelow : text.request.finishingAgrees}</strong>
        </p>
      )}
      <Controls {...props} />
      {termsFollow && terms}
      {!hasNoHome && letters}
      <p className="note divided">
        {[
          view.homes && !hasNoHome && !letters && fill(text.homes.notListed, view),
          terms && !hasNoHome && text.request.canWithdraw,
          fill(view.homes ? text.homes.shared : text.request.shared, view),
          props.deadline,
        ]
          .filter(Boolean)
          .join(" ")}
      </p>
    </Titled>
  );
}
