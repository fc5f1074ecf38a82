import type { ReactNode } from "react";
import { catalogues, type Language } from "../../src/text/index.ts";
import { PasskeyButton, type PasskeyButtonProps } from "./passkey-button.tsx";

type Props = Omit<PasskeyButtonProps, "problemHeading" | "problems"> & { language: Language };

/** Only the words that a ceremony can need are sent to the browser. */
function ceremonyProblems(language: Language): PasskeyButtonProps["problems"] {
  const all = Object.entries(catalogues[language].problems);
  return Object.fromEntries(all.filter(([name]) => !/code|email|name/.test(name)));
}

const problems = { en: ceremonyProblems("en"), cy: ceremonyProblems("cy") };

export function Passkey({ language, ...button }: Props): ReactNode {
  return (
    <PasskeyButton
      {...button}
      problemHeading={catalogues[language].site.problemHeading}
      problems={problems[language]}
    />
  );
}
