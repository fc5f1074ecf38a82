import { enqueueAgain, queuesSql } from "../outbox/jobs.ts";
import { ApiError, type Context, type JobKind, type Sql, type SqlContext, sql } from "../platform/index.ts";
import type { Delivery } from "./events.ts";
import { subscribersSql } from "./events.ts";

export type EventState = "delivered" | "retrying" | "failed";

/** An event that has been tried, and how its latest attempt went. `subject` is its token-ref or access key. */
export type SentEvent = {
  eventId: string;
  wid: string;
  duid: string;
  eventType: string;
  subject: string | null;
  state: EventState;
  attempts: number;
  statusCode: number | null;
  error: string | null;
  attemptedAt: Date;
};

/** `sealed` is the event's Delivery, bound to its id. */
export type Attempt = SentEvent & { jobId: string; sealed: string; nextAttemptAt: Date | null };

export function subjectOf({ body }: Delivery): string | null {
  const { payload } = JSON.parse(body) as { payload: { "token-ref"?: string; ak?: string } };
  return payload["token-ref"] ?? payload.ak ?? null;
}

/** Writes that log each attempt, and keep each event with its latest. */
export function attemptWrites(attempts: Attempt[]): Record<string, Sql> {
  return {
    tried: sql`
      SELECT "eventId", "jobId", wid, duid, "eventType", subject, sealed, state, attempts, "statusCode", error,
        "attemptedAt", "nextAttemptAt"
      FROM json_to_recordset(${JSON.stringify(attempts)}::json) AS ("eventId" text, "jobId" text, wid text,
        duid text, "eventType" text, subject text, sealed text, state text, attempts int, "statusCode" int, error text,
        "attemptedAt" timestamptz, "nextAttemptAt" timestamptz)`,
    logged: sql`
      INSERT INTO webhook_attempts (wid, event_id, event_type, attempt, outcome, status_code, error, attempted_at, next_attempt_at)
      SELECT wid, "eventId", "eventType", attempts, CASE state WHEN 'delivered' THEN state ELSE 'failed' END, "statusCode",
        error, "attemptedAt", "nextAttemptAt" FROM tried`,
    kept: sql`
      INSERT INTO webhook_events (event_id, job_id, wid, duid, event_type, subject, sealed, state, attempts, status_code,
        error, attempted_at)
      SELECT DISTINCT ON ("eventId") "eventId", "jobId", wid, duid, "eventType", subject, sealed, state, attempts,
        "statusCode", error, "attemptedAt" FROM tried
      ON CONFLICT (event_id) DO UPDATE SET state = excluded.state, attempts = webhook_events.attempts + 1,
        status_code = excluded.status_code, error = excluded.error, attempted_at = excluded.attempted_at`,
  };
}

type Filter = { duid?: string; wid?: string; eventId?: string; subjects?: string[]; state?: EventState };

/** Newest first. */
export async function listEvents(ctx: Context, { subjects, ...columns }: Filter, limit = 50): Promise<SentEvent[]> {
  const rows = await ctx.db.models.webhookEvent.findMany({
    where: { ...columns, subject: subjects && { in: subjects } },
    omit: { sealed: true, jobId: true },
    orderBy: { attemptedAt: "desc" },
    take: limit,
  });
  return rows.map((row) => ({ ...row, state: row.state as EventState }));
}

/** Sends the same bytes again, now. It reuses the event's job, so asking twice at once sends it once. */
export async function resendEvent(ctx: Context, duid: string, wid: string, eventId: string): Promise<void> {
  const event = await ctx.db.models.webhookEvent.findFirst({ where: { eventId, wid, duid } });
  if (!event || !(await ctx.db.models.webhook.findFirst({ where: { wid, duid } })))
    throw new ApiError("NOT001", "This webhook has no such event. Events are kept for 30 days after their last try.");
  const payload = ctx.keyring.open<Delivery>(eventId, event.sealed);
  await enqueueAgain(ctx, { kind: "webhook", lane: wid, payload }, event.jobId);
}

/** `duid` is null for the service's own mail. `failing` counts the jobs that have been tried. */
export type QueueDepth = {
  kind: JobKind;
  duid: string | null;
  bulk: boolean;
  depth: number;
  failing: number;
  oldestAt: Date;
};

/** What is not yet sent, of mail and of webhooks, deepest first. */
export function queueDepths(ctx: Context, duid?: string): Promise<QueueDepth[]> {
  return ctx.db.rows<QueueDepth>(sql`
    SELECT kind, duid, bulk, sum(depth)::int AS depth, sum(failing)::int AS failing, min(oldest) AS "oldestAt" FROM (
      SELECT kind, bulk, depth, failing, oldest,
        coalesce((SELECT duid FROM webhooks WHERE wid = lane), substring(lane FROM '^duid_[0-9a-f]+')) AS duid
      FROM (${queuesSql}) queues) lanes
    WHERE ${duid ?? null}::text IS NULL OR duid = ${duid ?? null}
    GROUP BY kind, duid, bulk ORDER BY depth DESC, kind, duid`);
}

/** Whether the company has a webhook for withdrawals whose last delivery, if it has had one, got through. */
export async function wouldBeTold(ctx: SqlContext, duid: string): Promise<boolean> {
  const working = await ctx.db.rows(sql`
    SELECT 1 AS found FROM unnest(${subscribersSql(sql`${duid}`, "consent.withdrawal")}) AS subscriber (wid)
    WHERE coalesce((SELECT t.outcome = 'delivered' FROM webhook_attempts t
      WHERE t.wid = subscriber.wid ORDER BY t.id DESC LIMIT 1), true)`);
  return working.length > 0;
}
