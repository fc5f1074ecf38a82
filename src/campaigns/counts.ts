import { type Sql, type SqlContext, sql } from "../platform/index.ts";
import type { Reason, State } from "../reidentification/states.ts";
import { isOverdueSql } from "../reidentification/states-sql.ts";

/** Counts of requests, not of customers. `reasons` shares out `expired`, and leaves out what never happened. */
export type Counts = {
  started: number;
  pending: number;
  confirmed: number;
  expired: number;
  reasons: Partial<Record<Reason, number>>;
};

export type Campaign = Counts & { campaign: string; firstStartedAt: Date; lastStartedAt: Date };

/** The requests in one stored state. Grouping by that, in the index's own order, needs neither a sort nor the table. */
type Tally = State & { count: number; overdue: number };

function tallyColumns(ctx: SqlContext): Sql {
  return sql`r.status, r.reason, count(*)::int, (count(*) FILTER (WHERE ${isOverdueSql(ctx.clock.now())}))::int AS overdue`;
}

function countsOf(tallies: Tally[]): Counts {
  const counts: Counts = { started: 0, pending: 0, confirmed: 0, expired: 0, reasons: {} };
  const add = ({ status, reason }: State, count: number): void => {
    counts.started += count;
    counts[status] += count;
    if (reason && count > 0) counts.reasons[reason] = (counts.reasons[reason] ?? 0) + count;
  };
  for (const tally of tallies) {
    add(tally, tally.count - tally.overdue);
    add({ status: "expired", reason: "timed-out" }, tally.overdue);
  }
  return counts;
}

/** A label is not stored apart from its requests, so one that was never used has counts of 0. */
export async function countCampaign(ctx: SqlContext, duid: string, campaign: string): Promise<Counts> {
  return countsOf(
    await ctx.db.rows<Tally>(sql`
      SELECT ${tallyColumns(ctx)} FROM reidentifications r
      WHERE r.duid = ${duid} AND r.campaign = ${campaign} GROUP BY r.status, r.reason`),
  );
}

/** A company's campaigns, the one with the latest start first. */
export async function listCampaigns(ctx: SqlContext, duid: string, most = 100): Promise<Campaign[]> {
  const rows = await ctx.db.rows<Omit<Campaign, keyof Counts> & { tallies: Tally[] }>(sql`
    SELECT campaign, min(first) AS "firstStartedAt", max(last) AS "lastStartedAt", json_agg(tally) AS tallies FROM (
      SELECT r.campaign, ${tallyColumns(ctx)}, min(r.created_at) AS first, max(r.created_at) AS last
      FROM reidentifications r WHERE r.duid = ${duid} AND r.campaign IS NOT NULL
      GROUP BY r.campaign, r.status, r.reason) tally
    GROUP BY campaign ORDER BY max(last) DESC, campaign LIMIT ${most}::int`);
  return rows.map(({ tallies, ...campaign }) => ({ ...campaign, ...countsOf(tallies) }));
}
