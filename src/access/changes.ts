// A Data User's own writes. Each is made under the lock of the record's meter.

import type { DataUser } from "../data-users/accounts.ts";
import { findOccupant, lockMeters, lockOccupant, type Occupant } from "../identity/meter.ts";
import { recordEnded, requireOwned } from "../identity/records.ts";
import { isLive } from "../identity/standing.ts";
import { reviewSoon } from "../occupancy/store.ts";
import { ApiError, type Context, inTransaction, newId, timestamp } from "../platform/index.ts";
import type { Consent } from "./emails.ts";
import { mayRenew, standsOn } from "./ownership.ts";
import { type AccessRecord, markEnded, readAccessRecord, receiptWrite } from "./store.ts";
import { mailTerms, tellIfWithdrawn, tellOfWidening } from "./telling.ts";
import type { Terms } from "./terms.ts";
import { wideningsOf } from "./widening.ts";
import { addAccessRecord, type Confirmation, confirmedBy, fromTerms, writeAccessRecord } from "./writing.ts";

export type Holder = Pick<DataUser, "duid" | "displayName">;

/** A token-ref that has just been spent, and the identity record that it proved. */
export type Spent = Confirmation & { tokenRef: string; record: Occupant; receipt: string | null };

/** At most one of the two references is given. `spend` spends a token-ref on a key, at that meter if one is named. */
export type Registration = {
  terms: Terms;
  ir?: string;
  spend?(ctx: Context, ak: string, mpxn?: string): Promise<Spent>;
};

const IR_FIELD = "record-metadata.identity-record-ref";

export function notTheSameCustomer(field: string): ApiError {
  return new ApiError(
    "CON001",
    `${field} is for another customer or meter than this access record. Create a new access record.`,
    { field },
  );
}

function requireLive(record: Occupant): Occupant {
  if (isLive(record)) return record;
  throw recordEnded(IR_FIELD);
}

function consentOf(ctx: Context, holder: Holder, { mpxn, terms }: AccessRecord): Consent {
  return { company: holder.displayName, mpxns: [mpxn], terms, origin: ctx.settings.publicOrigin };
}

export function registerAccess(
  outer: Context,
  holder: Holder,
  { terms, ir = "", spend }: Registration,
): Promise<AccessRecord> {
  return inTransaction(outer, async (ctx) => {
    const { duid } = holder;
    const ak = newId("ak");
    const spent = await spend?.(ctx, ak);
    const on = spent?.record ?? requireLive(requireOwned(await lockOccupant(ctx, ir), duid, IR_FIELD));

    const subjects = [ak, on.ir, ...(spent ? [spent.tokenRef] : [])];
    const entry = { actor: duid, action: "access-record.created", subjects };
    const record = await addAccessRecord(ctx, { ak, duid, terms }, on, entry, spent);
    if (spent?.receipt) await ctx.db.rows(receiptWrite(ctx, [ak], spent.receipt));
    const consent = consentOf(ctx, holder, record);
    await (spent && record.wasConsent ? mailTerms(ctx, record, consent) : tellIfWithdrawn(ctx, record, on, consent));
    if (record.wasConsent) await reviewSoon(ctx, [on.mpxn]);
    return record;
  });
}

async function lockAccessRecord(ctx: Context, ak: string, duid: string): Promise<AccessRecord> {
  await lockMeters(ctx, [(await readAccessRecord(ctx, ak, duid)).mpxn]);
  return readAccessRecord(ctx, ak, duid);
}

/** To another of the holder's records at its meter, which names its person or whom its present record names. */
async function moved(ctx: Context, before: AccessRecord, ir: string): Promise<AccessRecord> {
  const target = requireOwned(await findOccupant(ctx, ir), before.duid, IR_FIELD);
  const present = await findOccupant(ctx, before.ir);
  const theirs = [before.personId, standsOn(before, present) ? present.personId : null];
  const isTheirs = target.mpxn === before.mpxn && target.personId !== null && theirs.includes(target.personId);
  if (!isTheirs && !standsOn(before, target)) throw notTheSameCustomer(IR_FIELD);
  return { ...before, ir, handovers: requireLive(target).handovers };
}

function renewed(before: AccessRecord, spent: Spent, widens: boolean): AccessRecord {
  if (!mayRenew(before, spent.personId, spent.record)) throw notTheSameCustomer("reidentification-token");
  const after = confirmedBy(before, spent.record, spent);
  return before.customerConfirmed === "agreed" && !widens ? { ...after, customerConfirmed: "agreed" } : after;
}

export function replaceAccess(
  outer: Context,
  holder: Holder,
  ak: string,
  { terms, ir, spend }: Registration,
): Promise<AccessRecord> {
  return inTransaction(outer, async (ctx) => {
    const { duid } = holder;
    const before = await lockAccessRecord(ctx, ak, duid);
    if (before.state !== "ACTIVE") {
      throw new ApiError(
        "CON001",
        `This access record is ${before.state}, and only an active one can be replaced. Create a new one.`,
      );
    }
    const changes = wideningsOf(before.terms, terms);
    const spent = await spend?.(ctx, ak, before.mpxn);
    const placed = spent ? renewed(before, spent, changes.length > 0) : ir ? await moved(ctx, before, ir) : before;
    const customerConfirmed = changes.length > 0 && !spent ? "none" : placed.customerConfirmed;
    const after = { ...placed, ...fromTerms(terms, before.wasConsent), customerConfirmed };
    const action = spent ? "access-record.renewed" : "access-record.replaced";
    await writeAccessRecord(ctx, after, { actor: duid, action, subjects: [ak, ...(spent ? [spent.tokenRef] : [])] });
    if (spent?.receipt) await ctx.db.rows(receiptWrite(ctx, [ak], spent.receipt));
    if (!after.wasConsent) return after;

    if (changes.some((change) => !spent || change !== "expiry"))
      await tellOfWidening(ctx, after, consentOf(ctx, holder, after), changes, spent !== undefined);
    await reviewSoon(ctx, [after.mpxn]);
    return after;
  });
}

export function revokeAccessRecord(outer: Context, duid: string, ak: string): Promise<Date> {
  return inTransaction(outer, async (ctx) => {
    const { revokedAt } = await lockAccessRecord(ctx, ak, duid);
    if (!revokedAt) return markEnded(ctx, [ak], "company", duid);
    throw new ApiError(
      "CON001",
      `This access record was already revoked at ${timestamp(revokedAt)}. Nothing more is needed.`,
    );
  });
}
