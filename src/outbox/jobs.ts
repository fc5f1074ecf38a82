import { addSeconds } from "../platform/clock.ts";
import type { Context, JobKind, SqlContext } from "../platform/context.ts";
import { empty, type Sql, sql } from "../platform/database.ts";
import { newId } from "../platform/ids.ts";

export const LEASE_SECONDS = 30;

export type NewJob = {
  kind: JobKind;
  payload: unknown;
  /** Jobs in one lane share a small number of workers, so that a stuck lane holds up no other. */
  lane: string;
  /** Nobody is waiting for it, so it gives way to the jobs that someone is waiting for. */
  bulk?: boolean;
  /** The record whose erasure takes this job with it. */
  ir?: string;
  expiresAt?: Date;
};

export type Job = { id: string; lane: string | null; sealed: string; attempts: number; expiresAt: Date | null };

/** A write that queues the job. It belongs in the statement or transaction that causes the job. */
export function jobWrite(ctx: SqlContext, job: NewJob, when: Sql = sql`true`, id: string = newId("job")): Sql {
  const now = ctx.clock.now();
  return sql`
    INSERT INTO outbox (id, kind, lane, ir, sealed, attempts, run_at, created_at, expires_at)
    SELECT ${id}, ${job.kind}, ${job.lane ?? null}, ${job.ir ?? null}, ${ctx.keyring.seal(id, job.payload)}, 0,
      ${now}::timestamptz, ${now}::timestamptz, ${job.expiresAt ?? null}::timestamptz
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

export type LaneLimit = { perLane: number; fullLanes: string[] };

export function claimJobs(ctx: SqlContext, kind: JobKind, most: number, lanes?: LaneLimit): Promise<Job[]> {
  const now = ctx.clock.now();
  const due = sql`
    SELECT id, lane, run_at FROM outbox
    WHERE kind = ${kind} AND run_at <= ${now} ${lanes ? sql`AND lane <> ALL (${lanes.fullLanes}::text[])` : empty}
    ORDER BY run_at LIMIT ${most} FOR UPDATE SKIP LOCKED`;
  const chosen = lanes
    ? sql`SELECT id FROM (SELECT id, row_number() OVER (PARTITION BY lane ORDER BY run_at) AS place FROM due) ranked
          WHERE place <= ${lanes.perLane}`
    : sql`SELECT id FROM due`;
  return ctx.db.rows<Job>(sql`
    WITH due AS MATERIALIZED (${due})
    UPDATE outbox SET run_at = ${addSeconds(now, LEASE_SECONDS)} WHERE id = ANY (ARRAY(${chosen}))
    RETURNING id, lane, sealed, attempts, expires_at AS "expiresAt"`);
}

/** Whoever changes several jobs locks them in order of id, so that two such changes cannot deadlock. */
function lockedInOrder(where: Sql): Sql {
  return sql`id = ANY (ARRAY(SELECT id FROM outbox WHERE ${where} ORDER BY id FOR UPDATE))`;
}

async function remove(ctx: SqlContext, where: Sql): Promise<string[]> {
  const rows = await ctx.db.rows<{ id: string }>(sql`DELETE FROM outbox WHERE ${lockedInOrder(where)} RETURNING id`);
  return rows.map((row) => row.id);
}

export function finishJobs(ctx: SqlContext, ids: string[]): Promise<string[]> {
  return remove(ctx, sql`id = ANY (${ids}::text[])`);
}

export function dropJobsOfRecord(ctx: SqlContext, ir: string): Promise<string[]> {
  return remove(ctx, sql`ir = ${ir}`);
}

export function dropJobsInLane(ctx: SqlContext, lane: string): Promise<string[]> {
  return remove(ctx, sql`lane = ${lane}`);
}

export async function postponeJobs(ctx: SqlContext, ids: string[], seconds: number, failures: 0 | 1): Promise<void> {
  await ctx.db.rows(sql`
    UPDATE outbox SET run_at = ${addSeconds(ctx.clock.now(), seconds)}, attempts = attempts + ${failures}
    WHERE ${lockedInOrder(sql`id = ANY (${ids}::text[])`)}`);
}

export async function measureOutbox(ctx: Context): Promise<void> {
  const groups = await ctx.db.models.job.groupBy({ by: ["kind"], _count: true, _min: { createdAt: true } });
  const now = ctx.clock.now();
  for (const kind of ["mail", "webhook"] satisfies JobKind[]) {
    const group = groups.find((candidate) => candidate.kind === kind);
    ctx.metrics.outboxDepth.set({ kind }, group?._count ?? 0);
    ctx.metrics.outboxAge.set({ kind }, (now.getTime() - (group?._min.createdAt ?? now).getTime()) / 1000);
  }
}
