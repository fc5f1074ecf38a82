import { attemptsSql, type Job } from "../outbox/jobs.ts";
import { type Context, mailboxOf, type Sql, type SqlContext, sha256, sql } from "../platform/index.ts";
import { isCampaign, type StoredMail } from "./queue.ts";
import { isFailingSql } from "./relay-state.ts";

/** "held": the relay is down or deferring, and it will be tried again. "expired": not taken before it or its request ended. */
export type MailState = "queued" | "held" | "sent" | "refused" | "expired";

/** `answer` is the relay's last, without addresses. */
export type MailFate = { jobId: string; state: MailState; answer: string | null; at: Date };

/** All but the fate is kept so that a bounce or a complaint can be traced to its mail. */
export type Attempt = MailFate & Record<"tokenRef" | "addressee" | "relayId" | "campaignOf", string | null>;

/** The id in an answer such as Amazon SES's, which puts it in place of our Message-ID. A queue's number is too short. */
const RELAY_ID = /^250 (?:.* )?([\w-]{32,100})$/;

export function attemptOf(
  ctx: SqlContext,
  job: Pick<Job, "id" | "lane" | "bulk">,
  { to, tokenRef }: StoredMail,
  { state, answer }: Pick<MailFate, "state" | "answer">,
): Attempt {
  const relayId = RELAY_ID.exec(answer ?? "")?.[1];
  return {
    jobId: job.id,
    tokenRef: tokenRef ?? null,
    state,
    answer,
    at: ctx.clock.now(),
    addressee: ctx.keyring.hash(`${job.id} ${mailboxOf(to)}`),
    relayId: relayId ? sha256(relayId) : null,
    campaignOf: isCampaign(job) ? job.lane : null,
  };
}

/** A write that keeps each mail's latest attempt. A mail that expires keeps the answer that held it up. */
export function attemptsWrite(attempts: Attempt[]): Sql {
  return sql`
    INSERT INTO mail_deliveries AS d (job_id, token_ref, state, answer, at, addressee, relay_id, campaign_of)
    SELECT "jobId", "tokenRef", state, answer, at, addressee, "relayId", "campaignOf"
    FROM json_to_recordset(${JSON.stringify(attempts)}::json) AS ("jobId" text, "tokenRef" text, state text, answer text,
      at timestamptz, addressee text, "relayId" text, "campaignOf" text)
    ON CONFLICT (job_id) DO UPDATE SET state = excluded.state, answer = coalesce(excluded.answer, d.answer), at = excluded.at,
      relay_id = excluded.relay_id
    WHERE d.state <> 'sent'`;
}

/** A bounce is the address's fault. A mail is only `returned` if it ran out of time on its way, or was blocked as ours. */
export type MailEventKind = "bounced" | "returned" | "complained";

/** False for a repeat. It may come before the mail's worker has kept its attempt. */
export async function noteEvent(
  ctx: SqlContext,
  mail: Attempt,
  kind: MailEventKind,
  status: string | null,
): Promise<boolean> {
  const noted = await ctx.db.rows(sql`
    INSERT INTO mail_deliveries AS d (job_id, token_ref, state, answer, at, addressee, campaign_of, events, event_status, event_at)
    VALUES (${mail.jobId}, ${mail.tokenRef}, ${mail.state}, ${mail.answer}, ${mail.at}, ${mail.addressee}, ${mail.campaignOf},
      ${[kind]}::text[], ${status}, ${ctx.clock.now()})
    ON CONFLICT (job_id) DO UPDATE
    SET events = d.events || excluded.events, event_status = excluded.event_status, event_at = excluded.event_at
    WHERE NOT d.events @> excluded.events RETURNING job_id`);
  return noted.length > 0;
}

/**
 * An SQL expression for the MailState of a code's mail, which takes the main relay even in a campaign, or NULL for no job.
 * A job that went with nothing kept reads as sent, so look at the request's `mail_failed` first: erasure records only that.
 */
export function mailStateSql(jobId: Sql): Sql {
  return sql`coalesce(
    CASE ${attemptsSql(jobId)} + ${isFailingSql("main")}::int > 0 WHEN true THEN 'held' WHEN false THEN 'queued' END,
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
