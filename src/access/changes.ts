// A Data User's own writes. Each is made under the lock of the record's meter.
import type { DataUser } from "../data-users/accounts.ts";
import { findOccupant, lockMeters, lockOccupant, type Occupant } from "../identity/meter.ts";
import { recordEnded, requireOwned } from "../identity/records.ts";
import { isLive } from "../identity/standing.ts";
import { reviewSoon } from "../occupancy/meter.ts";
import { mailboxOf } from "../platform/addresses.ts";
import { timestamp } from "../platform/clock.ts";
import { type Context, inTransaction } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import { ApiError } from "../platform/errors.ts";
import { newId } from "../platform/ids.ts";
import type { Consent } from "./emails.ts";
import { belongsToSql, isAddress } from "./ownership.ts";
import { type AccessRecord, findAccessRecords, readAccessRecord } from "./records.ts";
import {
  type Confirmation,
  confirmedBy,
  movedTo,
  newAccessRecord,
  storeNew,
  storeReplacement,
  withTerms,
} from "./storing.ts";
import { tellEarlierConfirmers, tellIfWithdrawn, tellOfWidening } from "./telling.ts";
import type { Terms } from "./terms.ts";
import { wideningsOf } from "./widening.ts";
import { markEnded } from "./withdrawal.ts";

export type Holder = Pick<DataUser, "duid" | "displayName">;

/** A token-ref that has just been spent, and the identity record that it proved. */
export type Spent = Confirmation & { tokenRef: string; confirmedAt: Date; record: Occupant };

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
    const record = newAccessRecord(ctx, { ak, duid, terms }, on, spent);
    const subjects = [ak, on.ir, ...(spent ? [spent.tokenRef] : [])];
    await storeNew(ctx, record, on, { actor: duid, action: "access-record.created", subjects });
    if (record.wasConsent) {
      await tellIfWithdrawn(ctx, record, on, consentOf(ctx, holder, record), spent);
      await reviewSoon(ctx, [on.mpxn]);
    }
    return record;
  });
}

async function lockAccessRecord(ctx: Context, ak: string, duid: string): Promise<AccessRecord> {
  await lockMeters(ctx, [(await readAccessRecord(ctx, ak, duid)).mpxn]);
  return readAccessRecord(ctx, ak, duid);
}

/** Whether `other` is the record that it stands on, or one at its meter with the address of that or of its customer. */
async function isSameCustomer(ctx: Context, record: AccessRecord, other: Occupant): Promise<boolean> {
  if (other.ir === record.ir) return true;
  if (other.mpxn !== record.mpxn || other.email === undefined) return false;
  const digests = [record.customerDigest, ...record.confirmers.map(({ digest }) => digest)];
  if (digests.some((digest) => isAddress(ctx, digest, other.email))) return true;
  const present = (await findOccupant(ctx, record.ir))?.email;
  return present !== undefined && mailboxOf(present) === mailboxOf(other.email);
}

async function moved(ctx: Context, before: AccessRecord, ir: string): Promise<AccessRecord> {
  const target = requireOwned(await findOccupant(ctx, ir), before.duid, IR_FIELD);
  if (!(await isSameCustomer(ctx, before, target))) throw notTheSameCustomer(IR_FIELD);
  return movedTo(before, requireLive(target).ir);
}

async function renewed(ctx: Context, before: AccessRecord, spent: Spent, widens: boolean): Promise<AccessRecord> {
  const isTheirs =
    (await findAccessRecords(ctx, sql`a.ak = ${before.ak} AND ${belongsToSql(ctx, spent.prover)}`)).length > 0;
  if (!isTheirs && !(await isSameCustomer(ctx, before, spent.record)))
    throw notTheSameCustomer("reidentification-token");
  const after = confirmedBy(before, spent.record.ir, spent);
  const bySameConfirmer = after.confirmers.at(-1)?.id === before.confirmers.at(-1)?.id;
  return before.customerConfirmed === "agreed" && bySameConfirmer && !widens
    ? { ...after, customerConfirmed: "agreed" }
    : after;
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
    const placed = spent
      ? await renewed(ctx, before, spent, changes.length > 0)
      : ir
        ? await moved(ctx, before, ir)
        : before;
    const isUnconfirmed = changes.length > 0 && !spent;
    const after = withTerms(isUnconfirmed ? { ...placed, customerConfirmed: "none" } : placed, terms);
    const action = spent ? "access-record.renewed" : "access-record.replaced";
    await storeReplacement(ctx, after, { actor: duid, action, subjects: [ak, ...(spent ? [spent.tokenRef] : [])] });
    if (!after.wasConsent) return after;

    const consent = consentOf(ctx, holder, after);
    const told = spent ? await tellEarlierConfirmers(ctx, before, spent.prover, consent) : [];
    if (changes.some((change) => !spent || change !== "expiry"))
      await tellOfWidening(ctx, after, consent, { changes, identified: spent !== undefined, told });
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
