import { aboutTheCode, nameBesideCode } from "../mail/code-email.ts";
import { CODE_SECONDS } from "../mail/codes.ts";
import type { Email } from "../mail/email.ts";
import { withReference } from "../mail/reference.ts";
import { catalogues, fill, formatDuration, type Language } from "../text/index.ts";

/** It has no code while codes are paused. */
export function signInEmail(language: Language, url: string, code?: string): Email {
  const {
    account,
    address: { link },
  } = catalogues[language];
  const lasts = fill(link.lasts, { duration: formatDuration(language, CODE_SECONDS) });
  return {
    language,
    subject: withReference(language, code ? account.email.subject : link.subject),
    heading: code ? account.email.heading : link.onlyHeading,
    before: [code ? account.email.asking : link.only],
    button: { label: link.button, url },
    code,
    after: [...(code ? aboutTheCode(language, CODE_SECONDS) : []), lasts, link.notYou],
  };
}

export function newAddressEmail(language: Language, code: string): Email {
  const { address, mail } = catalogues[language];
  const { subject, heading, asking } = address.codeEmail;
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
