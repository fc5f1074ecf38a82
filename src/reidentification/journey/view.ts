import { type Arrival, arrivalAt } from "../../access/arrival-words.ts";
import { metersOf } from "../../access/consent-request.ts";
import { leadController, summaryOf, type TermsSummary } from "../../access/terms.ts";
import { fuelOf, lastFour } from "../../identity/mpxn.ts";
import { type MailState, mailStateSql } from "../../mail/fate.ts";
import { addSeconds, DAY, MINUTE, maskEmail, type SqlContext, sql } from "../../platform/index.ts";
import type { Language } from "../../text/index.ts";
import type { Home } from "../homes.ts";
import { methodTable } from "../methods.ts";
import { openSealed, openTerms } from "../row.ts";
import { wasAnsweredElsewhere } from "../store.ts";
import { endingOf, positionOf } from "./position.ts";
import { type Browser, type Request, readRequest } from "./request.ts";
import { type ConsentState, consentStatesOf, type Earlier, earlierConsentOf, hasMovedOut } from "./standing.ts";
import { type Button, buttonsAt, type Ending, type StepName } from "./steps.ts";
import { wayBack } from "./way-back.ts";

/** As much of a meter as a page shows. */
export type ShownMeter = { lastFour: string; fuel: "electricity" | "gas" | "unknown" };

/** What has become of the newest code's mail. */
export type Delivery = "sending" | "held" | "sent" | "failed";

/** `meters` is empty for a request that has none. `contactUrl` is the company's own, or else the one in its terms. */
type About = {
  company: string;
  meters: ShownMeter[];
  language: Language | null;
  contactUrl: string | null;
  earlier: Earlier | null;
};

export type ShownHome = { key: string; address: string | null; meters: ShownMeter[] };

export type OpenView = About & {
  step: StepName;
  buttons: Pick<Button, "name" | "leadsTo">[];
  terms: TermsSummary | null;
  /** Null unless the request has no meter. */
  homes: ShownHome[] | null;
  minutesLeft: number;
  /** A campaign's link is opened days after it was sent, like one that awaits a letter, so its page gives the date instead. */
  lastsUntil: Date | null;
  needsNumber: boolean;
  hasReturnUrl: boolean;
  /** Where a code has gone, or would. Masked, since the Data User can open these pages too. */
  codeAddress: string | null;
  delivery: Delivery | null;
};

export type EndedView = About & {
  step: "ended";
  /** A confirmation is `used` when its own browser comes back to it later, and `spent` in any other. */
  ending: Ending | "used" | "spent";
  isLink: boolean;
  askedConsent: boolean;
  /** For someone who has just confirmed. */
  arrival: Arrival | null;
  confirmedAt: Date | null;
  /** Why a link's record ended, if that is the cause. */
  hasMovedOut: boolean;
  /** For a used request with terms: the meters in `meters`, by what has since become of the consent there. */
  consent: Record<ConsentState, ShownMeter[]> | null;
  /** The meters for which no consent was recorded, since this person is not known to live there. */
  leftOut: ShownMeter[];
  returnTo: string | undefined;
};

export type View = OpenView | EndedView | { step: "unknown"; language: null };

function shown(mpxn: string): ShownMeter {
  return { lastFour: lastFour(mpxn), fuel: fuelOf(mpxn) };
}

function shownHome({ key, address, places }: Home): ShownHome {
  return {
    key,
    address: address && [address.addressLine1, address.addressLine2, address.postcode].filter(Boolean).join(", "),
    meters: places.map(({ mpxn }) => shown(mpxn)),
  };
}

/**
 * What a method's page shows. Looking changes nothing, because mail scanners look too. `justFinished` is the page's own
 * claim to follow a submit, which is all that a browser without cookies has. It changes the words and nothing else.
 */
export async function viewRequest(ctx: SqlContext, browser: Browser, justFinished = false): Promise<View> {
  const request = await readRequest(ctx, browser);
  if (!request) return { step: "unknown", language: null };
  const now = ctx.clock.now();
  const consent = openTerms(ctx, request);
  const mpxns = metersOf(request.mpxn, request);
  const contactUrl = request.contactUrl ?? (consent ? leadController(consent.terms)["contact-url"] : null);
  const earlier = request.confirmedAt ? null : await earlierConsentOf(ctx, request, consent);
  const about = { company: request.company, language: request.language, meters: mpxns.map(shown), contactUrl, earlier };

  // A link to an address that its person has left. That is never stored, or the company would learn that we knew it.
  const isDisowned = request.mpxn === null && request.personIds.length === 0;
  const ending = endingOf(request, now) ?? (isDisowned ? "record-ended" : undefined);
  if (ending) {
    const { confirmedAt, sameBrowser, accessKeys } = request;
    const isFresh = justFinished && confirmedAt !== null && now < addSeconds(confirmedAt, 2 * MINUTE);
    const isLeftOut = (mpxn: string): boolean => accessKeys?.every((key) => key.mpxn !== mpxn) === true;
    const states = accessKeys && !isFresh ? await consentStatesOf(ctx, request) : undefined;
    const whereIt = (state: ConsentState): ShownMeter[] =>
      mpxns.filter((mpxn) => states?.get(mpxn) === state).map(shown);
    // A company can open the passkey pages too, so only a link says more of its customer.
    const isLink = methodTable[request.method].mailsLink;
    const isAnswered =
      isLink && (ending === "timed-out" || ending === "cancelled") && (await wasAnsweredElsewhere(ctx, request));
    const unconfirmed = isAnswered ? "superseded" : ending;
    return {
      ...about,
      step: "ended",
      earlier: isAnswered || ending === "superseded" ? null : earlier,
      hasMovedOut: isLink && ending === "record-ended" && hasMovedOut(request),
      consent: states ? { active: whereIt("active"), paused: whereIt("paused"), ended: whereIt("ended") } : null,
      ending: ending !== "confirmed" || isFresh ? unconfirmed : sameBrowser ? "used" : "spent",
      isLink,
      askedConsent: consent !== undefined,
      arrival: isFresh ? arrivalAt(accessKeys ?? [], request.settlesBy) : null,
      confirmedAt,
      meters: mpxns.filter((mpxn) => !isLeftOut(mpxn)).map(shown),
      leftOut: mpxns.filter(isLeftOut).map(shown),
      returnTo: wayBack(ctx, request, ending, sameBrowser),
    };
  }

  const { step, progress, awaited, addressee } = await positionOf(ctx, request);
  const buttons = buttonsAt(step, progress).map(({ name, leadsTo }) => ({ name, leadsTo }));
  const isUnhurried = request.campaign !== null || (request.mpxn === null && request.expiresAt > addSeconds(now, DAY));
  const email =
    awaited?.record.email ?? (buttons.some(({ name }) => name === "send-code") ? addressee?.email : undefined);
  return {
    ...about,
    step,
    buttons,
    terms: consent ? summaryOf(consent.terms) : null,
    homes: request.homes?.map(shownHome) ?? null,
    minutesLeft: Math.max(1, Math.round((request.expiresAt.getTime() - now.getTime()) / 60_000)),
    lastsUntil: isUnhurried && methodTable[request.method].mailsLink ? request.expiresAt : null,
    needsNumber: openSealed(ctx, request).matchCode !== undefined,
    hasReturnUrl: request.returnUrl !== null,
    codeAddress: email ? maskEmail(email) : null,
    delivery: awaited ? await deliveryOf(ctx, request) : null,
  };
}

const deliveries: Record<MailState, Delivery> = {
  queued: "sending",
  held: "held",
  sent: "sent",
  refused: "failed",
  expired: "failed",
};

async function deliveryOf(ctx: SqlContext, { mailJobId, mailFailed }: Request): Promise<Delivery> {
  if (mailFailed) return "failed";
  const [mail] = await ctx.db.rows<{ state: MailState | null }>(
    sql`SELECT ${mailStateSql(sql`${mailJobId}::text`)} AS state`,
  );
  return deliveries[mail?.state ?? "expired"];
}

/** For the code's page to ask while it waits. Null if no code is awaited any more. */
export async function readDelivery(ctx: SqlContext, browser: Browser): Promise<Delivery | null> {
  const request = await readRequest(ctx, browser);
  return request?.status === "pending" && request.challenge.codes.length > 0 ? deliveryOf(ctx, request) : null;
}
