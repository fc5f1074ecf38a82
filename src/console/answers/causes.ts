// The answers to "why can't I confirm?" and "why is no data coming?". docs/support.md has the same words, and
// test/api/console-answers.test.ts follows each cure.

import { fill, formatDate } from "../../text/index.ts";

const ASK_AGAIN = "The company can send a new request.";
const ASK_FOR_CONSENT = "If they want to share, the company can send them a request with its terms.";
const NEW_RECORD = `If they do live there, they can sign in at /account and choose "Add a home", where the directory lists it. Or a company can check who they are and make a new record.`;
const DISPLACED =
  "Another record says that someone else moved in later, so a request by meter number no longer reaches them, and no data is released.";
const OR_SHARED = `If they share the home, whoever moved in later must confirm, and each then names the other with "Someone else lives here too".`;

type Wording = { tone: "good" | "info" | "warn" | "bad" | "plain"; why: string; cure?: string };

export const causes = {
  // Where someone stands at a meter.
  current: { tone: "good", why: "They are current here, and a request by meter number reaches them." },
  shares: {
    tone: "info",
    why: "They are current here, but a link asked for by meter number alone does not go to them.",
    cure: "The company must give their address as expected-email in a new request.",
  },
  "displaced-can-prove": {
    tone: "warn",
    why: DISPLACED,
    cure: `If they still live there, they can sign in at /account, choose "Prove I live here", and enter the code that we post. ${OR_SHARED}`,
  },
  displaced: {
    tone: "warn",
    why: DISPLACED,
    cure: `If they still live there, they can sign in at /account and choose "I still live here", which opens a dispute for an operator. ${OR_SHARED}`,
  },
  "displaced-in-dispute": {
    tone: "warn",
    why: DISPLACED,
    cure: "They have told us that they still live there. An operator must settle that under Disputes.",
  },
  future: {
    tone: "info",
    why: "Their record's move-in date, {date}, has not come yet.",
    cure: "It works from that day. If the date is wrong, the record's company must correct it.",
  },
  "customer-moved-out": { tone: "warn", why: "They told us that they have moved out.", cure: NEW_RECORD },
  "move-out-date": {
    tone: "warn",
    why: "Their record's company says that they moved out on {date}.",
    cure: "If that is wrong, that company must remove the move-out date.",
  },
  "tenancy-change": {
    tone: "warn",
    why: "A change of tenancy on {date} ended their record.",
    cure: "If there was none, an operator can void it on the meter's page. If they moved in since, the record's company must correct its date.",
  },
  "verification-failed": {
    tone: "warn",
    why: "Their record's company says that its check of who they are failed.",
    cure: NEW_RECORD,
  },
  void: {
    tone: "warn",
    why: "Their record was voided.",
    cure: "If that was a mistake, an operator can take it back under Voids and imports.",
  },
  "no-record": {
    tone: "warn",
    why: "No record at this meter names them now: it was erased or given another address, or there never was one.",
    cure: NEW_RECORD,
  },

  // A company.
  "company-stopped": {
    tone: "bad",
    why: "The company is not active, so nobody can confirm with it, and it gets no data.",
    cure: "Only an operator can make it active. Its consents then work again, and it can send new requests.",
  },

  // A request.
  pending: { tone: "info", why: "The customer has not answered yet.", cure: "They can until {time}." },
  "mail-waiting": {
    tone: "warn",
    why: "The relay has not taken its mail yet, so the customer has nothing to open.",
    cure: "We keep trying until {time}. If Today shows mail backing off, tell an operator.",
  },
  "campaign-held": {
    tone: "warn",
    why: "The company's campaign mail is held, because too much of it bounced.",
    cure: "An operator can release it. Meanwhile the company can send a request outside any campaign.",
  },
  "mail-not-sent": { tone: "warn", why: "Its mail could not be delivered in time.", cure: ASK_AGAIN },
  "mailbox-full": {
    tone: "bad",
    why: "Their mailbox was full, so the mail did not arrive.",
    cure: "The address is right. Once they have made room, the company can send a new request, outside any campaign.",
  },
  undeliverable: {
    tone: "bad",
    why: "Mail to that address was refused, so it did not arrive.",
    cure: "If the address is wrong, the company that gave it must correct it. A new request can then be sent, outside any campaign.",
  },
  unsubscribed: {
    tone: "warn",
    why: "The customer has stopped this company's campaign mail, so this was not sent.",
    cure: "They can turn it back on at /account. The company can still send a request outside any campaign.",
  },
  "timed-out": { tone: "plain", why: "It expired before the customer answered.", cure: ASK_AGAIN },
  "timed-out-suspended": {
    tone: "warn",
    why: "It expired while the company was suspended, when nobody could confirm.",
    cure: "The company is active again, and can send a new request.",
  },
  declined: {
    tone: "bad",
    why: `Whoever opened the link chose "This wasn't me".`,
    cure: "If that was a slip, the company can send a new request.",
  },
  refused: {
    tone: "warn",
    why: `The customer chose "I do not agree", so this request gave no consent.`,
    cure: ASK_FOR_CONSENT,
  },
  "too-many-attempts": { tone: "warn", why: "A wrong code or number was entered too many times.", cure: ASK_AGAIN },
  "cancelled-by-company": { tone: "plain", why: "The company cancelled it.", cure: ASK_AGAIN },
  cancelled: { tone: "plain", why: "The customer cancelled it, or signed out everywhere.", cure: ASK_AGAIN },
  superseded: { tone: "plain", why: "The customer answered another request of the same campaign." },
  "record-changed": {
    tone: "warn",
    why: "The record behind it changed while it was open, but they are current at this meter now.",
    cure: ASK_AGAIN,
  },
  unspent: {
    tone: "good",
    why: "The customer confirmed who they are, and this request gave no access to data.",
    cure: ASK_FOR_CONSENT,
  },

  // An access record.
  covers: {
    tone: "good",
    why: "Nothing here stops the data: a provider's check allows what the terms list.",
    cure: "If none arrives, the company must ask its data provider.",
  },
  withdrawn: { tone: "plain", why: "The customer withdrew this consent.", cure: ASK_FOR_CONSENT },
  "withdrawn-with": {
    tone: "plain",
    why: "This consent ended when the customer {act}.",
    cure: ASK_FOR_CONSENT,
  },
  revoked: { tone: "plain", why: "The company ended this access.", cure: ASK_FOR_CONSENT },
  expired: { tone: "plain", why: "This access ran out on {date}.", cure: ASK_FOR_CONSENT },
  waiting: {
    tone: "info",
    why: "They are new at this meter, and no data is released while whoever was there before can still object.",
    cure: "They need do nothing. It starts by {time}, unless someone objects.",
  },
  unannounced: {
    tone: "warn",
    why: "Their move-in date has changed since they confirmed, so no data is released.",
    cure: "They must confirm a new request. Anyone who was there before then has 14 days to object.",
  },
  disputed: {
    tone: "bad",
    why: "Someone else at this meter objects to their living there, so no data is released.",
    cure: "An operator must settle that under Disputes.",
  },
  "on-ended-record": {
    tone: "warn",
    why: "They are current here, but this access stands on a record that is not, so no data is released.",
    cure: "The company must register it again, on a current record or after a new request.",
  },
  unconfirmed: {
    tone: "warn",
    why: "The customer has not confirmed these terms with us, so no data is released.",
    cure: ASK_FOR_CONSENT,
  },

  // All that a company's staff are told, since its API says no more.
  "mail-queued": {
    tone: "warn",
    why: "Its mail has not gone yet, so the customer has nothing to open.",
    cure: "We keep trying until {time}.",
  },
  "record-ended": {
    tone: "warn",
    why: "The record behind it ended or changed while it was open.",
    cure: "Start a new request with expected-email, so that it cannot go to anyone else. A 404 means that they are not current there.",
  },
  "not-current": {
    tone: "warn",
    why: "The customer is not current at this meter, so no data is released.",
    cure: "If they do live there, they can sign in at /account, which says why and what to do.",
  },
  unsettled: {
    tone: "info",
    why: "It is not yet settled that the customer lives at this meter, so no data is released.",
    cure: "They can sign in at /account, which says how long that takes and what to do.",
  },
  ended: { tone: "plain", why: "This access was revoked or withdrawn.", cure: ASK_FOR_CONSENT },
} satisfies Record<string, Wording>;

export type Cause = keyof typeof causes;
export type Answer = Wording & { cause: Cause };

/** `at` fills a {date} or a {time}. */
export function answerOf(cause: Cause, { at, act }: { at?: Date | string | null; act?: string } = {}): Answer {
  const { tone, why, cure }: Wording = causes[cause];
  const when = at ? new Date(at) : undefined;
  const values = { act, date: when && formatDate("en", when), time: when && formatDate("en", when, true) };
  return { cause, tone, why: fill(why, values), cure: cure && fill(cure, values) };
}
