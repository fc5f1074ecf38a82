// An access record's state is never stored. It is stated here twice, and a test checks that the two agree.
import { type Sql, sql } from "../platform/database.ts";
import type { AccessState } from "./terms.ts";

export type Lifetime = { expiry: Date | null; revokedAt: Date | null };

export function stateAt(now: Date, { expiry, revokedAt }: Lifetime): AccessState {
  if (revokedAt) return "REVOKED";
  return expiry && expiry <= now ? "EXPIRED" : "ACTIVE";
}

/** The condition that `access_records a` is in that state. */
export function inStateSql(now: Date, state: AccessState): Sql {
  if (state === "REVOKED") return sql`a.revoked_at IS NOT NULL`;
  return state === "EXPIRED"
    ? sql`(a.revoked_at IS NULL AND a.expiry <= ${now})`
    : sql`(a.revoked_at IS NULL AND (a.expiry IS NULL OR a.expiry > ${now}))`;
}
