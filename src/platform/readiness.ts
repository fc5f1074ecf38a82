import type { SqlContext } from "./context.ts";
import { sql } from "./database.ts";

/** Throws unless the database is there and takes writes. This one changes no row, and a standby still refuses it. */
export async function checkReady(ctx: SqlContext): Promise<void> {
  await ctx.db.rows(sql`UPDATE installation SET value = value WHERE false`);
}
