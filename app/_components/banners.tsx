import type { ReactNode } from "react";
import { browserText } from "@/src/text/browser.ts";
import type { Language, Problem } from "@/src/text/index.ts";

const fields: Partial<Record<Problem, string>> = {
  "number-format": "number",
  "wrong-number": "number",
  "choose-home": "homes",
  "too-many-meters": "homes",
  "postcode-format": "postcode",
  "choose-address": "home",
  "date-format": "day",
  "date-future": "day",
  "letter-format": "code",
  "letter-wrong": "code",
  "code-format": "code",
  "wrong-code": "code",
  "one-more-try": "code",
  "code-too-old": "code",
  "email-format": "email",
  "same-address": "email",
  "own-address": "email",
  "name-format": "name",
};

/** The problem's words, if it is about this field. */
export function faultIn(field: string, language: Language, problem: Problem | undefined): string | undefined {
  return problem && fields[problem] === field ? browserText[language].problems[problem] : undefined;
}

/** `autoFocus` moves the focus here as the page loads, with or without JavaScript. */
export function ProblemBanner({ language, problem }: { language: Language; problem: Problem | undefined }): ReactNode {
  if (!problem) return null;
  const { site, problems } = browserText[language];
  const field = fields[problem];
  return (
    // biome-ignore lint/a11y/noAutofocus: an error must take the focus
    <div id="problem" className="banner problem" role="alert" tabIndex={-1} autoFocus>
      <h2>{site.problemHeading}</h2>
      <p id="problem-text">{field ? <a href={`#${field}`}>{problems[problem]}</a> : problems[problem]}</p>
    </div>
  );
}

export function DoneBanner({ children }: { children: string | undefined }): ReactNode {
  if (!children) return null;
  return (
    // biome-ignore lint/a11y/noAutofocus: the result of a press must be announced
    <div className="banner" role="status" tabIndex={-1} autoFocus>
      <p>{children}</p>
    </div>
  );
}
