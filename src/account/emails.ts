import type { Email } from "../mail/email.ts";
import { withReference } from "../mail/reference.ts";
import { catalogues, type Language } from "../text/index.ts";

export function signInEmail(language: Language, code: string): Email {
  const { signIn, code: common } = catalogues[language].mail;
  return {
    language,
    subject: withReference(language, signIn.subject),
    heading: signIn.heading,
    before: [signIn.asking],
    code,
    after: [common.lasts, common.neverShare, common.notYou],
  };
}
