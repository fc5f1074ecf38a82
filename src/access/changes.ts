import { lockMeters, lockOccupant, type Occupant } from "../identity/meter.ts";
import { emailDigest } from "../identity/personal.ts";
import { recordEnded, requireOwned } from "../identity/records.ts";
import { audit } from "../platform/audit.ts";
import { timestamp } from "../platform/clock.ts";
import { type Context, inTransaction } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import { ApiError } from "../platform/errors.ts";
import { newId } from "../platform/ids.ts";
import { spendToken } from "../reidentification/spending.ts";
import { emit } from "../webhooks/events.ts";
import { noticeIfExpiring } from "./expiry-notices.ts";
import { type AccessRecord, findAccessRecords, openAccessRecord, readAccessRecord, sealedColumns } from "./records.ts";
import { isConsent, type Terms } from "./terms.ts";

/** At most one of the two references is given. */
export type Submission = { terms: Terms; ir?: string; tokenRef?: string };

const IR_FIELD = "record-metadata.identity-record-ref";

function columnsOf(ctx: Context, ak: string, terms: Terms, customerDigest: string | undefined) {
  const { expiry } = terms["access-event"];
  return {
    ...sealedColumns(ctx, ak, { terms, customerDigest }),
    legalBasis: terms.processing["legal-basis"],
    expiry: expiry ? new Date(expiry) : null,
  };
}

function digestOf({ email }: Occupant): string | undefined {
  return email && emailDigest(email);
}

async function ownLiveRecord(ctx: Context, duid: string, ir: string): Promise<Occupant> {
  const record = requireOwned(await lockOccupant(ctx, ir), duid, IR_FIELD);
  if (record.standing === "ended") throw recordEnded(IR_FIELD);
  return record;
}

export function createAccessRecord(
  outer: Context,
  duid: string,
  { terms, ir = "", tokenRef }: Submission,
): Promise<AccessRecord> {
  return inTransaction(outer, async (ctx) => {
    const ak = newId("ak");
    const { record, byMeter } = tokenRef
      ? await spendToken(ctx, duid, tokenRef, ak)
      : { record: await ownLiveRecord(ctx, duid, ir), byMeter: false };
    const identity = { ir: record.ir, mpxn: record.mpxn, showsIr: !byMeter };
    const row = await ctx.db.models.accessRecord.create({
      data: { ak, duid, ...identity, ...columnsOf(ctx, ak, terms, digestOf(record)), createdAt: ctx.clock.now() },
    });
    await audit(ctx, duid, "access-record.created", ak, record.ir, ...(tokenRef ? [tokenRef] : []));
    await noticeIfExpiring(ctx, row);
    return openAccessRecord(ctx, row);
  });
}

/** Every change to an access record is made under its meter's lock. */
async function lockAccessRecord(ctx: Context, ak: string, duid?: string): Promise<AccessRecord> {
  await lockMeters(ctx, [(await readAccessRecord(ctx, ak, duid)).mpxn]);
  return readAccessRecord(ctx, ak, duid);
}

function notTheSameCustomer(field: string): ApiError {
  return new ApiError(
    "CON001",
    `${field} is for another customer or meter than this access record. Create a new access record.`,
    { field },
  );
}

/** Spends a fresh token-ref on an existing record, which from then on belongs to the identity record that it proved. */
async function renew(
  ctx: Context,
  before: AccessRecord,
  tokenRef: string,
): Promise<Pick<AccessRecord, "ir" | "showsIr" | "customerDigest">> {
  // Checked first, since spending would take a second meter's lock.
  const elsewhere = await ctx.db.rows(sql`
    SELECT 1 AS found FROM reidentifications
    WHERE token_ref = ${tokenRef} AND duid = ${before.duid} AND status = 'confirmed' AND mpxn <> ${before.mpxn}`);
  if (elsewhere.length > 0) throw notTheSameCustomer("reidentification-token");
  const { record, byMeter } = await spendToken(ctx, before.duid, tokenRef, before.ak);
  const customerDigest = digestOf(record);
  const sameRecord = record.ir === before.ir;
  const sameCustomer =
    record.mpxn === before.mpxn && customerDigest !== undefined && customerDigest === before.customerDigest;
  if (!sameRecord && !sameCustomer) throw notTheSameCustomer("reidentification-token");
  return { ir: record.ir, showsIr: before.showsIr && (sameRecord || !byMeter), customerDigest };
}

export function replaceAccessRecord(
  outer: Context,
  duid: string,
  ak: string,
  submission: Submission,
): Promise<AccessRecord> {
  return inTransaction(outer, async (ctx) => {
    const before = await lockAccessRecord(ctx, ak, duid);
    if (before.state !== "ACTIVE") {
      throw new ApiError(
        "CON001",
        `This access record is ${before.state}, and only an active one can be replaced. Create a new one.`,
      );
    }
    const { terms, tokenRef } = submission;
    if (submission.ir) {
      requireOwned(await ctx.db.models.identityRecord.findUnique({ where: { ir: submission.ir } }), duid, IR_FIELD);
      if (submission.ir !== before.ir) throw notTheSameCustomer(IR_FIELD);
      await ownLiveRecord(ctx, duid, submission.ir);
    }
    const { ir, showsIr, customerDigest } = tokenRef ? await renew(ctx, before, tokenRef) : before;
    const row = await ctx.db.models.accessRecord.update({
      where: { ak },
      data: { ir, showsIr, ...columnsOf(ctx, ak, terms, customerDigest) },
    });
    await audit(
      ctx,
      duid,
      tokenRef ? "access-record.renewed" : "access-record.replaced",
      ak,
      ...(tokenRef ? [tokenRef] : []),
    );
    await noticeIfExpiring(ctx, row);
    return openAccessRecord(ctx, row);
  });
}

async function markRevoked(ctx: Context, ak: string, actor: string, action: string): Promise<Date> {
  const revokedAt = ctx.clock.now();
  await ctx.db.models.accessRecord.update({ where: { ak }, data: { revokedAt } });
  await audit(ctx, actor, action, ak);
  return revokedAt;
}

export function revokeAccessRecord(outer: Context, duid: string, ak: string): Promise<Date> {
  return inTransaction(outer, async (ctx) => {
    const { revokedAt } = await lockAccessRecord(ctx, ak, duid);
    if (revokedAt)
      throw new ApiError(
        "CON001",
        `This access record was already revoked at ${timestamp(revokedAt)}. Nothing more is needed.`,
      );
    return markRevoked(ctx, ak, duid, "access-record.revoked");
  });
}

/** The customer's own withdrawal. False if there is no active consent to withdraw. */
export function withdrawConsent(outer: Context, ak: string): Promise<boolean> {
  return inTransaction(outer, async (ctx) => {
    const { state, legalBasis, duid, mpxn } = await lockAccessRecord(ctx, ak);
    if (state !== "ACTIVE" || !isConsent(legalBasis)) return false;
    const revokedAt = timestamp(await markRevoked(ctx, ak, "customer", "access-record.withdrawn"));
    await emit(ctx, duid, "consent.withdrawal", {
      ak,
      mpxn,
      duid,
      "revoked-at": revokedAt,
      reason: "customer-withdrawal",
    });
    return true;
  });
}

/** Keeps access records with their customer when the identity record's address changes. */
export async function followEmailChange(
  ctx: Context,
  { ir, mpxn }: Occupant,
  email: string | undefined,
): Promise<void> {
  const customerDigest = email && emailDigest(email);
  for (const { ak, terms } of await findAccessRecords(ctx, { ir, mpxn })) {
    await ctx.db.models.accessRecord.update({ where: { ak }, data: sealedColumns(ctx, ak, { terms, customerDigest }) });
  }
}
