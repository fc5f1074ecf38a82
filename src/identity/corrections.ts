// The only writer of tenancy_changes and imports: what ends records, or takes them back, many at a time.

import type { TenancyChange } from "../platform/generated/client.ts";
import { type Context, londonDate, type SqlContext, sql } from "../platform/index.ts";

/** False if its source-reference is taken. */
export async function addTenancyChange(ctx: Context, change: TenancyChange): Promise<boolean> {
  return (await ctx.db.models.tenancyChange.createMany({ data: [change], skipDuplicates: true })).count > 0;
}

/** Moves it from under one void, or none, to another. Gives 0 if it was not under the first. */
export async function voidTenancyChange(
  ctx: Context,
  sourceReference: string,
  from: string | null,
  to: string | null,
): Promise<number> {
  return (await ctx.db.models.tenancyChange.updateMany({ where: { sourceReference, vid: from }, data: { vid: to } }))
    .count;
}

/** Those at a meter that have been reported, and have yet to take effect. */
export function comingTenancyChanges(
  ctx: SqlContext,
  mpxn: string,
): Promise<{ "effective-date": string; "source-reference": string }[]> {
  return ctx.db.rows(sql`
    SELECT to_char(effective_date, 'YYYY-MM-DD') AS "effective-date",
      substr(source_reference, CASE WHEN by_supplier THEN length(duid) + 2 ELSE 1 END) AS "source-reference"
    FROM tenancy_changes WHERE mpxn = ${mpxn} AND vid IS NULL AND effective_date > ${londonDate(ctx.clock.now())}::date`);
}

/** `since` is no later than the first of these records was made. */
export async function countImport(
  ctx: Context,
  { duid, importId, since }: { duid: string; importId: string; since: Date },
  records: number,
  displacing: number,
): Promise<void> {
  await ctx.db.rows(sql`
    INSERT INTO imports AS i (id, duid, import_id, records, displacing, created_at)
    VALUES (${`${duid} ${importId}`}, ${duid}, ${importId}, ${records}, ${displacing}, ${since})
    ON CONFLICT (id) DO UPDATE SET records = i.records + excluded.records, displacing = i.displacing + excluded.displacing,
      created_at = least(i.created_at, excluded.created_at)`);
}
