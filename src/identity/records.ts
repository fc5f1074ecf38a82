import type { Context } from "../platform/context.ts";
import { raw, sql } from "../platform/database.ts";
import { ApiError } from "../platform/errors.ts";
import type { IdentityRecord as RecordRow } from "../platform/generated/client.ts";
import { oldestFirst, type Page, type PageRequest, pageOf } from "../platform/paging.ts";
import { emailHashes, type Personal } from "./personal.ts";
import { openReference, referenceText } from "./references.ts";

export type IdentityRecord = RecordRow & Personal & { customerReference: string | null };
export type NewRecord = {
  mpxn: string;
  moveInDate: string;
  moveOutDate?: string;
  expressedBy: string;
  personal: Personal;
  customerReference?: string;
  importId?: string;
};

export function openRecord(ctx: Context, row: RecordRow): IdentityRecord {
  const { ir, sealed, sealedReference, erasedAt } = row;
  const customerReference = erasedAt ? null : openReference(ctx, ir, sealedReference);
  return { ...row, ...ctx.keyring.open<Personal>(ir, sealed), customerReference };
}

/** Another Data User's record looks exactly like one that does not exist. */
export function requireOwned<T extends { duid: string }>(
  record: T | null | undefined,
  duid: string,
  field?: string,
): T {
  if (record?.duid === duid) return record;
  throw new ApiError(
    "NOT001",
    "You have no identity record with this ir. GET /v1/identity-records?mpxn= finds yours.",
    {
      field,
    },
  );
}

export function recordEnded(field?: string): ApiError {
  return new ApiError(
    "CON001",
    "This identity record has ended: it was erased or voided, failed verification, moved out or was ended by a tenancy change. Use a record of the present occupant.",
    { field },
  );
}

export async function readRecord(ctx: Context, duid: string, ir: string): Promise<IdentityRecord> {
  return openRecord(ctx, requireOwned(await ctx.db.models.identityRecord.findUnique({ where: { ir } }), duid));
}

export type RecordFilter = { mpxn?: string; email?: string; reference?: string };

export async function searchRecords(
  ctx: Context,
  duid: string,
  { mpxn, email, reference }: RecordFilter,
  page: PageRequest,
): Promise<Page<IdentityRecord>> {
  const query = oldestFirst("ir", page);
  const emailHash = email === undefined ? undefined : { in: emailHashes(ctx, email) };
  const referenceHash = reference ? { in: ctx.keyring.hashes(referenceText(reference)) } : undefined;
  const rows = await ctx.db.models.identityRecord.findMany({
    ...query,
    where: { ...query.where, duid, mpxn, emailHash, referenceHash, erasedAt: null },
  });
  const records = rows.map((row) => openRecord(ctx, row));
  return pageOf(records, page, (record) => ({ position: record.createdAt.getTime(), id: record.ir }));
}

export type Listed = Pick<RecordRow, "ir" | "mpxn" | "createdAt" | "importId" | "vid" | "createdInError">;
export type Bookmark = Pick<Listed, "createdAt" | "ir">;

/** Few enough meters to lock at once. */
const SLICE = 250;

/** A company's records after `start`, oldest first, a slice at a time. */
export async function* recordsOwnedBy(
  ctx: Context,
  duid: string,
  start: Bookmark = { createdAt: new Date(0), ir: "" },
): AsyncGenerator<Listed[]> {
  for (let after: Bookmark | undefined = start; after; ) {
    const slice: Listed[] = await ctx.db.rows(sql`
      SELECT ir, mpxn, created_at AS "createdAt", import_id AS "importId", vid, created_in_error AS "createdInError"
      FROM identity_records WHERE duid = ${duid} AND (created_at, ir) > (${after.createdAt}::timestamptz, ${after.ir})
      ORDER BY created_at, ir LIMIT ${raw(String(SLICE))}`);
    if (slice.length > 0) yield slice;
    after = slice[SLICE - 1];
  }
}

/** The meter of one of the caller's own records, so that its lock can be taken before the record is read. */
export async function meterOfOwn(ctx: Context, duid: string, ir: string): Promise<string> {
  const select = { duid: true, mpxn: true };
  return requireOwned(await ctx.db.models.identityRecord.findUnique({ where: { ir }, select }), duid).mpxn;
}
