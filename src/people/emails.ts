import { fuelOf, lastFour } from "../identity/mpxn.ts";
import type { Email } from "../mail/email.ts";
import { withReference } from "../mail/reference.ts";
import { catalogues, fill, type Language } from "../text/index.ts";

/** Such as "Gas meter ending 0123". */
export function meterName(language: Language, mpxn: string): string {
  return fill(catalogues[language].people.meterName[fuelOf(mpxn)], { meter: lastFour(mpxn) });
}

type News = keyof (typeof catalogues)["en"]["people"]["news"];

/** News of a change to someone's address or passkeys. */
export function newsEmail(
  language: Language,
  news: News,
  { origin, mpxn, company }: { origin: string; mpxn: string; company?: string },
): Email {
  const { subject, heading, happened, ifExpected, ifNot } = catalogues[language].people.news[news];
  const names = { company, meter: lastFour(mpxn), url: `${origin}/account` };
  return {
    language,
    subject: withReference(language, fill(subject, names)),
    heading,
    before: [fill(happened, names)],
    after: [ifExpected, fill(ifNot, names)],
  };
}
