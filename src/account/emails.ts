import type { Email } from "../mail/email.ts";
import { withReference } from "../mail/reference.ts";
import { catalogues, fill, type Language } from "../text/index.ts";

function aboutTheCode(language: Language): string[] {
  const { lasts, neverShare } = catalogues[language].mail.code;
  return [lasts, neverShare];
}

export function signInEmail(language: Language, code: string): Email {
  const { account, mail } = catalogues[language];
  const { subject, heading, asking } = account.email;
  return {
    language,
    subject: withReference(language, subject),
    heading,
    before: [asking],
    code,
    after: [...aboutTheCode(language), mail.code.notYou],
  };
}

export function claimEmail(language: Language, code: string, company: string, accountUrl: string): Email {
  const { subject, heading, asking, notYou } = catalogues[language].account.claim.email;
  // Phones offer a mail's six-digit number as the code, so a company's name must not hold another.
  const name = company.replace(/(?<!\d)(\d{3})(\d{3})(?!\d)/g, "$1 $2");
  return {
    language,
    subject: withReference(language, subject),
    heading,
    before: [fill(asking, { company: name })],
    code,
    after: [...aboutTheCode(language), fill(notYou, { url: accountUrl })],
  };
}
