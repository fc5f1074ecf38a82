import { addSeconds, type Context, raw, sql } from "../platform/index.ts";
import { tables } from "./tables.ts";

const BATCH = 2000;

/** Deletes in small batches that skip busy rows, so any number of instances can sweep at once. */
export async function sweep(ctx: Context): Promise<void> {
  for (const { name: table, key, sweep: rule } of tables) {
    if (!rule) continue;
    const { column, seconds } = rule;
    const batch = sql`
      DELETE FROM ${raw(table)} WHERE ${raw(key)} = ANY (ARRAY(
        SELECT ${raw(key)} FROM ${raw(table)} WHERE ${raw(column)} < ${addSeconds(ctx.clock.now(), -seconds)}
        LIMIT ${raw(String(BATCH))} FOR UPDATE SKIP LOCKED)) RETURNING 1 AS swept`;
    try {
      while ((await ctx.db.rows(batch)).length === BATCH);
    } catch (error) {
      ctx.log.warn({ error, table }, "a table was not swept, and will be next time");
    }
  }
}
