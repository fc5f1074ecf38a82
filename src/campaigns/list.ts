import { empty, join, type Page, type PageRequest, pageOf, type Sql, type SqlContext, sql } from "../platform/index.ts";
import { type Method, type Reason, reasons, type State, type Status } from "../reidentification/states.ts";
import { amongOpenSql, isOverdueSql } from "../reidentification/states-sql.ts";
import { type StatusRow, type Summary, settle, statusColumns, summaryOf } from "../reidentification/status.ts";

/** Without `duid`, every company's. */
export type RequestFilter = {
  duid?: string;
  campaign?: string;
  status?: Status;
  reason?: Reason;
  mpxn?: string;
  /** Not in the index, so give it with a span of time. */
  method?: Method;
  createdFrom?: Date;
  createdBefore?: Date;
};

function when(value: unknown, condition: Sql): Sql {
  return value === undefined ? empty : sql`AND ${condition}`;
}

/**
 * The index holds each company's requests by state, newest first within each. So one page is read from each state that
 * is wanted, and the newest of those are kept: a rare state costs no more than a common one.
 */
function pageSql(filter: RequestFilter, { limit, after }: PageRequest, now: Date): Sql {
  const { duid, campaign, mpxn, method, createdFrom, createdBefore } = filter;
  const wants = ({ status, reason }: State): boolean =>
    (filter.status ?? status) === status && (filter.reason ?? reason) === reason;
  const newestIn = (state: Sql): Sql => sql`(
    SELECT r.token_ref, r.created_at FROM ${mpxn === undefined ? sql`reidentifications` : sql`at_meter`} r
    WHERE r.duid = d.duid AND ${state}
      ${when(campaign, sql`r.campaign = ${campaign}`)}
      ${when(method, sql`r.method = ${method}`)}
      AND r.created_at >= ${createdFrom ?? "-infinity"}::timestamptz
      AND r.created_at < ${createdBefore ?? "infinity"}::timestamptz
      ${when(after, sql`(r.created_at, r.token_ref) < (${new Date(after?.position ?? 0)}::timestamptz, ${after?.id})`)}
    ORDER BY r.reason DESC, r.created_at DESC, r.token_ref DESC LIMIT ${limit + 1}::int)`;
  const withoutReason = (state: State, stored: Sql): Sql =>
    newestIn(sql`${wants(state)}::boolean AND r.reason IS NULL AND ${stored}`);
  const wantedReasons = reasons.filter((reason) => wants({ status: "expired", reason }));
  const states = [
    withoutReason({ status: "pending", reason: null }, amongOpenSql(now)),
    withoutReason({ status: "expired", reason: "timed-out" }, isOverdueSql(now)),
    withoutReason({ status: "confirmed", reason: null }, sql`r.status = 'confirmed'`),
    sql`SELECT ended.token_ref, ended.created_at FROM unnest(${wantedReasons}::text[]) AS wanted,
      LATERAL ${newestIn(sql`r.status = 'expired' AND r.reason = wanted`)} ended`,
  ];
  const atMeter = sql`WITH at_meter AS MATERIALIZED (
    SELECT token_ref, duid, campaign, method, status, reason, created_at, expires_at FROM reidentifications WHERE mpxn = ${mpxn})`;
  return sql`
    ${mpxn === undefined ? empty : atMeter}
    SELECT ${statusColumns} FROM reidentifications r WHERE r.token_ref = ANY (ARRAY(
      SELECT found.token_ref FROM data_users d, LATERAL (${join(states, " UNION ALL ")}) found
      WHERE true ${when(duid, sql`d.duid = ${duid}`)}
      ORDER BY found.created_at DESC, found.token_ref DESC LIMIT ${limit + 1}::int))
    ORDER BY r.created_at DESC, r.token_ref DESC`;
}

/** Newest first. */
export async function listRequests(ctx: SqlContext, filter: RequestFilter, page: PageRequest): Promise<Page<Summary>> {
  const now = ctx.clock.now();
  const statement = pageSql(filter, page, now);
  let rows = await ctx.db.rows<StatusRow>(statement);
  if (await settle(ctx, rows, now)) rows = await ctx.db.rows<StatusRow>(statement);
  const summaries = rows.map((row) => summaryOf(ctx, row, now));
  return pageOf(summaries, page, (row) => ({ position: row.createdAt.getTime(), id: row.tokenRef }));
}
