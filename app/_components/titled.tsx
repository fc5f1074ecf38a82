import type { ReactNode } from "react";
import { browserText } from "@/src/text/browser.ts";
import type { Language } from "@/src/text/index.ts";

type Props = { language: Language; title: string; hasProblem?: boolean; children: ReactNode };

/** A page's content under its title, which React moves into the head. The layout draws the rest. */
export function Titled({ language, title, hasProblem, children }: Props): ReactNode {
  const { errorPrefix, name } = browserText[language].site;
  return (
    <>
      <title>{`${hasProblem ? `${errorPrefix} ` : ""}${title} – ${name}`}</title>
      {children}
    </>
  );
}
