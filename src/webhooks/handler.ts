import { createHmac } from "node:crypto";
import { Webhook as StandardWebhook } from "standardwebhooks";
import { announce, mailBudget } from "../mail/queue.ts";
import type { Handler } from "../outbox/worker.ts";
import { spend } from "../platform/budgets.ts";
import { addSeconds, type Clock, callersNow, DAY, epochSeconds, HOUR, MINUTE } from "../platform/clock.ts";
import { sql } from "../platform/database.ts";
import { gathered } from "../platform/gather.ts";
import { webhookAlertEmail } from "./alert-email.ts";
import type { Delivery } from "./events.ts";
import { isParcel, openParcel } from "./fan-out.ts";
import { type Attempt, attemptWrites, subjectOf } from "./history.ts";
import { type Answer, post } from "./post.ts";
import type { Webhook } from "./subscriptions.ts";

const RETRY_SECONDS = [MINUTE, 5 * MINUTE, 30 * MINUTE, 2 * HOUR, DAY];

const GONE = 410;

/** The sealed part of a webhook. */
type Receiver = Pick<Webhook, "callbackUrl" | "alertEmail" | "secret" | "previous">;

function signedHeaders(
  { secret, previous }: Receiver,
  { eventId, body }: Delivery,
  clock: Clock,
): Record<string, string> {
  const secrets = previous && previous.until > clock.now().getTime() ? [secret, previous.secret] : [secret];
  const now = callersNow(clock);
  return {
    "Content-Type": "application/json",
    "User-Agent": "consent-id",
    "X-DAR-Signature": `sha256=${createHmac("sha256", secret).update(body).digest("hex")}`,
    "webhook-id": eventId,
    "webhook-timestamp": String(epochSeconds(now)),
    "webhook-signature": secrets.map((each) => new StandardWebhook(each).sign(eventId, now, body)).join(" "),
  };
}

/** Seconds until the next try, if there is to be one. A receiver may ask for longer, up to our longest wait. */
export function retryDelay(
  { error, statusCode, retryAfter = "" }: Answer,
  failures: number,
  now: Date,
): number | undefined {
  const scheduled = RETRY_SECONDS[failures];
  if (!error || !scheduled || statusCode === GONE) return undefined;
  const asked = /^\d+$/.test(retryAfter) ? Number(retryAfter) : (Date.parse(retryAfter) - now.getTime()) / 1000;
  return Math.min(Math.max(scheduled, Math.ceil(asked) || 0), DAY);
}

/** A round starts hundreds of jobs, and a statement for each would take every connection from the API. */
const findWebhook = gathered<{ duid: string; sealed: string }>(
  (_ctx, wids) => sql`SELECT wid AS key, duid, sealed FROM webhooks WHERE wid = ANY (${wids}::text[])`,
);

export const webhookHandler: Handler<Attempt> = {
  kind: "webhook",
  shares: { perQueue: 8, inAll: 500 },
  concurrency: Number.POSITIVE_INFINITY,
  keep: attemptWrites,
  async run(ctx, job) {
    if (isParcel(job)) {
      await openParcel(ctx, job);
      return { outcome: "sent" };
    }
    const wid = job.lane;
    const row = await findWebhook(ctx, wid);
    if (!row) return { outcome: "given-up" };
    const receiver = ctx.keyring.open<Receiver>(wid, row.sealed);
    const delivery = ctx.keyring.open<Delivery>(job.id, job.sealed);
    const attemptedAt = ctx.clock.now();
    const message = { headers: signedHeaders(receiver, delivery, ctx.clock), body: delivery.body };
    const answer = await post(new URL(receiver.callbackUrl), message, ctx.settings.webhookAllowedHosts);

    const { eventId, eventType } = delivery;
    const seconds = retryDelay(answer, job.attempts, callersNow(ctx.clock));
    const note: Attempt = {
      eventId,
      eventType,
      wid,
      duid: row.duid,
      jobId: job.id,
      subject: subjectOf(delivery),
      sealed: ctx.keyring.seal(eventId, delivery),
      state: answer.error ? (seconds ? "retrying" : "failed") : "delivered",
      attempts: job.attempts + 1,
      statusCode: answer.statusCode,
      error: answer.error,
      attemptedAt,
      nextAttemptAt: seconds ? addSeconds(ctx.clock.now(), seconds) : null,
    };
    if (!answer.error) return { outcome: "sent", note };
    if (seconds) return { outcome: "retry", seconds, note };
    const to = receiver.alertEmail;
    // A receiver that answers 410 to everything would otherwise turn each event into a mail, at once and to anyone.
    if (to && (answer.statusCode !== GONE || (await spend(ctx, mailBudget(ctx, `${row.duid} alerts`, to)))))
      await announce(ctx, to, webhookAlertEmail(wid, eventId, eventType, note.attempts), undefined, row.duid);
    return { outcome: "given-up", note };
  },
};
