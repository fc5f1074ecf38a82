import { addSeconds } from "../platform/clock.ts";
import type { JobKind, SqlContext } from "../platform/context.ts";
import { type Sql, sql, together } from "../platform/database.ts";
import { lockedInOrder } from "./jobs.ts";

export const LEASE_SECONDS = 30;

export type Job = {
  id: string;
  /** Null on mail that release 0.1.0 queued, which is all one lane. */
  lane: string | null;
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

export function queueOf({ lane, bulk }: Pick<Job, "lane" | "bulk">): string {
  return `${lane ?? ""} ${bulk}`;
}

/**
 * Tops up each queue's share from its oldest due jobs. The work follows the number of lanes, not of jobs: it steps from
 * lane to lane along the index. A lane holds one kind, and naming that would tempt the planner to the index by time.
 */
export function claimJobs(ctx: SqlContext, kind: JobKind, shares: Shares, held: Job[]): Promise<Job[]> {
  const now = ctx.clock.now();
  const leaseEnd = addSeconds(now, LEASE_SECONDS);
  const counts: Record<string, number> = {};
  for (const queue of held.map(queueOf)) counts[queue] = (counts[queue] ?? 0) + 1;
  const room = (queue: Sql): Sql =>
    sql`greatest(0, (SELECT size FROM share) - coalesce((SELECT (held ->> (${queue}))::int FROM share), 0))`;
  return ctx.db.rows<Job>(sql`
    WITH RECURSIVE lanes AS (
      (SELECT lane, kind FROM outbox WHERE lane IS NOT NULL ORDER BY lane LIMIT 1)
      UNION ALL
      SELECT next.* FROM lanes, LATERAL (SELECT lane, kind FROM outbox WHERE lane > lanes.lane ORDER BY lane LIMIT 1) next
    ), queues AS (
      SELECT l.lane, b.bulk FROM lanes l, (VALUES (false), (true)) b (bulk)
      WHERE l.kind = ${kind}
        AND (SELECT run_at FROM outbox WHERE lane = l.lane AND bulk = b.bulk ORDER BY run_at LIMIT 1) <= ${leaseEnd}
    ), share AS (
      SELECT greatest(1, least(${shares.perQueue}::int, ${shares.inAll}::int / greatest(1, count(*)))) AS size,
        ${JSON.stringify(counts)}::jsonb AS held
      FROM queues
    ), due AS (
      SELECT job.id FROM queues q, LATERAL (
        SELECT id FROM outbox WHERE lane = q.lane AND bulk = q.bulk AND run_at <= ${now}
        ORDER BY run_at LIMIT ${room(sql`q.lane || ' ' || q.bulk`)} FOR UPDATE SKIP LOCKED) job
    ), laneless AS (
      SELECT id FROM outbox WHERE ${kind === "mail"}::boolean AND lane IS NULL AND NOT bulk AND run_at <= ${now}
      ORDER BY lane, bulk, run_at LIMIT ${room(sql`${queueOf({ lane: null, bulk: false })}::text`)} FOR UPDATE SKIP LOCKED
    ), claimed AS (
      UPDATE outbox SET run_at = ${leaseEnd} WHERE id = ANY (ARRAY(TABLE due UNION ALL TABLE laneless)) RETURNING *
    )
    SELECT id, lane, bulk, ir, sealed, attempts, expires_at AS "expiresAt" FROM claimed ORDER BY created_at`);
}

/** Makes held jobs due this long from now: to renew their leases, or to hand them back. Gives those that still exist. */
export async function postponeJobs(ctx: SqlContext, ids: string[], seconds: number): Promise<Set<string>> {
  const rows = await ctx.db.rows<{ id: string }>(sql`
    UPDATE outbox SET run_at = ${addSeconds(ctx.clock.now(), seconds)}
    WHERE id = ANY (ARRAY(${lockedInOrder(sql`id = ANY (${ids}::text[])`)})) RETURNING id`);
  return new Set(rows.map((row) => row.id));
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
    FROM (${lockedInOrder(sql`id = ANY (${jobs.map(({ id }) => id)}::text[])`)}) job`;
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
