import { aboutTheCode, nameBesideCode } from "../mail/code-email.ts";
import { CODE_SECONDS } from "../mail/codes.ts";
import type { Email } from "../mail/email.ts";
import { withReference } from "../mail/reference.ts";
import { catalogues, fill, type Language } from "../text/index.ts";

export function signInEmail(language: Language, code: string): Email {
  const { account, mail } = catalogues[language];
  const { subject, heading, asking } = account.email;
  return {
    language,
    subject: withReference(language, subject),
    heading,
    before: [asking],
    code,
    after: [...aboutTheCode(language, CODE_SECONDS), mail.code.notYou],
  };
}

export function claimEmail(language: Language, code: string, company: string, accountUrl: string): Email {
  const { subject, heading, asking, notYou } = catalogues[language].account.claim.email;
  return {
    language,
    subject: withReference(language, subject),
    heading,
    before: [fill(asking, { company: nameBesideCode(company) })],
    code,
    after: [...aboutTheCode(language, CODE_SECONDS), fill(notYou, { url: accountUrl })],
  };
}
