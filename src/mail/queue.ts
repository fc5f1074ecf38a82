import { enqueue, type NewJob } from "../outbox/jobs.ts";
import type { Budget } from "../platform/budgets.ts";
import { addSeconds, DAY, MINUTE } from "../platform/clock.ts";
import type { SqlContext } from "../platform/context.ts";
import type { Email } from "./email.ts";

/** `tokenRef` is the re-identification to tell if the mail cannot be sent. */
export type Mail = { to: string; letter: Email; tokenRef?: string };

export function mailJob(mail: Mail, expiresAt: Date, ir?: string): NewJob {
  return { kind: "mail", payload: mail, expiresAt, ir };
}

/** Queues news of a change. It is outside every budget, or using one up would be a way to hide the change. */
export function announce(ctx: SqlContext, to: string, letter: Email, ir?: string): Promise<void> {
  return enqueue(ctx, mailJob({ to, letter }, addSeconds(ctx.clock.now(), 3 * DAY), ir));
}

/** The links and codes that `asker`, a DUID or the account's sign-in, may have sent to one address. */
export function mailBudget(ctx: SqlContext, asker: string, email: string): Budget {
  return {
    ids: ctx.keyring.hashes(`mail ${asker} ${email}`),
    limit: ctx.settings.emailsPerQuarterHour,
    periodSeconds: 15 * MINUTE,
  };
}
