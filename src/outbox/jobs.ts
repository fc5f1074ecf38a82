import { addSeconds } from "../platform/clock.ts";
import type { Context, JobKind, SqlContext } from "../platform/context.ts";
import { type Sql, sql, together } from "../platform/database.ts";
import { newId } from "../platform/ids.ts";
import { pluck } from "../platform/lists.ts";
import { isHeldSql } from "./holds.ts";

export type NewJob = {
  kind: JobKind;
  payload: unknown;
  /** Whose it is: a company's mail, or one webhook. Lanes take turns, so a full or stuck one holds up no other. */
  lane: string;
  /** Nobody is waiting for it, so it queues apart from the jobs that someone is waiting for. */
  bulk?: boolean;
  /** The record whose erasure takes this job with it. */
  ir?: string;
  expiresAt?: Date;
};

/** A write that queues the job. It belongs in the statement or transaction that causes the job. */
export function jobWrite(ctx: SqlContext, job: NewJob, when: Sql = sql`true`, id: string = newId("job")): Sql {
  const now = ctx.clock.now();
  return sql`
    INSERT INTO outbox (id, kind, lane, bulk, ir, sealed, attempts, run_at, created_at, expires_at)
    SELECT ${id}, ${job.kind}, ${job.lane}, ${job.bulk === true}::boolean, ${job.ir ?? null},
      ${ctx.keyring.seal(id, job.payload)}, 0, ${now}::timestamptz, ${now}::timestamptz, ${job.expiresAt ?? null}::timestamptz
    WHERE ${when}`;
}

/** Call once the write has run. */
export function wakeAfterCommit(ctx: SqlContext, kind: JobKind): void {
  ctx.db.afterCommit(() => ctx.wake(kind));
}

export async function enqueue(ctx: SqlContext, job: NewJob): Promise<void> {
  await ctx.db.rows(jobWrite(ctx, job));
  wakeAfterCommit(ctx, job.kind);
}

/** Queues a job under an id that it had before. If it is still queued it is made due, unless it is about to be sent. */
export async function enqueueAgain(ctx: SqlContext, job: NewJob, id: string): Promise<void> {
  await ctx.db.rows(sql`
    ${jobWrite(ctx, job, undefined, id)}
    ON CONFLICT (id) DO UPDATE SET run_at = excluded.run_at, bulk = false
    WHERE outbox.run_at > ${addSeconds(ctx.clock.now(), LEASE_SECONDS)}`);
  wakeAfterCommit(ctx, job.kind);
}

/** One statement for any number of jobs. */
export async function enqueueAll(ctx: SqlContext, jobs: NewJob[]): Promise<void> {
  if (jobs.length === 0) return;
  const now = ctx.clock.now();
  const rows = jobs.map(({ payload, ...columns }) => {
    const id = newId("job");
    return { ...columns, id, sealed: ctx.keyring.seal(id, payload) };
  });
  await ctx.db.rows(sql`
    INSERT INTO outbox (id, kind, lane, bulk, ir, sealed, attempts, run_at, created_at, expires_at)
    SELECT id, kind, lane, bulk IS TRUE, ir, sealed, 0, ${now}::timestamptz, ${now}::timestamptz, "expiresAt"
    FROM json_to_recordset(${JSON.stringify(rows)}::json)
      AS (id text, kind text, lane text, bulk boolean, ir text, sealed text, "expiresAt" timestamptz)`);
  for (const kind of new Set(pluck(jobs, "kind"))) wakeAfterCommit(ctx, kind);
}

/** The ids of these jobs. Whoever changes several locks them in order, so that two such changes cannot deadlock. */
function lockedInOrder(where: Sql): Sql {
  return sql`SELECT id FROM outbox WHERE ${where} ORDER BY id FOR UPDATE`;
}

async function drop(ctx: SqlContext, where: Sql): Promise<string[]> {
  const rows = await ctx.db.rows<{ id: string }>(sql`
    DELETE FROM outbox WHERE id = ANY (ARRAY(${lockedInOrder(where)})) RETURNING id`);
  return pluck(rows, "id");
}

/** False if it had already gone. */
export async function dropJob(ctx: SqlContext, id: string): Promise<boolean> {
  return (await drop(ctx, sql`id = ${id}`)).length > 0;
}

export function dropJobsOfRecord(ctx: SqlContext, ir: string): Promise<string[]> {
  return drop(ctx, sql`ir = ${ir}`);
}

export function dropJobsInLane(ctx: SqlContext, lane: string): Promise<string[]> {
  return drop(ctx, sql`lane = ${lane}`);
}

export const LEASE_SECONDS = 30;

export type Job = {
  id: string;
  lane: string;
  bulk: boolean;
  ir: string | null;
  sealed: string;
  attempts: number;
  expiresAt: Date | null;
};

/**
 * How many jobs one instance may hold. Each lane has two queues, its bulk jobs and the rest. Busy queues share `inAll`
 * equally, but each may always have one job in hand, so no number of stuck queues leaves another without a place.
 */
export type Shares = { perQueue: number; inAll: number };

/**
 * Tops up each queue's share from its oldest due jobs. The work follows the number of lanes, not of jobs: it steps from
 * lane to lane along the index. A lane holds one kind, and naming that would tempt the planner to the index by time.
 */
export function claimJobs(ctx: SqlContext, kind: JobKind, shares: Shares, held: Job[]): Promise<Job[]> {
  const now = ctx.clock.now();
  const leaseEnd = addSeconds(now, LEASE_SECONDS);
  const counts: Record<string, number> = {};
  for (const queue of held.map(({ lane, bulk }) => `${lane} ${bulk}`)) counts[queue] = (counts[queue] ?? 0) + 1;
  const room = sql`greatest(0, (SELECT size FROM share) - coalesce((SELECT (held ->> (q.lane || ' ' || q.bulk))::int FROM share), 0))`;
  return ctx.db.rows<Job>(sql`
    WITH RECURSIVE lanes AS (
      (SELECT lane, kind FROM outbox ORDER BY lane LIMIT 1)
      UNION ALL
      SELECT next.lane, next.kind
      FROM lanes, LATERAL (SELECT lane, kind FROM outbox WHERE lane > lanes.lane ORDER BY lane LIMIT 1) next
    ), queues AS (
      SELECT l.lane, b.bulk FROM lanes l, (VALUES (false), (true)) b (bulk)
      WHERE l.kind = ${kind} AND NOT (b.bulk AND ${isHeldSql(sql`l.lane`)})
        AND (SELECT run_at FROM outbox WHERE lane = l.lane AND bulk = b.bulk ORDER BY run_at LIMIT 1) <= ${leaseEnd}
    ), share AS (
      SELECT greatest(1, least(${shares.perQueue}::int, ${shares.inAll}::int / greatest(1, count(*)))) AS size,
        ${JSON.stringify(counts)}::jsonb AS held
      FROM queues
    ), due AS (
      SELECT job.id FROM queues q, LATERAL (
        SELECT id FROM outbox WHERE lane = q.lane AND bulk = q.bulk AND run_at <= ${now}
        ORDER BY run_at LIMIT ${room} FOR UPDATE SKIP LOCKED) job
    ), claimed AS (
      UPDATE outbox SET run_at = ${leaseEnd} WHERE id = ANY (ARRAY(TABLE due))
      RETURNING id, lane, bulk, ir, sealed, attempts, expires_at, created_at
    )
    SELECT id, lane, bulk, ir, sealed, attempts, expires_at AS "expiresAt" FROM claimed ORDER BY created_at`);
}

/**
 * Makes jobs in hand due this long from now: to renew their leases, or to hand them back. Gives those that may still
 * start: the others have gone, or their lane has been held since they were claimed.
 */
export async function postponeJobs(ctx: SqlContext, ids: string[], seconds: number): Promise<Set<string>> {
  const rows = await ctx.db.rows<{ id: string; isHeld: boolean }>(sql`
    UPDATE outbox SET run_at = ${addSeconds(ctx.clock.now(), seconds)}
    WHERE id = ANY (ARRAY(${lockedInOrder(sql`id = ANY (${ids}::text[])`)}))
    RETURNING id, bulk AND ${isHeldSql(sql`outbox.lane`)} AS "isHeld"`);
  return new Set(rows.flatMap(({ id, isHeld }) => (isHeld ? [] : [id])));
}

/** One statement removes the jobs that are over, sets the others' next try, and makes the handler's own `writes`. */
export async function settleJobs(
  ctx: SqlContext,
  jobs: { id: string; retryAt?: Date }[],
  writes: Record<string, Sql | undefined>,
): Promise<void> {
  const retries = Object.fromEntries(jobs.flatMap(({ id, retryAt }) => (retryAt ? [[id, retryAt]] : [])));
  const locked = sql`
    SELECT id, (${JSON.stringify(retries)}::jsonb ->> id)::timestamptz AS retry_at
    FROM (${lockedInOrder(sql`id = ANY (${pluck(jobs, "id")}::text[])`)}) job`;
  await ctx.db.rows(
    together({
      locked,
      finished: sql`DELETE FROM outbox WHERE id = ANY (ARRAY(SELECT id FROM locked WHERE retry_at IS NULL))`,
      retried: sql`
        UPDATE outbox o SET run_at = (SELECT retry_at FROM locked WHERE id = o.id), attempts = attempts + 1
        WHERE id = ANY (ARRAY(SELECT id FROM locked WHERE retry_at IS NOT NULL))`,
      ...writes,
    }),
  );
}

/** An SQL expression for how often a job has been tried, or NULL once it has gone. */
export function attemptsSql(id: Sql): Sql {
  return sql`(SELECT o.attempts FROM outbox o WHERE o.id = ${id})`;
}

/** A row for each queue. `failing` counts the jobs that have been tried. */
export const queuesSql: Sql = sql`
  SELECT kind, lane, bulk, count(*) AS depth, count(*) FILTER (WHERE attempts > 0) AS failing, min(created_at) AS oldest
  FROM outbox GROUP BY kind, lane, bulk`;

export async function measureOutbox(ctx: Context): Promise<void> {
  const groups = await ctx.db.models.job.groupBy({ by: ["kind", "bulk"], _count: true, _min: { createdAt: true } });
  const now = ctx.clock.now();
  for (const kind of ["mail", "webhook"] satisfies JobKind[]) {
    const [awaited, bulk] = [false, true].map((is) => groups.find((group) => group.kind === kind && group.bulk === is));
    ctx.metrics.outboxDepth.set({ kind }, (awaited?._count ?? 0) + (bulk?._count ?? 0));
    // Bulk jobs are meant to wait, and every campaign would otherwise raise the alert.
    ctx.metrics.outboxAge.set({ kind }, (now.getTime() - (awaited?._min.createdAt ?? now).getTime()) / 1000);
  }
}
