// The old mailbox's warning is all that stands between a thief and an account, so the wait counts only if it went.

import { announcementJob } from "../mail/queue.ts";
import { faultOf } from "../mail/refusals.ts";
import { jobWrite, wakeAfterCommit } from "../outbox/jobs.ts";
import { addSeconds, type Context, DAY, sha256 } from "../platform/index.ts";
import type { Language } from "../text/index.ts";
import type { AddressChange } from "./address-changes.ts";
import { changeEmail, tellOfChange } from "./address-news.ts";
import { personById } from "./store.ts";

/** The least time that the old mailbox has to stop a change. */
const LEAST_SECONDS = 2 * DAY;

function jobIdOf({ id, dueAt }: AddressChange): string {
  return `job_${sha256(`warning ${id} ${dueAt.getTime()}`).slice(0, 24)}`;
}

/** Mails both addresses the link that stops it. `language` is the asker's, who may be a stranger to the old one. */
export async function warnOfChange(ctx: Context, change: AddressChange, language?: Language): Promise<void> {
  const own = (await personById(ctx, change.personId))?.language ?? "en";
  const warning = announcementJob(ctx, change.from, changeEmail(ctx, own, "askedOld", change));
  await ctx.db.rows(jobWrite(ctx, warning, undefined, jobIdOf(change)));
  wakeAfterCommit(ctx, "mail");
  await tellOfChange(ctx, change.to, language ?? own, "askedNew", change);
}

/** A mailbox that is gone or full is why many people ask, so only a failure on our side holds a change back. */
export async function wasWarned(ctx: Context, change: AddressChange): Promise<boolean> {
  const fate = await ctx.db.models.mailDelivery.findUnique({ where: { jobId: jobIdOf(change) } });
  if (!fate) return false;
  if (fate.state === "sent") return addSeconds(fate.at, LEAST_SECONDS) <= change.dueAt;
  const response = fate.answer ?? "";
  const responseCode = Number.parseInt(response, 10) || undefined;
  return fate.state === "refused" || faultOf({ command: "RCPT TO", response, responseCode }) === "recipient";
}
