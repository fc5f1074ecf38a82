// From the ids that a bounce or a complaint quotes, to the mail that it is about.

import { type Context, mailboxOf, type Sql, sha256, sql } from "../platform/index.ts";
import { type Attempt, attemptOf, type MailState } from "./fate.ts";
import type { StoredMail } from "./queue.ts";

/**
 * `ids` may be our own or the relay's. A bounce can come back before its worker has written what it sent, so the queue
 * is looked at too, and first, since a job leaves it as its attempt is kept.
 */
export async function findMail(ctx: Context, ids: string[]): Promise<Attempt | undefined> {
  const job = await ctx.db.models.job.findFirst({ where: { id: { in: ids }, kind: "mail" } });
  if (job)
    return attemptOf(ctx, job, ctx.keyring.open<StoredMail>(job.id, job.sealed), { state: "sent", answer: null });
  const where = { OR: [{ jobId: { in: ids } }, { relayId: { in: ids.map(sha256) } }] };
  const kept = await ctx.db.models.mailDelivery.findFirst({ where });
  return kept ? { ...kept, state: kept.state as MailState } : undefined;
}

export function wasSentTo(ctx: Context, { jobId, addressee }: Attempt, address: string): boolean {
  return addressee !== null && ctx.keyring.matches(addressee, `${jobId} ${mailboxOf(address)}`);
}

/** An SQL expression for when a mail left. One with nothing kept has only just gone. */
export function sentAtSql(jobId: string | null, now: Date): Sql {
  return sql`coalesce((SELECT m.at FROM mail_deliveries m WHERE m.job_id = ${jobId} AND m.state = 'sent'), ${now}::timestamptz)`;
}
