import { listDisputes } from "../../occupancy/index.ts";
import { type Context, pluck, sql } from "../../platform/index.ts";
import type { Member } from "../../staff/members.ts";
import { PAGE_SIZE, type Params, pageIn } from "../params.ts";

export async function disputes(ctx: Context, _member: Member, params: Params) {
  const { items, nextCursor } = await listDisputes(ctx, pageIn(params));
  const notices = await ctx.db.models.notice.findMany({
    where: { duid: params.company },
    select: { mpxn: true, duid: true, sentAt: true, answer: true },
    orderBy: { sentAt: "desc" },
    take: PAGE_SIZE,
  });
  return { subjects: pluck(items, "disputeId"), items, nextCursor, notices };
}

export function countOpenDisputes(ctx: Context): Promise<number> {
  return ctx.db.models.dispute.count({ where: { isAsleep: false } });
}

/** The newcomers who had an incumbent, by the company behind them. */
export function newcomersSince(ctx: Context, from: Date): Promise<{ duid: string; newcomers: number }[]> {
  return ctx.db.rows(sql`
    SELECT duid, count(DISTINCT newcomer_id)::int AS newcomers FROM notices WHERE sent_at >= ${from} GROUP BY duid`);
}
