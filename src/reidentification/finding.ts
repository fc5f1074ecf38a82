// Requests, found by their mail or their campaign.

import { type Context, pluck, type SqlContext, sql } from "../platform/index.ts";
import { type JourneyRow, journeyColumns, type Row, rowColumns } from "./row.ts";
import { isOpenSql } from "./states-sql.ts";
import { openRequests } from "./store.ts";

export async function findRequest(ctx: SqlContext, tokenRef: string): Promise<Row | undefined> {
  return (
    await ctx.db.rows<Row>(sql`SELECT ${rowColumns} FROM reidentifications r WHERE r.token_ref = ${tokenRef}`)
  )[0];
}

/** The campaign is put beyond any index, or the planner would be free to go through all of it. */
export function openInCampaign(ctx: SqlContext, { duid, campaign }: Row, personIds: string[]): Promise<JourneyRow[]> {
  return ctx.db.rows(sql`
    SELECT ${journeyColumns} FROM reidentifications r
    WHERE r.person_ids && ${personIds}::text[] AND r.duid || '' = ${duid} AND r.campaign || '' = ${campaign}
      AND ${isOpenSql(ctx.clock.now())}`);
}

/** A company's campaign links to this person that are still to be sent. One that a worker has in hand is as good as gone. */
export async function unsentInCampaigns(ctx: Context, personId: string, duid: string): Promise<Row[]> {
  const open = (await openRequests(ctx, { personIds: [personId] })).filter((row) => row.duid === duid);
  const id = { in: open.flatMap(({ mailJobId }) => mailJobId ?? []) };
  const where = { id, bulk: true, OR: [{ runAt: { lte: ctx.clock.now() } }, { attempts: { gt: 0 } }] };
  const waiting = new Set<string | null>(
    pluck(await ctx.db.models.job.findMany({ where, select: { id: true } }), "id"),
  );
  return open.filter(({ mailJobId }) => waiting.has(mailJobId));
}

/** The companies whose campaigns have sent this person a link. */
export async function campaignersOf(ctx: SqlContext, personId: string): Promise<string[]> {
  const rows = await ctx.db.rows<{ duid: string }>(sql`
    SELECT DISTINCT r.duid FROM reidentifications r
    WHERE r.person_ids && ${[personId]}::text[] AND r.campaign || '' IS NOT NULL AND r.method = 'magic-link'`);
  return pluck(rows, "duid");
}
