// Which jobs to claim. Each lane has two queues, its bulk jobs and the rest. Both ways give ids, and lock those rows.
import { addSeconds } from "../platform/clock.ts";
import type { JobKind } from "../platform/context.ts";
import { type Sql, sql } from "../platform/database.ts";
import { isHeldSql } from "./holds.ts";
import { type Job, LEASE_SECONDS } from "./jobs.ts";

/** `only` is a condition on the queue `q`, which has `lane` and `bulk`. */
export type Scope = { kind: JobKind; only?: Sql };

/**
 * The queues with a job that is due by then. The work follows the number of lanes, not of jobs: it steps from lane to
 * lane along the index. A lane holds one kind, and naming that would tempt the planner to the index by time.
 */
function queuesDueBy(time: Date, { kind, only = sql`true` }: Scope): Sql {
  return sql`
    WITH RECURSIVE lanes AS (
      (SELECT lane, kind FROM outbox ORDER BY lane LIMIT 1)
      UNION ALL
      SELECT next.lane, next.kind
      FROM lanes, LATERAL (SELECT lane, kind FROM outbox WHERE lane > lanes.lane ORDER BY lane LIMIT 1) next
    )
    SELECT lane, bulk FROM (SELECT lane, kind, bulk FROM lanes, (VALUES (false), (true)) b (bulk)) q
    WHERE q.kind = ${kind} AND ${only} AND NOT (q.bulk AND ${isHeldSql(sql`q.lane`)})
      AND (SELECT run_at FROM outbox WHERE lane = q.lane AND bulk = q.bulk ORDER BY run_at LIMIT 1) <= ${time}`;
}

/**
 * How many jobs one instance may hold. Busy queues share `inAll` equally, but each may always have one job in hand, so
 * no number of stuck queues leaves another without a place.
 */
export type Shares = { perQueue: number; inAll: number };

/** Tops up each queue's share from its oldest due jobs. */
export function byShares(now: Date, scope: Scope, shares: Shares, held: Job[]): Sql {
  const counts: Record<string, number> = {};
  for (const queue of held.map(({ lane, bulk }) => `${lane} ${bulk}`)) counts[queue] = (counts[queue] ?? 0) + 1;
  const room = sql`greatest(0, (SELECT size FROM share) - coalesce((SELECT (held ->> (q.lane || ' ' || q.bulk))::int FROM share), 0))`;
  return sql`
    WITH queues AS (${queuesDueBy(addSeconds(now, LEASE_SECONDS), scope)}), share AS (
      SELECT greatest(1, least(${shares.perQueue}::int, ${shares.inAll}::int / greatest(1, count(*)))) AS size,
        ${JSON.stringify(counts)}::jsonb AS held
      FROM queues
    )
    SELECT job.id FROM queues q, LATERAL (
      SELECT id FROM outbox WHERE lane = q.lane AND bulk = q.bulk AND run_at <= ${now}
      ORDER BY run_at LIMIT ${room} FOR UPDATE SKIP LOCKED) job`;
}

/** The lane that went last, of each sort. */
export type Cursor = { awaited: string; bulk: string; isBulksTurn: boolean };

/** `only` is as in a Scope. `newerThan` may be NULL. */
export type Ration = { most: Sql; only: Sql; newerThan?: Sql };

/** The next few of all queues, by the rules of turns.ts. */
export function firstInLine(now: Date, scope: Scope, cursor: Cursor, { most, only, newerThan }: Ration): Sql {
  const since = sql`coalesce(${newerThan ?? sql`NULL`}::timestamptz, '-infinity')`;
  const hasAwaited = sql`q.lane IN (SELECT lane FROM queues WHERE NOT bulk)`;
  return sql`
    WITH queues AS (${queuesDueBy(now, scope)})
    SELECT job.id FROM queues q, LATERAL (
      SELECT id, row_number() OVER (ORDER BY run_at) AS nth FROM (
        SELECT id, run_at FROM outbox
        WHERE lane = q.lane AND bulk = q.bulk AND run_at <= ${now} AND run_at > ${since} AND created_at > ${since}
        ORDER BY run_at LIMIT ${most} FOR UPDATE SKIP LOCKED) head) job
    WHERE ${only}
    ORDER BY CASE WHEN NOT q.bulk THEN 1 WHEN ${cursor.isBulksTurn}::boolean AND nth = 1 AND NOT ${hasAwaited} THEN 0 ELSE 2 END,
      nth, q.lane <= CASE WHEN q.bulk THEN ${cursor.bulk} ELSE ${cursor.awaited} END, q.lane
    LIMIT ${most}`;
}
