// Today's figures. A start and a confirmation do nothing for them: a chore adds up what has happened since it last ran,
// and a reader adds the last minute or so itself.
import { addSeconds, type Context, DAY, inTransaction, MINUTE, type Sql, sql } from "../platform/index.ts";
import { type Method, type Reason, reasons } from "../reidentification/states.ts";

/** Today looks back a week at most. */
export const COUNTED_SECONDS = 8 * DAY;

export type Outcome = "started" | "confirmed" | Reason;
export type Count = { hour: Date; duid: string; method: Method; outcome: Outcome; count: number };

/** Longer than any transaction, so that nothing is committed with a time that has already been counted. */
const SETTLING_SECONDS = 30;
/** Bounds one statement when there is much to catch up on. */
const SLICE_SECONDS = 2 * MINUTE;

const ENDINGS = ["confirmed", ...reasons].map((ending) => `reidentification.${ending}`);

/** A row for each start and ending in a span of time, under the hour in which its request began. */
function happenings(from: Sql, to: Sql): Sql {
  return sql`
    SELECT date_trunc('hour', created_at) AS hour, duid, method, 'started' AS outcome
    FROM reidentifications WHERE created_at >= ${from} AND created_at < ${to}
    UNION ALL
    SELECT date_trunc('hour', r.created_at), r.duid, r.method, split_part(a.action, '.', 2)
    FROM audit_events a, LATERAL (SELECT created_at, duid, method FROM reidentifications WHERE token_ref = a.subject LIMIT 1) r
    WHERE a.at >= ${from} AND a.at < ${to} AND a.action = ANY (${ENDINGS}::text[])`;
}

/** True if there is more to count. An instance that finds another at work leaves it to them. */
async function countSlice(ctx: Context): Promise<boolean> {
  const settled = addSeconds(ctx.clock.now(), -SETTLING_SECONDS);
  // Every start and ending is in the audit trail, so a span with no event can be stepped over.
  const [progress] = await ctx.db.rows<{ from: Date; next: Date | null }>(sql`
    SELECT counted_to AS "from", (SELECT min(at) FROM audit_events WHERE at >= counted_to) AS next
    FROM request_counts_progress FOR UPDATE SKIP LOCKED`);
  if (!progress || progress.from >= settled) return false;
  const end = addSeconds(progress.next ?? settled, SLICE_SECONDS);
  const to = end < settled ? end : settled;
  await ctx.db.rows(sql`
    WITH moved AS (UPDATE request_counts_progress SET counted_to = ${to})
    INSERT INTO request_counts AS c (hour, duid, method, outcome, count)
    SELECT hour, duid, method, outcome, count(*)
    FROM (${happenings(sql`${progress.from}::timestamptz`, sql`${to}::timestamptz`)}) h GROUP BY 1, 2, 3, 4
    ON CONFLICT (hour, duid, method, outcome) DO UPDATE SET count = c.count + excluded.count`);
  return to < settled;
}

export async function rollUpCounts(ctx: Context): Promise<void> {
  const oldest = addSeconds(ctx.clock.now(), -COUNTED_SECONDS);
  await ctx.db.models.requestCountProgress.createMany({ data: [{ id: 1, countedTo: oldest }], skipDuplicates: true });
  while (await inTransaction(ctx, countSlice));
  await ctx.db.models.requestCount.deleteMany({ where: { hour: { lt: oldest } } });
}

/** The counts of the requests begun from a whole hour on. One statement, so the two parts neither overlap nor leave a gap. */
export function countsSince(ctx: Context, hour: Date, duid: string | null): Promise<Count[]> {
  const countedTo = sql`greatest((SELECT counted_to FROM request_counts_progress), ${hour}::timestamptz)`;
  return ctx.db.rows<Count>(sql`
    SELECT hour, duid, method, outcome, sum(count)::int AS count FROM (
      SELECT hour, duid, method, outcome, count FROM request_counts WHERE hour >= ${hour}
      UNION ALL
      SELECT hour, duid, method, outcome, 1
      FROM (${happenings(countedTo, sql`'infinity'::timestamptz`)}) h WHERE hour >= ${hour}
    ) c WHERE ${duid}::text IS NULL OR duid = ${duid} GROUP BY 1, 2, 3, 4`);
}
