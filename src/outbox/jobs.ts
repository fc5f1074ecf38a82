import type { Context, JobKind, SqlContext } from "../platform/context.ts";
import { type Sql, sql } from "../platform/database.ts";
import { newId } from "../platform/ids.ts";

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
  for (const kind of new Set(jobs.map((job) => job.kind))) wakeAfterCommit(ctx, kind);
}

/** The ids of these jobs. Whoever changes several locks them in order, so that two such changes cannot deadlock. */
export function lockedInOrder(where: Sql): Sql {
  return sql`SELECT id FROM outbox WHERE ${where} ORDER BY id FOR UPDATE`;
}

async function drop(ctx: SqlContext, where: Sql): Promise<string[]> {
  const rows = await ctx.db.rows<{ id: string }>(sql`
    DELETE FROM outbox WHERE id = ANY (ARRAY(${lockedInOrder(where)})) RETURNING id`);
  return rows.map((row) => row.id);
}

export function dropJobsOfRecord(ctx: SqlContext, ir: string): Promise<string[]> {
  return drop(ctx, sql`ir = ${ir}`);
}

export function dropJobsInLane(ctx: SqlContext, lane: string): Promise<string[]> {
  return drop(ctx, sql`lane = ${lane}`);
}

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
