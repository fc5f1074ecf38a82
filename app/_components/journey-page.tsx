import type { ComponentType } from "react";
import { currentLanguage, formAction } from "@/app/_lib/language.ts";
import { page } from "@/app/_lib/pages.tsx";
import { asProblem } from "../../src/text/index.ts";
import { currentJourney, fieldsOf } from "../_lib/journey.ts";
import { Failure } from "./failure.tsx";
import { Ended, type OpenProps } from "./journey-frame.tsx";

/**
 * Loads one of the three customer pages. `Open` is a client component so that Next sends its few props, rather than a
 * second copy of the whole page. It is still drawn on the server, and its forms work without JavaScript.
 */
export function journeyPage(Open: ComponentType<OpenProps>): ReturnType<typeof page> {
  return page(async ({ query }) => {
    const { visitor, view } = await currentJourney();
    if (view.step === "unknown") return <Failure failure="unknown" status={404} />;
    const common = { language: await currentLanguage(view.language), query };
    if (view.step === "ended") return <Ended {...common} view={view} />;
    const problem = asProblem(query.problem) ?? (view.codeSentTo && view.codeFailed ? "code-undelivered" : undefined);
    const urls = { pressUrl: await formAction("/press"), ceremonyUrl: await formAction("/ceremony") };
    return <Open {...common} {...urls} view={view} problem={problem} fields={fieldsOf(visitor)} />;
  });
}
