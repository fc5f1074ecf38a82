import { dateColumn } from "../platform/clock.ts";
import type { Context } from "../platform/context.ts";
import { columnOf, sql } from "../platform/database.ts";
import { ApiError } from "../platform/errors.ts";
import type { IdentityRecord as RecordRow } from "../platform/generated/client.ts";
import { newId, randomBuffer } from "../platform/ids.ts";
import { oldestFirst, type Page, type PageRequest, pageOf } from "../platform/paging.ts";
import { emailHashes, type Personal, personalColumns } from "./personal.ts";

export type IdentityRecord = RecordRow & Personal;
export type NewRecord = { mpxn: string; moveInDate: string; expressedBy: string; personal: Personal };

export function openRecord(ctx: Context, row: RecordRow): IdentityRecord {
  return { ...row, ...ctx.keyring.open<Personal>(row.ir, row.sealed) };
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
    "This identity record has ended: it was erased, failed verification, moved out or was ended by a tenancy change. Use a record of the present occupant.",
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

export function newRecordRow(ctx: Context, duid: string, { personal, moveInDate, ...columns }: NewRecord): RecordRow {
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
    importId: null,
    sealedReference: null,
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
