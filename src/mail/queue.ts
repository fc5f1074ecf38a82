import { enqueue, type NewJob } from "../outbox/jobs.ts";
import { addSeconds, type Budget, DAY, MINUTE, mailboxOf, type SqlContext } from "../platform/index.ts";
import type { Email } from "./email.ts";

/** What is stored, in the shape that every release reads. `tokenRef` is the re-identification that it belongs to. */
export type StoredMail = { to: string; email: Email; tokenRef?: string };

export type Mail = StoredMail & {
  /** The company that it is sent for. Companies take turns at the relay, and the service's own codes have a turn too. */
  duid?: string;
  /** A campaign's mail waits behind mail that a customer is waiting for. */
  campaign?: boolean;
};

export function mailJob({ to, email, tokenRef, duid, campaign }: Mail, expiresAt: Date, ir?: string): NewJob {
  const payload: StoredMail = { to, email, tokenRef };
  return { kind: "mail", payload, lane: duid ?? "codes", bulk: campaign, expiresAt, ir };
}

/**
 * The job for news of a change. It is outside every budget, or using one up would be a way to hide the change. Its lane
 * is its own, since one company can cause a great deal of it.
 */
export function announcementJob(ctx: SqlContext, to: string, email: Email, ir?: string): NewJob {
  return { ...mailJob({ to, email: email }, addSeconds(ctx.clock.now(), 3 * DAY), ir), lane: "news" };
}

/** With `duid`, the company whose own write caused it, it takes that company's turn and so delays nobody else's news. */
export function announce(ctx: SqlContext, to: string, email: Email, ir?: string, duid?: string): Promise<void> {
  const job = announcementJob(ctx, to, email, ir);
  return enqueue(ctx, duid ? { ...job, lane: `${duid} news` } : job);
}

/** The mail that `asker`, such as a DUID or the account's sign-in, may have sent to one address. */
export function mailBudget(ctx: SqlContext, asker: string, email: string): Budget {
  return {
    ids: ctx.keyring.hashes(`mail ${asker} ${mailboxOf(email)}`),
    limit: ctx.settings.emailsPerQuarterHour,
    periodSeconds: 15 * MINUTE,
  };
}
