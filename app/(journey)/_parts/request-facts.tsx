import type { ReactNode } from "react";
import { Facts } from "@/app/_components/forms.tsx";
import type { ShownMeter } from "@/src/reidentification/journey/view.ts";
import { browserText } from "@/src/text/browser.ts";
import { fill } from "@/src/text/fill.ts";
import type { Language } from "@/src/text/index.ts";

export type Fact = [string, ReactNode];
export type RequestProps = { company: string; meters: ShownMeter[]; language: Language };

/** One item stands alone, and more are a list. */
export function listOf(items: ReactNode[]): ReactNode {
  if (items.length === 1) return items[0];
  return (
    <ul>
      {items.map((item, index) => (
        <li key={index}>{item}</li>
      ))}
    </ul>
  );
}

export function meterNames(language: Language, meters: ShownMeter[]): string[] {
  return meters.map(({ fuel, lastFour }) => fill(browserText[language].people.meterName[fuel], { meter: lastFour }));
}

export function metersIn(language: Language, meters: ShownMeter[]): ReactNode {
  return listOf(meterNames(language, meters));
}

export function meterFacts(language: Language, meters: ShownMeter[]): Fact[] {
  if (meters.length === 0) return [];
  const { request } = browserText[language];
  return [[meters.length > 1 ? request.meters : request.meter, metersIn(language, meters)]];
}

export function RequestFacts({ company, meters, language, more = [] }: RequestProps & { more?: Fact[] }): ReactNode {
  return (
    <div className="panel request">
      <Facts facts={[[browserText[language].request.company, company], ...meterFacts(language, meters), ...more]} />
    </div>
  );
}
