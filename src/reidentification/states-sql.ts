// `stateAt` in SQL. A test checks that the two agree. It stands apart because routes load states.ts.
import { type Sql, sql } from "../platform/database.ts";

/** Whether the row `r` can still be answered. */
export function isOpenSql(now: Date): Sql {
  return sql`(r.status = 'pending' AND r.expires_at > ${now})`;
}

/** Whether the row `r` has timed out, and is still stored as pending. */
export function isOverdueSql(now: Date): Sql {
  return sql`(r.status = 'pending' AND r.expires_at <= ${now})`;
}
