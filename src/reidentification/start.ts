import { randomInt } from "node:crypto";
import { type ConsentRequest, checkConsentRequest } from "../access/consent-request.ts";
import { expiryOf } from "../access/terms.ts";
import type { DataUser } from "../data-users/accounts.ts";
import { requireRegistered } from "../data-users/return-urls.ts";
import { findOccupant, type Occupant } from "../identity/meter.ts";
import { doubtAbout, lastFour } from "../identity/mpxn.ts";
import { recordEnded, requireOwned } from "../identity/records.ts";
import { isLive } from "../identity/standing.ts";
import { peopleOn } from "../identity/tenures.ts";
import type { Email } from "../mail/email.ts";
import { currentRecordsOf } from "../occupancy/currency.ts";
import { readMeter } from "../occupancy/store.ts";
import { passkeysFor } from "../passkeys/answering.ts";
import { personAtAnyAddress, personById } from "../people/store.ts";
import {
  ApiError,
  addSeconds,
  audit,
  type Context,
  DAY,
  maskEmail,
  newId,
  type SqlContext,
} from "../platform/index.ts";
import type { Language } from "../text/index.ts";
import { linkEmail } from "./emails.ts";
import { methodsFor, methodTable, pageUrlOf } from "./methods.ts";
import { addresseeOf, emailProof, recordsToChallenge } from "./proof.ts";
import type { Method } from "./states.ts";
import { type NewRequest, otherMetersOf } from "./store.ts";
import { type KeptReply, storeRequest } from "./storing.ts";
import { unsubscribeUrlOf } from "./unsubscribe-key.ts";

export type StartOptions = {
  method: Method;
  returnUrl?: string;
  state?: string;
  language?: Language;
  expiresIn?: number;
  numberMatching?: boolean;
  emailFallback?: boolean;
  campaign?: string;
  consent?: ConsentRequest;
  /** With an Idempotency-Key: what to store for a repeat, along with the request itself. */
  keepReply?(started: Started): KeptReply;
};

/** Either we have mailed the link, or the Data User is to send the browser to `pageUrl`. */
export type Started = { method: Method; tokenRef: string; expiresAt: Date; returnUrl: string | null } & (
  | { dispatchedTo: string; matchCode?: string }
  | { pageUrl: string }
);

/**
 * The records to challenge, and `only` the one person on them who may answer. With `firstEnrolment`, the one record may
 * register a passkey without proof.
 */
type Target = { mpxn: string; records: Occupant[]; only?: string; byMeter: boolean; firstEnrolment: boolean };

export function startByMeter(
  ctx: Context,
  dataUser: DataUser,
  mpxn: string,
  { expectedEmail, ...options }: StartOptions & { expectedEmail?: string },
): Promise<Started> {
  return start(ctx, dataUser, options, async () => {
    const renewing = await checkConsentRequest(ctx, dataUser.duid, mpxn, options.consent);
    const target = { mpxn, byMeter: true, firstEnrolment: false };
    if (renewing && !expectedEmail) return forRenewal(ctx, renewing, target);
    const found = await recordsToChallenge(ctx, mpxn, expectedEmail);
    if (found.records.length > 0) return { ...target, ...found };
    if (expectedEmail) await auditWrongPerson(ctx, dataUser.duid, mpxn);
    const cure = doubtAbout(mpxn) ?? "Check the number, or verify the customer yourself and create a record.";
    throw new ApiError("NOT001", `No current identity record exists for this meter. ${cure}`, { field: "mpxn" });
  });
}

/**
 * A start with no meter. It reads no record, so neither its answer nor its time says what we hold. Its writes share one
 * commit, which a known address has to wait for as well.
 */
export async function startByAddress(
  outer: Context,
  dataUser: DataUser,
  email: string,
  options: StartOptions,
): Promise<Started> {
  await requireReturnUrl(outer, dataUser, options);
  await checkConsentRequest(outer, dataUser.duid, null, options.consent);
  return outer.db.sqlTransaction(async (db) => {
    const ctx = { ...outer, db };
    const only = await personAtAnyAddress(ctx, email, lifeOf(ctx, options).expiresAt);
    const language = options.language ?? (await personById(ctx, only))?.language ?? undefined;
    const target = { records: [], only, byMeter: true, firstEnrolment: false };
    const request = newRequest(ctx, dataUser, { ...options, language }, target);
    addLink(ctx, request, dataUser, options, { email, mpxn: null });
    const started = startedOf(ctx, request);
    await storeRequest(ctx, request, options.keepReply?.(started));
    return started;
  });
}

/** A renewal goes to whoever confirmed its keys, never to whoever lives there now. */
async function forRenewal(ctx: Context, only: string, target: Omit<Target, "records">, ir?: string): Promise<Target> {
  const records = currentRecordsOf(await readMeter(ctx, target.mpxn), only).filter((record) => !ir || record.ir === ir);
  if (records.length > 0) return { ...target, records, only, firstEnrolment: false };
  throw new ApiError(
    "CON001",
    "The customer who confirmed these keys is no longer current here. Let them run out, or leave out renews to ask whoever is.",
    { field: "renews" },
  );
}

/** A run of these is a company guessing who lives somewhere. An unknown meter takes the same steps, and as long. */
async function auditWrongPerson(ctx: Context, duid: string, mpxn: string): Promise<void> {
  const { records: current } = await recordsToChallenge(ctx, mpxn);
  await audit(ctx, duid, "expected-email.not-current", duid, ...current.map(({ ir }) => ir));
}

/** `justCreated` is for the session that is made with a new record. */
export function startForOwner(
  ctx: Context,
  dataUser: DataUser,
  ir: string,
  options: StartOptions,
  justCreated = false,
): Promise<Started> {
  return start(ctx, dataUser, options, async () => {
    const record = requireOwned(await findOccupant(ctx, ir), dataUser.duid);
    if (!isLive(record)) throw recordEnded();
    const firstEnrolment = justCreated || (record.emailVersion === 0 && !record.hadPasskey);
    const target = { mpxn: record.mpxn, records: [record], byMeter: false, firstEnrolment };
    const renewing = await checkConsentRequest(ctx, dataUser.duid, record.mpxn, options.consent);
    return renewing ? forRenewal(ctx, renewing, target, ir) : target;
  });
}

async function requireReturnUrl(ctx: Context, dataUser: DataUser, { method, returnUrl }: StartOptions): Promise<void> {
  if (returnUrl) await requireRegistered(ctx, dataUser, returnUrl, methodTable[method].returnUrlField);
}

async function start(
  ctx: Context,
  dataUser: DataUser,
  options: StartOptions,
  find: () => Promise<Target>,
): Promise<Started> {
  const { mailsLink } = methodTable[options.method];
  await requireReturnUrl(ctx, dataUser, options);
  // A start takes no lock. If its record changes between the reading and the writing, it reads again.
  for (let attempt = 0; attempt < 5; attempt += 1) {
    const target = await find();
    await requireAvailable(ctx, options.method, target);

    const addressee = mailsLink ? addresseeOf(target.records, target.only) : undefined;
    const request = newRequest(ctx, dataUser, options, target);
    if (addressee) {
      // A link goes to one address, so only that record can answer.
      request.records = [addressee];
      request.personIds = [addressee.personId];
      request.mailedProof = emailProof(addressee);
      request.language ??= addressee.language ?? undefined;
      addLink(ctx, request, dataUser, options, addressee);
    }
    const started = startedOf(ctx, request);
    if (await storeRequest(ctx, request, options.keepReply?.(started))) return started;
  }
  throw new ApiError("CON001", "The identity record is being changed at this moment. Try again.");
}

async function requireAvailable(
  ctx: Context,
  method: Method,
  { records, only, firstEnrolment }: Target,
): Promise<void> {
  const email = addresseeOf(records, only) !== undefined;
  // Passkeys cost a query, so they are looked for only where the address is not enough.
  if (methodsFor({ email, passkey: false, firstEnrolment }).includes(method)) return;
  const passkey = (await passkeysFor(ctx, records, only)).length > 0;
  const available = methodsFor({ email, passkey, firstEnrolment });
  if (available.includes(method)) return;
  const { code, what } = methodTable[method].lacks;
  const cure =
    available.length > 0
      ? `These methods would work: ${available.join(", ")}.`
      : "No method would work until the record's owner adds an email address.";
  throw new ApiError(code, `The record has ${what}. ${cure}`, { field: "method" });
}

/** A request does not outlive its terms, or agreeing would make a record that had already expired. */
function lifeOf(
  { settings, clock }: SqlContext,
  { method, expiresIn, consent, campaign }: StartOptions,
): { expiresAt: Date; seconds: number } {
  const now = clock.now();
  const seconds = methodTable[method].mailsLink
    ? (expiresIn ?? (campaign === undefined ? settings.magicLinkTtlSeconds : 7 * DAY))
    : settings.passkeyTtlSeconds;
  const [expiresAt, termsEnd] = [addSeconds(now, seconds), consent && expiryOf(consent.terms)];
  return termsEnd && termsEnd < expiresAt
    ? { expiresAt: termsEnd, seconds: (termsEnd.getTime() - now.getTime()) / 1000 }
    : { expiresAt, seconds };
}

function newRequest(
  ctx: SqlContext,
  { duid }: DataUser,
  options: StartOptions,
  target: Omit<Target, "mpxn">,
): NewRequest {
  const { method, returnUrl, state, language, emailFallback, campaign, consent } = options;
  const { records, byMeter, only, firstEnrolment } = target;
  const { enrolsFirst, newSecret } = methodTable[method];
  const unproved = enrolsFirst && firstEnrolment ? records[0] : undefined;
  return {
    tokenRef: newId("mlr"),
    secret: newSecret(),
    expiresAt: lifeOf(ctx, options).expiresAt,
    proof: unproved && { ...emailProof(unproved), factor: "first-enrolment" },
    duid,
    method,
    returnUrl,
    state,
    language,
    emailFallback,
    campaign,
    consent,
    records,
    byMeter,
    personOnly: only !== undefined,
    personIds: only ? [only] : [...new Set(records.flatMap(peopleOn))],
  };
}

function addLink(
  ctx: SqlContext,
  request: NewRequest,
  dataUser: DataUser,
  options: StartOptions,
  to: { email: string; mpxn: string | null },
): void {
  const { tokenRef, expiresAt, consent } = request;
  const inCampaign = request.campaign !== undefined;
  const email = linkEmail({
    language: request.language ?? "en",
    company: dataUser.displayName,
    meter: to.mpxn && lastFour(to.mpxn),
    otherMeters: otherMetersOf(to.mpxn, consent).length,
    asksConsent: consent !== undefined,
    url: pageUrlOf(ctx.settings.publicOrigin, request.method, request.secret),
    seconds: lifeOf(ctx, options).seconds,
    numberMatching: options.numberMatching === true,
    tokenRef,
    expiresAt,
    unsubscribeUrl: inCampaign ? unsubscribeUrlOf(ctx.settings.publicOrigin, request) : undefined,
  });
  request.matchCode = options.numberMatching ? newMatchCode(email) : undefined;
  request.mail = { to: to.email, email, tokenRef, duid: dataUser.duid, campaign: inCampaign };
}

/** Never a number that the mail happens to show, such as the 15 of "15 minutes". */
function newMatchCode({ before, after }: Email): string {
  const shown = [...before, ...after].join(" ");
  const codes = Array.from({ length: 90 }, (_, index) => String(index + 10));
  const unshown = codes.filter((code) => !shown.includes(code));
  return unshown.length > 45 ? (unshown[randomInt(unshown.length)] as string) : String(randomInt(10, 100));
}

function startedOf(ctx: SqlContext, request: NewRequest): Started {
  const { method, tokenRef, expiresAt, returnUrl = null, mail, matchCode, secret } = request;
  return mail
    ? { method, tokenRef, expiresAt, returnUrl, dispatchedTo: maskEmail(mail.to), matchCode }
    : { method, tokenRef, expiresAt, returnUrl, pageUrl: pageUrlOf(ctx.settings.publicOrigin, method, secret) };
}
