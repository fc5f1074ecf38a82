import type { Email, Fact } from "../mail/email.ts";
import { withReference } from "../mail/reference.ts";
import { meterName } from "../people/emails.ts";
import type { SqlContext } from "../platform/index.ts";
import { catalogues, fill, type Language } from "../text/index.ts";
import type { Meter } from "./household.ts";
import { postalAddressOf } from "./postal-address.ts";

type Words = { subject: string; heading: string; before: string[]; button: string; after: string[] };

type About = { meter: Meter; personId: string; path?: string; names?: Record<string, string>; facts?: Fact[] };

/** A mail to someone about their home, which leads to their account unless it has a `path` of its own. */
export function homeEmail(ctx: SqlContext, language: Language, words: Words, about: About): Email {
  const { meter, personId, path = `/account${language === "en" ? "" : `?lang=${language}`}`, facts = [] } = about;
  const { question } = catalogues[language].occupancy;
  const name = meterName(language, meter.mpxn);
  const names = {
    ...about.names,
    meter: name.charAt(0).toLowerCase() + name.slice(1),
    operator: ctx.settings.operatorName,
  };
  const filled = (line: string): string => fill(line, names);
  // Until they have confirmed here, the address is only a company's free text.
  const address = meter.residents.some((each) => each.personId === personId) && postalAddressOf(meter, personId);
  const line = address && `${address.addressLine1}, ${address.postcode}`.replace(/[\s\p{Cf}]+/gu, " ");
  return {
    language,
    subject: withReference(language, filled(words.subject)),
    heading: filled(words.heading),
    before: words.before.map(filled),
    facts: [
      { label: question.meter, values: [name] },
      ...(line ? [{ label: question.home, values: [line] }] : []),
      ...facts,
    ],
    button: { label: words.button, url: ctx.settings.publicOrigin + path },
    after: words.after.map(filled),
  };
}
