import type { Context } from "../platform/context.ts";
import { ApiError } from "../platform/errors.ts";
import type { AccessRecord as AccessRow, Prisma } from "../platform/generated/client.ts";
import { oldestFirst, type Page, type PageRequest, pageOf } from "../platform/paging.ts";
import type { AccessState, Terms } from "./terms.ts";

export type Sealed = { terms: Terms; customerDigest?: string };
export type AccessRecord = AccessRow & Sealed & { state: AccessState };

export function openAccessRecord(ctx: Context, row: AccessRow): AccessRecord {
  const hasExpired = row.expiry !== null && row.expiry <= ctx.clock.now();
  return {
    ...row,
    ...ctx.keyring.open<Sealed>(row.ak, row.sealed),
    state: row.revokedAt ? "REVOKED" : hasExpired ? "EXPIRED" : "ACTIVE",
  };
}

/** The hash lets its customer find the record even after the identity record is erased. */
export function sealedColumns(
  ctx: Context,
  ak: string,
  { terms, customerDigest }: Sealed,
): { sealed: string; customerHash: string | null } {
  return {
    sealed: ctx.keyring.seal(ak, { terms, customerDigest }),
    customerHash: customerDigest ? ctx.keyring.hash(customerDigest) : null,
  };
}

export function inState(ctx: Context, state: AccessState): Prisma.AccessRecordWhereInput {
  const now = ctx.clock.now();
  if (state === "REVOKED") return { revokedAt: { not: null } };
  return state === "EXPIRED"
    ? { revokedAt: null, expiry: { lte: now } }
    : { revokedAt: null, OR: [{ expiry: null }, { expiry: { gt: now } }] };
}

/** With `duid`, another Data User's record looks like one that does not exist. */
export async function readAccessRecord(ctx: Context, ak: string, duid?: string): Promise<AccessRecord> {
  const row = await ctx.db.models.accessRecord.findUnique({ where: { ak } });
  if (row && (duid === undefined || row.duid === duid)) return openAccessRecord(ctx, row);
  throw new ApiError("NOT001", "No such access record. Check the key that POST /v1/access-records gave you.");
}

export async function findAccessRecords(ctx: Context, where: Prisma.AccessRecordWhereInput): Promise<AccessRecord[]> {
  const rows = await ctx.db.models.accessRecord.findMany({ where, orderBy: { createdAt: "desc" } });
  return rows.map((row) => openAccessRecord(ctx, row));
}

export type Filter = { duid: string; mpxn?: string; legalBasis?: string; state?: AccessState };

function matching(ctx: Context, { state, ...columns }: Filter): Prisma.AccessRecordWhereInput {
  return { ...columns, ...(state && inState(ctx, state)) };
}

export async function listAccessRecords(ctx: Context, filter: Filter, page: PageRequest): Promise<Page<AccessRecord>> {
  const query = oldestFirst("ak", page);
  const rows = await ctx.db.models.accessRecord.findMany({
    ...query,
    where: { AND: [query.where, matching(ctx, filter)] },
  });
  const records = rows.map((row) => openAccessRecord(ctx, row));
  return pageOf(records, page, (record) => ({ position: record.createdAt.getTime(), id: record.ak }));
}

export function countAccessRecords(ctx: Context, filter: Filter): Promise<number> {
  return ctx.db.models.accessRecord.count({ where: matching(ctx, filter) });
}
