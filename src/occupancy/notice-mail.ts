// A notice's mail takes its id from its link, so what became of it is found with nothing more stored.

import type { Email } from "../mail/email.ts";
import type { MailState } from "../mail/fate.ts";
import { announcementJob } from "../mail/queue.ts";
import { jobWrite, wakeAfterCommit } from "../outbox/jobs.ts";
import { type Context, type SqlContext, sha256 } from "../platform/index.ts";
import { deadlineOf, type Meter, type Notice } from "./household.ts";
import { isSameQuestion } from "./joining.ts";

function jobIdOf(tokenHash: string): string {
  return `job_${sha256(`notice ${tokenHash}`).slice(0, 24)}`;
}

/** Tried for as long as it can be answered. It is tied to no record, or a company could stop it by erasing one. */
export async function mailNotice(
  ctx: SqlContext,
  notice: Notice,
  token: string,
  to: string,
  email: Email,
): Promise<void> {
  const job = { ...announcementJob(ctx, to, email), expiresAt: deadlineOf(notice) };
  await ctx.db.rows(jobWrite(ctx, job, undefined, jobIdOf(sha256(token))));
  wakeAfterCommit(ctx, "mail");
}

/** "unknown" once the record of its mail has been swept. */
export type Delivery = "sent" | "waiting" | "undelivered" | "no-address" | "unknown";

const deliveries: Record<MailState, Delivery> = {
  queued: "waiting",
  held: "waiting",
  sent: "sent",
  refused: "undelivered",
  expired: "undelivered",
};

/** By notice id. One that joined another has that one's mail. */
export async function noticeDeliveries(ctx: Context, { notices }: Meter): Promise<Record<string, Delivery>> {
  const mailed = notices.flatMap((notice) => (notice.tokenHash ? { notice, id: jobIdOf(notice.tokenHash) } : []));
  const ids = mailed.map(({ id }) => id);
  // In this order, since a job goes as its fate is written.
  const queued = await ctx.db.models.job.findMany({ where: { id: { in: ids } }, select: { id: true } });
  const tried = await ctx.db.models.mailDelivery.findMany({ where: { jobId: { in: ids } } });
  const deliveryOf = (notice: Notice): Delivery => {
    const id = mailed.find((each) => isSameQuestion(notice, each.notice))?.id;
    if (!id) return "no-address";
    const fate = tried.find(({ jobId }) => jobId === id);
    if (!fate) return queued.some((job) => job.id === id) ? "waiting" : "unknown";
    return fate.events.some((event) => event !== "complained") ? "undelivered" : deliveries[fate.state as MailState];
  };
  return Object.fromEntries(notices.map((notice) => [notice.id, deliveryOf(notice)]));
}
