import { createHmac } from "node:crypto";
import { Webhook as StandardWebhook } from "standardwebhooks";
import { announce } from "../mail/queue.ts";
import type { Handler } from "../outbox/worker.ts";
import { addSeconds, epochSeconds, HOUR, MINUTE } from "../platform/clock.ts";
import { webhookAlertEmail } from "./alert-email.ts";
import type { Delivery } from "./events.ts";
import { post } from "./post.ts";
import { findWebhook, type Webhook } from "./subscriptions.ts";

const RETRY_SECONDS = [MINUTE, 5 * MINUTE, 30 * MINUTE, 2 * HOUR, 24 * HOUR];

function signedHeaders({ secret, previous }: Webhook, { eventId, body }: Delivery, now: Date): Record<string, string> {
  const secrets = previous && previous.until > now.getTime() ? [secret, previous.secret] : [secret];
  return {
    "Content-Type": "application/json",
    "User-Agent": "consent-id",
    "X-DAR-Signature": `sha256=${createHmac("sha256", secret).update(body).digest("hex")}`,
    "webhook-id": eventId,
    "webhook-timestamp": String(epochSeconds(now)),
    "webhook-signature": secrets.map((each) => new StandardWebhook(each).sign(eventId, now, body)).join(" "),
  };
}

export const webhookHandler: Handler = {
  kind: "webhook",
  concurrency: 500,
  perLane: 8,
  async run(ctx, job) {
    const webhook = job.lane && (await findWebhook(ctx, job.lane));
    if (!webhook) return { outcome: "given-up" };
    const delivery = ctx.keyring.open<Delivery>(job.id, job.sealed);
    const attemptedAt = ctx.clock.now();
    const message = { headers: signedHeaders(webhook, delivery, attemptedAt), body: delivery.body };
    const answer = await post(new URL(webhook.callbackUrl), message, ctx.settings.webhookAllowedHosts);

    const { wid, alertEmail } = webhook;
    const { eventId, eventType } = delivery;
    const attempt = job.attempts + 1;
    const seconds = answer.error ? RETRY_SECONDS[job.attempts] : undefined;
    const nextAttemptAt = seconds ? addSeconds(ctx.clock.now(), seconds) : null;
    const outcome = answer.error ? "failed" : "delivered";
    await ctx.db.models.webhookAttempt
      .create({ data: { ...answer, wid, eventId, eventType, attempt, outcome, attemptedAt, nextAttemptAt } })
      // A missing line in the log is no reason to deliver the event again.
      .catch((error: unknown) => ctx.log.warn({ error, wid }, "a webhook attempt was not recorded"));

    if (!answer.error) return { outcome: "sent" };
    if (seconds) return { outcome: "retry", seconds };
    if (alertEmail) await announce(ctx, alertEmail, webhookAlertEmail(wid, eventId, eventType, attempt));
    return { outcome: "given-up" };
  },
};
