import type { SqlContext } from "../platform/context.ts";
import { empty, type Sql, sql } from "../platform/database.ts";
import { type Page, type PageRequest, pageOf } from "../platform/paging.ts";
import { type AccessRecord, findAccessRecords } from "./records.ts";
import { inStateSql } from "./state.ts";
import type { AccessState } from "./terms.ts";

export type Filter = { duid: string; mpxn?: string; legalBasis?: string; state?: AccessState; expiresBefore?: Date };

function matching(ctx: SqlContext, { duid, mpxn, legalBasis, state, expiresBefore }: Filter): Sql {
  return sql`a.duid = ${duid}
    ${mpxn ? sql`AND a.ak = ANY (ARRAY(SELECT ak FROM access_records WHERE mpxn = ${mpxn}))` : empty}
    ${legalBasis ? sql`AND a.legal_basis = ${legalBasis}` : empty}
    ${state ? sql`AND ${inStateSql(ctx.clock.now(), state)}` : empty}
    ${expiresBefore ? sql`AND a.expiry < ${expiresBefore}` : empty}`;
}

/** Oldest first. A cursor's id is a key, and then `suffix`. */
export async function listAccessRecords(
  ctx: SqlContext,
  filter: Filter,
  page: PageRequest,
  suffix = "",
): Promise<Page<AccessRecord>> {
  const { after, limit } = page;
  const rest = after ? sql`AND (a.created_at, a.ak) > (${new Date(after.position)}::timestamptz, ${after.id})` : empty;
  const records = await findAccessRecords(
    ctx,
    sql`${matching(ctx, filter)} ${rest} ORDER BY a.created_at, a.ak LIMIT ${limit + 1}::int`,
  );
  return pageOf(records, page, ({ createdAt, ak }) => ({ position: createdAt.getTime(), id: ak + suffix }));
}

async function count(ctx: SqlContext, filter: Filter): Promise<number> {
  const [row] = await ctx.db.rows<{ total: number }>(
    sql`SELECT count(*)::int AS total FROM access_records a WHERE ${matching(ctx, filter)}`,
  );
  return row?.total ?? 0;
}

/** The total is counted for the first page and travels in the cursor, so reading every page counts once. */
export async function countAndListAccessRecords(
  ctx: SqlContext,
  filter: Filter,
  page: PageRequest,
): Promise<Page<AccessRecord> & { total: number }> {
  const carried = /^ak_[0-9a-f]{24}_(\d+)$/.exec(page.after?.id ?? "")?.[1];
  const total = carried ? Number(carried) : await count(ctx, filter);
  return { ...(await listAccessRecords(ctx, filter, page, `_${total}`)), total };
}
