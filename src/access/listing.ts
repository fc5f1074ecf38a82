import { type Page, type PageRequest, pageOf, type SqlContext } from "../platform/index.ts";
import { type AccessRecord, countAccessRecords, type Filter, findAccessRecords } from "./store.ts";

/** Oldest first. A cursor's id is a key, and then `suffix`. */
export async function listAccessRecords(
  ctx: SqlContext,
  filter: Filter,
  page: PageRequest,
  suffix = "",
): Promise<Page<AccessRecord>> {
  const records = await findAccessRecords(ctx, filter, page);
  return pageOf(records, page, ({ createdAt, ak }) => ({ position: createdAt.getTime(), id: ak + suffix }));
}

/** The total is counted for the first page and travels in the cursor, so reading every page counts once. */
export async function countAndListAccessRecords(
  ctx: SqlContext,
  filter: Filter,
  page: PageRequest,
): Promise<Page<AccessRecord> & { total: number }> {
  const carried = /^ak_[0-9a-f]{24}_(\d+)$/.exec(page.after?.id ?? "")?.[1];
  const total = carried ? Number(carried) : await countAccessRecords(ctx, filter);
  return { ...(await listAccessRecords(ctx, filter, page, `_${total}`)), total };
}
