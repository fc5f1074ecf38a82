import { addSeconds, DAY } from "../platform/clock.ts";
import type { Context } from "../platform/context.ts";
import { raw, sql } from "../platform/database.ts";

export const REQUEST_DAYS = 90;
export const IDEMPOTENCY_SECONDS = DAY;
const BATCH = 2000;

/** Each table's rows go this long after the time in that column. docs/operating.md states the same. */
const retention = [
  { table: "reidentifications", key: "token_ref", column: "created_at", seconds: REQUEST_DAYS * DAY },
  { table: "webhook_attempts", key: "id", column: "attempted_at", seconds: 30 * DAY },
  { table: "idempotent_replies", key: "id", column: "created_at", seconds: IDEMPOTENCY_SECONDS },
  { table: "expiry_notices", key: "id", column: "expiry", seconds: 0 },
  { table: "budgets", key: "id", column: "resets_at", seconds: 0 },
  { table: "sign_ins", key: "browser_hash", column: "expires_at", seconds: 0 },
  { table: "account_sessions", key: "id_hash", column: "expires_at", seconds: 0 },
];

/** Deletes in small batches that skip busy rows, so any number of instances can sweep at once. */
export async function sweep(ctx: Context): Promise<void> {
  for (const { table, key, column, seconds } of retention) {
    const batch = sql`
      DELETE FROM ${raw(table)} WHERE ${raw(key)} = ANY (ARRAY(
        SELECT ${raw(key)} FROM ${raw(table)} WHERE ${raw(column)} < ${addSeconds(ctx.clock.now(), -seconds)}
        LIMIT ${raw(String(BATCH))} FOR UPDATE SKIP LOCKED)) RETURNING 1 AS swept`;
    while ((await ctx.db.rows(batch)).length === BATCH);
  }
}
