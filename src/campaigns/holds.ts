import { type Bouncing, bouncingOf } from "../mail/holding.ts";
import { heldLanes, releaseLane } from "../outbox/holds.ts";
import { wakeAfterCommit } from "../outbox/jobs.ts";
import { type Actor, audit, type Context } from "../platform/index.ts";

/** `waiting` counts the mails that would leave if it were released now. */
export type Hold = Bouncing & { duid: string; heldAt: Date; waiting: number };

/** Without `duid`, every company's. */
export async function listHolds(ctx: Context, duid?: string): Promise<Hold[]> {
  const holds: Hold[] = [];
  for (const { lane, heldAt } of await heldLanes(ctx, duid)) {
    const waiting = await ctx.db.models.job.count({ where: { lane, bulk: true, expiresAt: { gt: ctx.clock.now() } } });
    holds.push({ duid: lane, heldAt, waiting, ...(await bouncingOf(ctx, lane)) });
  }
  return holds;
}

export async function isHeld(ctx: Context, duid: string): Promise<boolean> {
  return (await heldLanes(ctx, duid)).length > 0;
}

export async function releaseHold(ctx: Context, actor: Actor, duid: string): Promise<void> {
  if (!(await releaseLane(ctx, duid))) return;
  await audit(ctx, actor, "campaign-mail.released", duid);
  wakeAfterCommit(ctx, "mail");
}
