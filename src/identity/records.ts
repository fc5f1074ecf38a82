import { dateColumn } from "../platform/clock.ts";
import type { Context } from "../platform/context.ts";
import { columnOf, raw, sql } from "../platform/database.ts";
import { ApiError } from "../platform/errors.ts";
import type { IdentityRecord as RecordRow } from "../platform/generated/client.ts";
import { newId, randomBuffer } from "../platform/ids.ts";
import { oldestFirst, type Page, type PageRequest, pageOf } from "../platform/paging.ts";
import { boundTo } from "../platform/tables.ts";
import { emailHashes, type Personal, personalColumns } from "./personal.ts";

export type IdentityRecord = RecordRow & Personal & { customerReference: string | null };
export type NewRecord = {
  mpxn: string;
  moveInDate: string;
  expressedBy: string;
  personal: Personal;
  customerReference?: string;
  importId?: string;
};

export function openRecord(ctx: Context, row: RecordRow): IdentityRecord {
  const { ir, sealed, sealedReference, anonymisedAt } = row;
  const customerReference =
    sealedReference && !anonymisedAt
      ? ctx.keyring.open<string>(boundTo(ir, "sealed_reference"), sealedReference)
      : null;
  return { ...row, ...ctx.keyring.open<Personal>(ir, sealed), customerReference };
}

export function sealReference(ctx: Context, ir: string, customerReference: string | null | undefined): string | null {
  return customerReference ? ctx.keyring.seal(boundTo(ir, "sealed_reference"), customerReference) : null;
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

export async function searchRecords(
  ctx: Context,
  duid: string,
  { mpxn, email }: { mpxn?: string; email?: string },
  page: PageRequest,
): Promise<Page<IdentityRecord>> {
  const query = oldestFirst("ir", page);
  const emailHash = email === undefined ? undefined : { in: emailHashes(ctx, email) };
  const rows = await ctx.db.models.identityRecord.findMany({
    ...query,
    where: { ...query.where, duid, mpxn, emailHash, anonymisedAt: null },
  });
  const records = rows.map((row) => openRecord(ctx, row));
  return pageOf(records, page, (record) => ({ position: record.createdAt.getTime(), id: record.ir }));
}

export type Listed = Pick<RecordRow, "ir" | "mpxn" | "createdAt" | "importId" | "vid">;

/** Few enough meters to lock at once. */
export const SLICE = 250;

/** All of a company's records, oldest first, a slice at a time. */
export async function* recordsOwnedBy(ctx: Context, duid: string, from: Date = new Date(0)): AsyncGenerator<Listed[]> {
  for (let after: Pick<Listed, "createdAt" | "ir"> | undefined = { createdAt: from, ir: "" }; after; ) {
    const slice: Listed[] = await ctx.db.rows(sql`
      SELECT ir, mpxn, created_at AS "createdAt", import_id AS "importId", vid FROM identity_records
      WHERE duid = ${duid} AND (created_at, ir) > (${after.createdAt}::timestamptz, ${after.ir})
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

export function newRecordRow(ctx: Context, duid: string, record: NewRecord): RecordRow {
  const { personal, moveInDate, customerReference, importId = null, ...columns } = record;
  const ir = newId("ir");
  const now = ctx.clock.now();
  return {
    ...columns,
    ...personalColumns(ctx, ir, personal),
    ir,
    duid,
    moveInDate: dateColumn(moveInDate),
    moveOutDate: null,
    emailSetAt: personal.email ? now : null,
    emailVersion: personal.email ? 1 : 0,
    hadPasskey: false,
    userHandle: randomBuffer(32).toString("base64url"),
    revision: 1,
    createdAt: now,
    anonymisedAt: null,
    createdInError: false,
    leftOn: null,
    vid: null,
    importId,
    sealedReference: sealReference(ctx, ir, customerReference),
    undeliverableVersion: null,
  };
}

/** One statement for any number of rows. Prisma's createMany is far slower over an import. */
export async function insertRecords(ctx: Context, rows: RecordRow[]): Promise<void> {
  const byColumn = rows.map((row) =>
    Object.fromEntries(Object.entries(row).map(([field, value]) => [columnOf(field), value])),
  );
  await ctx.db.rows(sql`
    INSERT INTO identity_records SELECT * FROM json_populate_recordset(NULL::identity_records, ${JSON.stringify(byColumn)}::json)`);
}
