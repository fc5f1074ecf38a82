import { attemptOf, attemptsWrite } from "../mail/fate.ts";
import { type Bouncing, bouncingOf } from "../mail/holding.ts";
import type { StoredMail } from "../mail/queue.ts";
import { heldLanes, releaseLane } from "../outbox/holds.ts";
import { dropEndedInLane, wakeAfterCommit } from "../outbox/jobs.ts";
import { type Actor, audit, type Context, inTransaction } from "../platform/index.ts";
import { hasEndedSql } from "../reidentification/states-sql.ts";
import { markMailFailed } from "../reidentification/store.ts";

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

const BATCH = 500;

async function dropEnded(ctx: Context, duid: string): Promise<number> {
  const jobs = await dropEndedInLane(ctx, duid, hasEndedSql, BATCH);
  if (jobs.length === 0) return 0;
  const mails = jobs.map((job) =>
    attemptOf(ctx, job, ctx.keyring.open<StoredMail>(job.id, job.sealed), { state: "expired", answer: null }),
  );
  await ctx.db.rows(attemptsWrite(mails));
  await markMailFailed(ctx, mails);
  return mails.length;
}

/** No worker looks at held mail, so one whose request has ended would read as queued, and keep its address, for ever. */
export async function dropEndedHeldMail(outer: Context): Promise<void> {
  for (const { lane } of await heldLanes(outer))
    for (let dropped = BATCH; dropped === BATCH; ) dropped = await inTransaction(outer, (ctx) => dropEnded(ctx, lane));
}
