// `stateAt` in SQL. A test checks that the two agree. It stands apart because routes load states.ts.
import { type Sql, sql } from "../platform/database.ts";

/**
 * Whether the row `r` can still be answered. It is put beyond any index: a plan made while few were open would find one
 * request by going through all that are, and be kept when a campaign had opened thousands.
 */
export function isOpenSql(now: Date): Sql {
  return sql`(r.status || '' = 'pending' AND r.expires_at > ${now})`;
}

/** The same, for finding a meter's or a company's open requests by their index. */
export function amongOpenSql(now: Date): Sql {
  return sql`(r.status = 'pending' AND r.expires_at > ${now})`;
}

/** Whether the row `r` has timed out, and is still stored as pending. */
export function isOverdueSql(now: Date): Sql {
  return sql`(r.status = 'pending' AND r.expires_at <= ${now})`;
}

/** Whether that request has been answered or ended. Running out of time does not count until a chore has stored it. */
export function hasEndedSql(tokenRef: Sql): Sql {
  return sql`(SELECT r.status <> 'pending' FROM reidentifications r WHERE r.token_ref = ${tokenRef})`;
}
