import type { Job } from "../outbox/jobs.ts";
import type { Handler } from "../outbox/worker.ts";
import { type Context, messageOf } from "../platform/index.ts";
import { storableAnswer } from "../platform/log.ts";
import { type Attempt, attemptOf, attemptsWrite, type MailFate } from "./fate.ts";
import type { StoredMail } from "./queue.ts";
import { faultOf, type SmtpError } from "./refusals.ts";
import type { Relay } from "./relay.ts";

/** A mail that was given up. `undeliverable` if its recipient was refused, and not if it only ran out of time. */
export type MailFailure = { jobId: string; undeliverable: boolean; to: string; ir: string | null; tokenRef?: string };

const LONGEST_WAIT_SECONDS = 20;

async function send(
  ctx: Context,
  relay: Relay,
  job: Job,
  mail: StoredMail,
): Promise<Pick<MailFate, "state" | "answer">> {
  const about = { job: job.id, "token-ref": mail.tokenRef };
  if (job.expiresAt !== null && job.expiresAt <= ctx.clock.now()) {
    ctx.log.warn(about, "a mail expired before the relay took it");
    return { state: "expired", answer: null };
  }
  try {
    return { state: "sent", answer: storableAnswer(await relay.send(job.id, mail)) };
  } catch (error) {
    const fault = faultOf(error);
    if (fault) ctx.metrics.mailRefusals.inc({ fault });
    if (fault === "sender") ctx.log.error({ ...about, error }, "the relay refuses our mail");
    else ctx.log.warn({ ...about, error }, "the relay did not take a mail");
    const answer = storableAnswer((error as SmtpError).response ?? messageOf(error));
    return { state: fault === "recipient" ? "refused" : "held", answer };
  }
}

export function mailHandler(
  relay: Relay,
  onFailure: (ctx: Context, failure: MailFailure) => Promise<void>,
): Handler<Attempt> {
  return {
    kind: "mail",
    // Enough in hand to keep the relay busy between rounds, and no more running than it has connections: mail that
    // queued inside its pool would leave in the order it came, not in turn.
    shares: { perQueue: relay.connections * 10, inAll: relay.connections * 30 },
    concurrency: relay.connections,
    keep: (attempts) => ({ kept: attemptsWrite(attempts) }),
    async run(ctx, job) {
      const mail = ctx.keyring.open<StoredMail>(job.id, job.sealed);
      const { state, answer } = await send(ctx, relay, job, mail);
      const { to, tokenRef } = mail;
      const note = attemptOf(ctx, job, mail, { state, answer });
      if (state === "sent") return { outcome: "sent", note };
      if (state === "held")
        return { outcome: "retry", seconds: Math.min(2 ** job.attempts, LONGEST_WAIT_SECONDS), note };
      await onFailure(ctx, { jobId: job.id, undeliverable: state === "refused", to, ir: job.ir, tokenRef });
      return { outcome: "given-up", note };
    },
  };
}
