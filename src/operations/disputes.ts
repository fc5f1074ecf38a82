// The operator's two answers to a dispute.

import { recordsAgainst } from "../occupancy/evidence.ts";
import { requireDispute } from "../occupancy/oversight.ts";
import { type Actor, ApiError, type Context, pluck } from "../platform/index.ts";
import { type Effect, observe, rehearse } from "./effects.ts";
import { dismissDispute } from "./household.ts";
import type { Scope } from "./void-slices.ts";

/** Upholding a dispute is one void, of all that stands against whoever raised it. */
export async function scopeOfUpholding(ctx: Context, disputeId: string): Promise<Scope> {
  const { meter, dispute } = await requireDispute(ctx, disputeId);
  const irs = pluck(recordsAgainst(meter, dispute), "ir");
  if (irs.length > 0) return { target: { disputeId, irs }, until: null };
  throw new ApiError("CON001", "No record stands against whoever raised this dispute, so there is none to void.");
}

export async function previewDismissal(outer: Context, actor: Actor, disputeId: string, mpxn: string): Promise<Effect> {
  const dismiss = (ctx: Context): Promise<void> => dismissDispute(ctx, actor, disputeId, "A preview");
  return (await rehearse(outer, (ctx) => observe(ctx, [mpxn], dismiss))).effect;
}
