import type { ReactNode } from "react";
import { faultIn } from "@/app/_components/banners.tsx";
import { browserText } from "@/src/text/browser.ts";
import { fill } from "@/src/text/fill.ts";
import type { StepProps } from "./controls.tsx";
import { meterNames } from "./request-facts.tsx";

/** Followed by a home's key, it names that home's field in a form. */
export const HOME_FIELD = "home-";

/** A checkbox for each home, if there is a choice. */
export function HomeChoice({ view, language, problem }: StepProps): ReactNode {
  if (!view.homes || view.homes.length < 2) return null;
  const text = browserText[language].homes;
  const fault = faultIn("homes", language, problem);
  return (
    <fieldset id="homes" className="homes" aria-describedby={fault ? "problem-text" : undefined}>
      <legend>{text.choose}</legend>
      {view.homes.map(({ key, address, meters }) => {
        const names = meterNames(language, meters);
        return (
          <label key={key}>
            <input type="checkbox" name={HOME_FIELD + key} />
            <span>
              <b>{address ?? names[0]}</b>
              {address && names.map((name, index) => <span key={index}> {name}</span>)}
            </span>
          </label>
        );
      })}
    </fieldset>
  );
}

/** The ways on for someone who has no home to choose. Neither link ends the request, so the company is told nothing. */
export function NoHome({ view, language, urls, letters }: StepProps & { letters: ReactNode }): ReactNode {
  const { homes, back } = browserText[language];
  return (
    <>
      {letters}
      {letters && <h2>{homes.none.otherwise}</h2>}
      <p className={letters ? "note" : undefined}>{fill(homes.none.cure, view)}</p>
      <a className={letters ? "button secondary" : "button"} href={urls.page}>
        {homes.none.lookAgain}
      </a>
      {view.contactUrl && (
        <a className="button secondary" href={view.contactUrl} rel="noreferrer">
          {fill(back.goTo, view)}
        </a>
      )}
      <h2>{homes.none.asked}</h2>
    </>
  );
}
