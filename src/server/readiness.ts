import { asApiError } from "../api/replies.ts";
import type { Context } from "../platform/context.ts";
import { sql } from "../platform/database.ts";

export async function isDatabaseUp(ctx: Context): Promise<boolean> {
  try {
    await ctx.db.rows(sql`SELECT 1`);
    return true;
  } catch (error) {
    // Logs the cause.
    asApiError(ctx, error);
    return false;
  }
}
