import { fuelOf, lastFour } from "../identity/mpxn.ts";
import type { Email, Fact } from "../mail/email.ts";
import { withReference } from "../mail/reference.ts";
import { pluck } from "../platform/lists.ts";
import { catalogues, fill, formatDate, type Language } from "../text/index.ts";
import { type Arrival, arrivalWords } from "./arrival-words.ts";
import { isConsent, summaryOf, type Terms } from "./terms.ts";
import type { Widening } from "./widening.ts";

/** What each of these mails is about. `arrival` is for someone who has just confirmed. */
export type Consent = { company: string; mpxns: string[]; terms: Terms; origin: string; arrival?: Arrival };

type Words = { subject: string; heading: string; intro: string };

function meterNames(language: Language, mpxns: string[]): string[] {
  return mpxns.map((mpxn) => fill(catalogues[language].people.meterName[fuelOf(mpxn)], { meter: lastFour(mpxn) }));
}

/** The company's URLs are left out: every mail promises that its links go to us alone. */
function factsOf(language: Language, { mpxns, terms }: Consent): Fact[] {
  const { terms: labels, dataTypes, mail } = catalogues[language].consent;
  const summary = summaryOf(terms);
  const facts: Fact[] = [
    { label: mpxns.length > 1 ? mail.meters : mail.meter, values: meterNames(language, mpxns) },
    { label: labels.purpose, values: [summary.purpose], isFreeText: true },
    { label: labels.data, values: summary.dataTypes.map((type) => dataTypes[type]) },
    { label: labels.until, values: [summary.expiry ? formatDate(language, summary.expiry) : labels.noEnd] },
    { label: labels.controllers, values: pluck(summary.controllers, "name"), isFreeText: true },
    {
      label: labels.recipients,
      values: summary.recipients.map(({ name, role }) => name ?? role ?? labels.unnamedRecipient),
      isFreeText: true,
    },
    {
      label: labels.notice,
      values: summary.notices.map(({ version }) => fill(mail.version, { version })),
      isFreeText: true,
    },
  ];
  // On one line each, so that a company's text cannot pass for a paragraph of ours.
  const oneLine = (value: string): string => value.replace(/\s+/g, " ");
  return facts.filter(({ values }) => values.length > 0).map((fact) => ({ ...fact, values: fact.values.map(oneLine) }));
}

function consentEmail(language: Language, consent: Consent, words: Words): Email & { facts: Fact[] } {
  const { mail } = catalogues[language].consent;
  const waiting = consent.arrival ? arrivalWords(language, consent.arrival) : [];
  const about = { company: consent.company, meter: lastFour(consent.mpxns[0] ?? "") };
  return {
    language,
    subject: withReference(language, fill(words.subject, about)),
    heading: words.heading,
    before: [fill(words.intro, about), ...waiting],
    facts: factsOf(language, consent),
    button: { label: mail.button, url: `${consent.origin}/account${language === "en" ? "" : `?lang=${language}`}` },
    after: [mail.withdraw],
  };
}

export function agreedEmail(language: Language, consent: Consent, renewed: boolean, leftOut: string[]): Email {
  const text = catalogues[language].consent.mail.agreed;
  const email = consentEmail(language, consent, { ...text, intro: renewed ? text.renewed : text.intro });
  if (leftOut.length === 0) return email;
  const values = [...meterNames(language, leftOut), fill(text.leftOutWhy, consent)];
  return { ...email, facts: [...email.facts, { label: text.leftOut, values }] };
}

export function recordedEmail(language: Language, consent: Consent): Email {
  return consentEmail(language, consent, catalogues[language].consent.mail.recorded);
}

/** The access may be in another's name, so this says only what any resident is shown of it. */
function otherBasisEmail(language: Language, consent: Consent): Email {
  const { consent: words, account } = catalogues[language];
  const { "legal-basis": basis, "data-types": types } = consent.terms.processing;
  const facts = [
    { label: account.access.basis, values: [account.bases[basis]] },
    { label: words.terms.data, values: types.map((type) => words.dataTypes[type]) },
  ];
  const text = words.mail.otherBasis;
  return { ...consentEmail(language, consent, text), facts, after: [fill(text.next, { company: consent.company })] };
}

export function widenedEmail(language: Language, consent: Consent, changes: Widening[], identified: boolean): Email {
  const text = catalogues[language].consent.mail.widened;
  const email = consentEmail(language, consent, { ...text, intro: identified ? text.identified : text.unconfirmed });
  return {
    ...email,
    facts: [{ label: text.changed, values: changes.map((each) => text.changes[each]) }, ...email.facts],
  };
}

/** Unless it is `inTheirName`, their account does not show it, and they cannot withdraw it. */
export function registeredAgainEmail(language: Language, consent: Consent, inTheirName: boolean): Email {
  if (!isConsent(consent.terms.processing["legal-basis"])) return otherBasisEmail(language, consent);
  const text = catalogues[language].consent.mail.registeredAgain;
  if (inTheirName) return consentEmail(language, consent, text);
  const { subject, heading, before } = consentEmail(language, consent, { ...text, intro: text.unnamed });
  return { language, subject, heading, before, after: [fill(text.unnamedNext, consent)] };
}
