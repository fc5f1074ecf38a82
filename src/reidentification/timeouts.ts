import { enqueueAll, type NewJob } from "../outbox/jobs.ts";
import { audit, pluck, type SqlContext, sql } from "../platform/index.ts";
import { eventJob } from "../webhooks/events.ts";
import { isOverdueSql } from "./states-sql.ts";
import { markTimedOut } from "./store.ts";
import { eventPayload, noteEnding } from "./transitions.ts";

const BATCH = 200;

/**
 * A chore. Storing a time-out and queueing its event are one transaction, so the event is sent once however many
 * instances run this. Companies take a batch each in turn, so that one's campaign does not delay another's event.
 */
export async function recordTimeouts(ctx: SqlContext): Promise<void> {
  const companies = await ctx.db.rows<{ duid: string }>(sql`
    SELECT d.duid FROM data_users d, LATERAL (
      SELECT FROM reidentifications r
      WHERE r.duid = d.duid AND r.reason IS NULL AND ${isOverdueSql(ctx.clock.now())} ORDER BY r.expires_at LIMIT 1) overdue`);
  // An array's iterator also visits what is pushed meanwhile.
  for (const company of companies) if (await recordBatch(ctx, company.duid)) companies.push(company);
}

/** True if there may be more. A row that a customer's submit holds is left for the next run. */
function recordBatch(outer: SqlContext, duid: string): Promise<boolean> {
  return outer.db.sqlTransaction(async (db) => {
    const ctx = { ...outer, db };
    const rows = await markTimedOut(ctx, duid, BATCH);
    const subjects = pluck(rows, "tokenRef");
    await audit(ctx, "service", "reidentification.timed-out", ...subjects);
    for (const row of rows) noteEnding(ctx, row, "timed-out");
    const jobsFor = (row: (typeof rows)[number]): NewJob[] =>
      row.wids.map((wid) =>
        eventJob(ctx, wid, "reidentification.expired", { ...eventPayload(ctx, row), reason: "timed-out" }),
      );
    await enqueueAll(ctx, rows.flatMap(jobsFor));
    return rows.length === BATCH;
  });
}
