import { downloadOf } from "../account/download.ts";
import { type Overview, overviewOf } from "../account/overview.ts";
import { findCustomer } from "../account/sessions.ts";
import type { Context } from "../platform/context.ts";

export async function overview(ctx: Context, sessionId: string | undefined): Promise<Overview | undefined> {
  const customer = await findCustomer(ctx, sessionId);
  return customer && overviewOf(ctx, customer);
}

export async function isSignedIn(ctx: Context, sessionId: string | undefined): Promise<boolean> {
  return (await findCustomer(ctx, sessionId)) !== undefined;
}

export async function download(ctx: Context, sessionId: string | undefined): Promise<object | undefined> {
  const found = await overview(ctx, sessionId);
  return found && downloadOf(found, ctx.clock.now());
}
