import { attemptsSql } from "../outbox/jobs.ts";
import { type Context, type Sql, sql } from "../platform/index.ts";

/** "held": the relay is down or deferring, and it will be tried again. "expired": it was never taken in time. */
export type MailState = "queued" | "held" | "sent" | "refused" | "expired";

/** `answer` is the relay's last, without addresses. */
export type MailFate = { jobId: string; state: MailState; answer: string | null; at: Date };

export type Attempt = MailFate & { tokenRef: string };

/** A write that keeps each mail's latest attempt. A mail that expires keeps the answer that held it up. */
export function attemptsWrite(attempts: Attempt[]): Sql {
  return sql`
    INSERT INTO mail_deliveries AS d (job_id, token_ref, state, answer, at)
    SELECT "jobId", "tokenRef", state, answer, at FROM json_to_recordset(${JSON.stringify(attempts)}::json)
      AS ("jobId" text, "tokenRef" text, state text, answer text, at timestamptz)
    ON CONFLICT (job_id) DO UPDATE SET state = excluded.state, answer = coalesce(excluded.answer, d.answer), at = excluded.at
    WHERE d.state <> 'sent'`;
}

/**
 * An SQL expression for the MailState of a request's mail, or NULL for no job. A job that went with nothing kept reads as
 * sent, so look at the request's `mail_failed` first: erasure records only that.
 */
export function mailStateSql(jobId: Sql): Sql {
  return sql`coalesce(
    CASE ${attemptsSql(jobId)} > 0 WHEN true THEN 'held' WHEN false THEN 'queued' END,
    (SELECT m.state FROM mail_deliveries m WHERE m.job_id = ${jobId} AND m.state <> 'held'),
    CASE WHEN ${jobId} IS NOT NULL THEN 'sent' END)`;
}

/** A request's mails, oldest first: each that has been tried, and its latest if that is still to be. */
export async function mailsOf(
  ctx: Context,
  { tokenRef, mailJobId }: { tokenRef: string; mailJobId: string | null },
): Promise<MailFate[]> {
  const queued = mailJobId ? await ctx.db.models.job.findUnique({ where: { id: mailJobId } }) : null;
  const rows = await ctx.db.models.mailDelivery.findMany({ where: { tokenRef }, orderBy: { at: "asc" } });
  const tried = rows.map(({ jobId, state, answer, at }) => ({ jobId, state: state as MailState, answer, at }));
  if (!queued || tried.some(({ jobId }) => jobId === queued.id)) return tried;
  return [...tried, { jobId: queued.id, state: "queued", answer: null, at: queued.createdAt }];
}
