import type { Handler } from "../outbox/worker.ts";
import type { Context } from "../platform/context.ts";
import type { Mail } from "./queue.ts";
import { isUndeliverable, type Relay } from "./relay.ts";

export type MailFailure = { tokenRef: string; jobId: string; undeliverable: boolean };

const LONGEST_WAIT_SECONDS = 20;

export function mailHandler(relay: Relay, onFailure: (ctx: Context, failure: MailFailure) => Promise<void>): Handler {
  return {
    kind: "mail",
    concurrency: 100,
    async run(ctx, job) {
      const mail = ctx.keyring.open<Mail>(job.id, job.sealed);
      const expired = job.expiresAt !== null && job.expiresAt <= ctx.clock.now();
      try {
        if (!expired) {
          await relay.send(job.id, mail);
          return { outcome: "sent" };
        }
        ctx.log.warn({ job: job.id, "token-ref": mail.tokenRef }, "a mail expired before the relay took it");
      } catch (error) {
        ctx.log.warn({ error, job: job.id, "token-ref": mail.tokenRef }, "the relay did not take a mail");
        if (!isUndeliverable(error))
          return { outcome: "retry", seconds: Math.min(2 ** job.attempts, LONGEST_WAIT_SECONDS) };
      }
      if (mail.tokenRef) await onFailure(ctx, { tokenRef: mail.tokenRef, jobId: job.id, undeliverable: !expired });
      return { outcome: "given-up" };
    },
  };
}
