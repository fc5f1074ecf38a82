import type { About, Email } from "../mail/email.ts";
import { referenceOf, withReference } from "../mail/reference.ts";
import { catalogues, fill, formatDuration, type Language } from "../text/index.ts";

export function magicLinkEmail(
  language: Language,
  about: About,
  url: string,
  seconds: number,
  numberMatching: boolean,
  tokenRef: string,
): Email {
  const text = catalogues[language].mail.link;
  return {
    language,
    subject: withReference(language, fill(text.subject, about), referenceOf(tokenRef)),
    heading: text.heading,
    before: [fill(text.asking, about), ...(numberMatching ? [fill(text.number, about)] : [])],
    button: { label: text.button, url },
    after: [fill(text.lasts, { duration: formatDuration(language, seconds) }), text.notYou],
  };
}

export function codeEmail(language: Language, about: About, code: string): Email {
  const text = catalogues[language].mail.code;
  // Phones offer a mail's six-digit number as the code, so a company's name must not hold another.
  const names = { ...about, company: about.company.replace(/(?<!\d)(\d{3})(\d{3})(?!\d)/g, "$1 $2") };
  return {
    language,
    subject: withReference(language, fill(text.subject, names)),
    heading: text.heading,
    before: [fill(text.asking, names)],
    code,
    after: [text.lasts, text.neverShare, text.notYou],
  };
}
