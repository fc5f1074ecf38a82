import { aboutTheCode, nameBesideCode } from "../mail/code-email.ts";
import type { About, Email } from "../mail/email.ts";
import { referenceOf, withReference } from "../mail/reference.ts";
import { catalogues, fill, formatDate, formatDuration, type Language } from "../text/index.ts";

type Request = Omit<About, "meter"> & {
  /** Null for a start with no meter, whose mail says nothing of what we hold. */
  meter: string | null;
  language: Language;
  tokenRef: string;
  asksConsent: boolean;
  /** How many meters it is about, besides `meter`. */
  otherMeters: number;
};

function introOf({ language, company, meter, asksConsent, otherMeters }: Request): string {
  const { asking } = catalogues[language].mail;
  if (meter === null) return fill(asking.consentForHome, { company });
  if (!asksConsent) return fill(asking.identity, { company, meter });
  return fill(otherMeters > 0 ? asking.consentForSeveral : asking.consent, { company, meter });
}

/** Only a campaign's has `unsubscribeUrl`. */
type Link = { url: string; seconds: number; expiresAt: Date; numberMatching: boolean; unsubscribeUrl?: string };

export function linkEmail(request: Request & Link): Email {
  const { language, asksConsent, unsubscribeUrl } = request;
  const text = catalogues[language].mail.link;
  const words = asksConsent ? text.consent : text.identity;
  // A campaign's mail is read days later, when "for 7 days" no longer says when.
  const lasts = unsubscribeUrl
    ? fill(text.lastsUntil, { date: formatDate(language, request.expiresAt, true) })
    : fill(text.lasts, { duration: formatDuration(language, request.seconds) });
  return {
    language,
    subject: withReference(
      language,
      fill(request.meter === null ? text.subjectForHome : words.subject, request),
      referenceOf(request.tokenRef),
    ),
    heading: words.heading,
    before: [
      introOf(request),
      ...(asksConsent ? [text.termsNext] : []),
      ...(request.numberMatching ? [fill(text.number, request)] : []),
    ],
    button: { label: words.button, url: request.url },
    after: [lasts, text.notYou],
    unsubscribe: unsubscribeUrl
      ? { label: fill(catalogues[language].unsubscribe.inMail, request), url: unsubscribeUrl }
      : undefined,
  };
}

/** `nth` counts the request's codes from 1, so that each mail has a subject of its own. */
export function codeEmail(request: Request & { code: string; seconds: number; nth: number }): Email {
  const { language, code } = request;
  const text = catalogues[language].mail.code;
  const named = { ...request, company: nameBesideCode(request.company) };
  return {
    language,
    subject: withReference(language, fill(text.subject, named), referenceOf(request.tokenRef, request.nth)),
    heading: text.heading,
    before: [introOf(named), request.asksConsent ? text.enterToAgree : text.enter],
    code,
    after: [...aboutTheCode(language, request.seconds), text.notYou],
  };
}
