import { randomInt } from "node:crypto";
import { catalogues, fill, formatDuration, type Language } from "../text/index.ts";

/** What one mail says. It is queued in this form and laid out when it is sent. */
export type Letter = {
  language: Language;
  subject: string;
  heading: string;
  before: string[];
  button?: { label: string; url: string };
  code?: string;
  after: string[];
};

/** `meter` is the last four digits. */
type About = { company: string; meter: string };

/** Mail clients fold messages that share a subject, which would hide the newest link. No vowels, so no words. */
function withReference(language: Language, subject: string): string {
  const reference = Array.from({ length: 5 }, () => "BCDFGHJKLMNPQRSTVWXZ"[randomInt(20)]).join("");
  return fill(catalogues[language].mail.withReference, { subject, reference });
}

export function magicLinkLetter(
  language: Language,
  about: About,
  url: string,
  seconds: number,
  numberMatching: boolean,
): Letter {
  const text = catalogues[language].mail.link;
  return {
    language,
    subject: withReference(language, fill(text.subject, about)),
    heading: text.heading,
    before: [fill(text.asking, about), ...(numberMatching ? [fill(text.number, about)] : [])],
    button: { label: text.button, url },
    after: [fill(text.lasts, { duration: formatDuration(language, seconds) }), text.notYou],
  };
}

export function codeLetter(language: Language, about: About, code: string): Letter {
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

export function signInLetter(language: Language, code: string): Letter {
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

/** `company` is null when the customer added the passkey in their account. */
export function newPasskeyLetter(
  language: Language,
  company: string | null,
  meter: string,
  accountUrl: string,
): Letter {
  const text = catalogues[language].mail.newPasskey;
  return {
    language,
    subject: withReference(language, fill(text.subject, { meter })),
    heading: text.heading,
    before: [company === null ? fill(text.inAccount, { meter }) : fill(text.withCompany, { company, meter })],
    after: [text.wasYou, fill(text.notYou, { url: accountUrl })],
  };
}

export function emailChangedLetter(language: Language, about: About, removed: boolean): Letter {
  const text = catalogues[language].mail.emailChanged;
  return {
    language,
    subject: withReference(language, fill(text.subject, about)),
    heading: text.heading,
    before: [fill(removed ? text.removed : text.changed, about)],
    after: [text.wasYou, fill(text.notYou, about)],
  };
}

/** For a Data User's engineers, so it is in English like the API. */
export function webhookAlertLetter(wid: string, eventId: string, eventType: string, attempts: number): Letter {
  return {
    language: "en",
    subject: `Webhook ${wid} did not accept event ${eventId}`,
    heading: "We could not deliver a webhook",
    before: [`We tried ${attempts} times to deliver the ${eventType} event ${eventId} to ${wid}, and have stopped.`],
    after: [`GET /v1/webhooks/${wid}/deliveries shows each attempt and why it failed. Later events are still sent.`],
  };
}
