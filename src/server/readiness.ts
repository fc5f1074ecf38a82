import { asApiError } from "../api/replies.ts";
import { type Context, checkReady } from "../platform/index.ts";

export async function isDatabaseUp(ctx: Context): Promise<boolean> {
  try {
    await checkReady(ctx);
    return true;
  } catch (error) {
    // Logs the cause.
    asApiError(ctx, error);
    return false;
  }
}
