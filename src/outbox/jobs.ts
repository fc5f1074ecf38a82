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
  /** The token-ref of a request, if the job is pointless once that has ended. */
  about?: string;
  expiresAt?: Date;
};

/** A write that queues the job. It belongs in the statement or transaction that causes the job. */
export function jobWrite(ctx: SqlContext, job: NewJob, when: Sql = sql`true`, id: string = newId("job")): Sql {
  const now = ctx.clock.now();
  return sql`
    INSERT INTO outbox (id, kind, lane, bulk, ir, about, sealed, attempts, run_at, created_at, expires_at)
    SELECT ${id}, ${job.kind}, ${job.lane}, ${job.bulk === true}::boolean, ${job.ir ?? null}, ${job.about ?? null},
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
    INSERT INTO outbox (id, kind, lane, bulk, ir, about, sealed, attempts, run_at, created_at, expires_at)
    SELECT id, kind, lane, bulk IS TRUE, ir, about, sealed, 0, ${now}::timestamptz, ${now}::timestamptz, "expiresAt"
    FROM json_to_recordset(${JSON.stringify(rows)}::json)
      AS (id text, kind text, lane text, bulk boolean, ir text, about text, sealed text, "expiresAt" timestamptz)`);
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

/** Of a held lane, up to `most` bulk jobs that have expired or become moot, and are in no worker's hands. */
export function dropEndedInLane(
  ctx: SqlContext,
  lane: string,
  isMoot: (about: Sql) => Sql,
  most: number,
): Promise<Pick<Job, "id" | "lane" | "bulk" | "sealed">[]> {
  const now = ctx.clock.now();
  return ctx.db.rows(sql`
    DELETE FROM outbox WHERE id = ANY (ARRAY(
      SELECT id FROM outbox o
      WHERE lane = ${lane} AND bulk AND run_at <= ${now} AND (expires_at <= ${now} OR ${isMoot(sql`o.about`)})
      LIMIT ${most}::int FOR UPDATE SKIP LOCKED))
    RETURNING id, lane, bulk, sealed`);
}

export const LEASE_SECONDS = 30;

export type Job = {
  id: string;
  lane: string;
  bulk: boolean;
  ir: string | null;
  sealed: string;
  attempts: number;
  createdAt: Date;
  expiresAt: Date | null;
  /** What it is about has ended. */
  isMoot: boolean;
};

/** `due` is from due.ts. The other parts are more of the same statement, and `after` and `report` may read `claimed`. */
export type Choice = {
  before?: Record<string, Sql>;
  due: Sql;
  after?: Record<string, Sql>;
  report?: Sql;
  isMoot?(about: Sql): Sql;
};

/** `unwanted` are those of `toCheck` that have gone, become moot or been held since they were claimed. */
export type Claimed = { jobs: Job[]; unwanted: string[]; report: unknown };

export async function claimJobs(ctx: SqlContext, choice: Choice, toCheck: string[] = []): Promise<Claimed> {
  const { before, due, after, report = sql`NULL::json` } = choice;
  const isMoot = sql`(${choice.isMoot?.(sql`o.about`) ?? sql`false`}) IS TRUE`;
  const claimed = sql`
    UPDATE outbox o SET run_at = ${addSeconds(ctx.clock.now(), LEASE_SECONDS)} WHERE id = ANY (ARRAY(TABLE due))
    RETURNING id, lane, bulk, ir, sealed, attempts, created_at, expires_at, ${isMoot} AS is_moot`;
  const checked = sql`
    SELECT ${report} AS report, ARRAY(
      SELECT mine FROM unnest(${toCheck}::text[]) mine
      WHERE (SELECT ${isMoot} OR (bulk AND ${isHeldSql(sql`o.lane`)}) FROM outbox o WHERE id = mine) IS NOT FALSE) AS unwanted`;
  const rows = await ctx.db.rows<Job & Omit<Claimed, "jobs">>(
    together(
      { ...before, due, claimed, ...after, checked },
      sql`
        SELECT id, lane, bulk, ir, sealed, attempts, created_at AS "createdAt", expires_at AS "expiresAt",
          is_moot AS "isMoot", report, unwanted
        FROM checked LEFT JOIN claimed ON true ORDER BY created_at`,
    ),
  );
  return { jobs: rows.filter(({ id }) => id !== null), unwanted: rows[0]?.unwanted ?? [], report: rows[0]?.report };
}

export async function renewLeases(ctx: SqlContext, ids: string[]): Promise<void> {
  await ctx.db.rows(sql`
    UPDATE outbox SET run_at = ${addSeconds(ctx.clock.now(), LEASE_SECONDS)}
    WHERE id = ANY (ARRAY(${lockedInOrder(sql`id = ANY (${ids}::text[])`)}))`);
}

/** For jobs that were claimed and not started. They keep their places in their queues. */
export async function handBack(ctx: SqlContext, ids: string[]): Promise<void> {
  await ctx.db.rows(sql`
    UPDATE outbox SET run_at = least(created_at, ${ctx.clock.now()})
    WHERE id = ANY (ARRAY(${lockedInOrder(sql`id = ANY (${ids}::text[])`)}))`);
}

/** One statement removes the jobs that are over, sets the others' next try, and makes the handler's own `writes`. */
export async function settleJobs(
  ctx: SqlContext,
  jobs: { id: string; retryAt?: Date; setAside?: boolean }[],
  writes: Record<string, Sql | undefined>,
): Promise<void> {
  const retries = Object.fromEntries(jobs.flatMap(({ id, retryAt }) => (retryAt ? [[id, retryAt]] : [])));
  const aside = jobs.flatMap(({ id, setAside }) => (setAside ? [id] : []));
  const locked = sql`
    SELECT id, (${JSON.stringify(retries)}::jsonb ->> id)::timestamptz AS retry_at
    FROM (${lockedInOrder(sql`id = ANY (${pluck(jobs, "id")}::text[])`)}) job`;
  await ctx.db.rows(
    together({
      locked,
      finished: sql`DELETE FROM outbox WHERE id = ANY (ARRAY(SELECT id FROM locked WHERE retry_at IS NULL))`,
      retried: sql`
        UPDATE outbox o SET run_at = (SELECT retry_at FROM locked WHERE id = o.id), attempts = attempts + 1,
          set_aside = id = ANY (${aside}::text[])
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
  const groups = await ctx.db.rows<{ kind: JobKind; depth: number; oldest: Date | null }>(sql`
    SELECT kind, count(*)::int AS depth, min(created_at) FILTER (WHERE NOT bulk AND NOT set_aside) AS oldest
    FROM outbox GROUP BY kind`);
  const now = ctx.clock.now();
  for (const kind of ["mail", "webhook"] satisfies JobKind[]) {
    const group = groups.find((each) => each.kind === kind);
    ctx.metrics.outboxDepth.set({ kind }, group?.depth ?? 0);
    // The others are meant to wait. Every campaign, and every mistyped domain, would otherwise raise the alert.
    ctx.metrics.outboxAge.set({ kind }, (now.getTime() - (group?.oldest ?? now).getTime()) / 1000);
  }
}
