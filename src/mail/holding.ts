// A relay pauses the whole account of a sender whose mail bounces, so one company's stale list is stopped first.

import { holdLane } from "../outbox/holds.ts";
import { audit, type Context, inTransaction, sql } from "../platform/index.ts";

export const MOST_BOUNCES = 50;
export const AMONG_MAILS = 1000;

export type Bouncing = { mails: number; bounced: number };

/** Of a company's latest campaign mails. Those from before the operator last released it are not counted again. */
export async function bouncingOf(ctx: Context, duid: string): Promise<Bouncing> {
  const hold = await ctx.db.models.laneHold.findUnique({ where: { lane: duid } });
  const [counts] = await ctx.db.rows<Bouncing>(sql`
    SELECT count(*)::int AS mails, (count(*) FILTER (WHERE 'bounced' = ANY (events)))::int AS bounced FROM (
      SELECT events FROM mail_deliveries
      WHERE campaign_of = ${duid} AND at > ${hold?.releasedAt ?? "-infinity"}::timestamptz
        AND (state = 'sent' OR 'bounced' = ANY (events))
      ORDER BY at DESC LIMIT ${AMONG_MAILS}::int) latest`);
  return counts as Bouncing;
}

/** Call after a bounce has committed, so that of several at once the last counts them all. */
export async function holdIfBouncing(outer: Context, duid: string): Promise<void> {
  const bouncing = await bouncingOf(outer, duid);
  if (bouncing.bounced < MOST_BOUNCES) return;
  await inTransaction(outer, async (ctx) => {
    if (!(await holdLane(ctx, duid))) return;
    await audit(ctx, "service", "campaign-mail.held", duid);
    ctx.log.error({ duid, ...bouncing }, "a company's campaign mail bounces, and is held until you release it");
  });
}
