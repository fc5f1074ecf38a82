import type { About, Email } from "../mail/email.ts";
import { withReference } from "../mail/reference.ts";
import { catalogues, fill, type Language } from "../text/index.ts";

/** `company` is null when the customer added the passkey in their account. */
export function newPasskeyEmail(language: Language, company: string | null, meter: string, accountUrl: string): Email {
  const text = catalogues[language].people.newPasskey;
  return {
    language,
    subject: withReference(language, fill(text.subject, { meter })),
    heading: text.heading,
    before: [company === null ? fill(text.inAccount, { meter }) : fill(text.withCompany, { company, meter })],
    after: [text.wasYou, fill(text.notYou, { url: accountUrl })],
  };
}

export function emailChangedEmail(language: Language, about: About, removed: boolean): Email {
  const text = catalogues[language].people.emailChanged;
  return {
    language,
    subject: withReference(language, fill(text.subject, about)),
    heading: text.heading,
    before: [fill(removed ? text.removed : text.changed, about)],
    after: [text.wasYou, fill(text.notYou, about)],
  };
}
