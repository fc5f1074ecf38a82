// The only writer of covered_days.

import { londonDate, type SqlContext, sql } from "../platform/index.ts";

/** Writes at most once a day for each key. In order, so that two batches which overlap cannot deadlock. */
export async function noteCovered(ctx: SqlContext, aks: string[]): Promise<void> {
  if (aks.length === 0) return;
  const today = londonDate(ctx.clock.now());
  await ctx.db.rows(sql`
    INSERT INTO covered_days AS c (ak, covered_on)
    SELECT key, ${today}::date FROM unnest(${[...new Set(aks)].sort()}::text[]) AS key
    WHERE (SELECT covered_on >= ${today}::date FROM covered_days WHERE ak = key) IS NOT TRUE
    ON CONFLICT (ak) DO UPDATE SET covered_on = excluded.covered_on WHERE c.covered_on < excluded.covered_on`);
}

export async function lastCoveredOn(ctx: SqlContext, aks: string[]): Promise<Map<string, string>> {
  const rows = await ctx.db.rows<{ ak: string; day: string }>(sql`
    SELECT ak, to_char(covered_on, 'YYYY-MM-DD') AS day FROM covered_days WHERE ak = ANY (${aks}::text[])`);
  return new Map(rows.map(({ ak, day }) => [ak, day]));
}
