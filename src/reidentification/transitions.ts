import type { Occupant } from "../identity/meter.ts";
import { type Actor, auditWrite } from "../platform/audit.ts";
import type { Context, SqlContext } from "../platform/context.ts";
import { type Sql, sql, together } from "../platform/database.ts";
import type { Payloads } from "../webhooks/event-types.ts";
import type { Proof } from "./proof.ts";
import { signReceipt } from "./receipts.ts";
import { openSealed, type Row } from "./row.ts";
import type { Evidence, Reason } from "./states.ts";

/** True if this call made the change. Of two that race, only one finds the row still pending. */
async function leavePending(ctx: SqlContext, row: Row, actor: Actor, outcome: string, changes: Sql): Promise<boolean> {
  const update = sql`
    UPDATE reidentifications SET ${changes}, code_hash = NULL, challenge = NULL
    WHERE token_ref = ${row.tokenRef} AND status = 'pending' AND expires_at > ${ctx.clock.now()} RETURNING 1 AS changed`;
  const trail = auditWrite(
    ctx,
    { actor, action: `reidentification.${outcome}`, subjects: [row.tokenRef], related: row.proof?.ir },
    sql`EXISTS (SELECT FROM ended)`,
  );
  const changed = (await ctx.db.rows(together({ ended: update, trail }, sql`SELECT changed FROM ended`))).length > 0;
  if (changed) ctx.db.afterCommit(() => ctx.metrics.outcomes.inc({ method: row.method, outcome }));
  return changed;
}

/** The caller holds the meter's lock, and has found that `proof` is still good for `record`. */
export async function confirm(
  ctx: SqlContext,
  row: Row,
  proof: Proof,
  record: Occupant,
  browserHash: string | null,
): Promise<boolean> {
  const outcome = record.verificationOutcome;
  const evidence: Evidence = {
    factor: proof.factor,
    "record-verification": outcome === "verified" || outcome === "partial" ? outcome : "none",
    "own-record": record.duid === row.duid,
  };
  const changes = sql`
    status = 'confirmed', confirmed_at = ${ctx.clock.now()}, browser_hash = ${browserHash},
    proof = ${JSON.stringify(proof)}::jsonb, evidence = ${JSON.stringify(evidence)}::jsonb,
    receipt = ${await signReceipt(ctx, row, evidence)}`;
  return leavePending(ctx, { ...row, proof }, "customer", "confirmed", changes);
}

export function expire(
  ctx: SqlContext,
  row: Row,
  reason: Exclude<Reason, "timed-out">,
  actor: Actor,
  browserHash: string | null = null,
): Promise<boolean> {
  return leavePending(
    ctx,
    row,
    actor,
    reason,
    sql`status = 'expired', reason = ${reason}, browser_hash = ${browserHash}`,
  );
}

export async function markSpent(ctx: Context, { tokenRef }: Row, ak: string): Promise<boolean> {
  const { count } = await ctx.db.models.reidentification.updateMany({
    where: { tokenRef, status: "confirmed", spentOn: null },
    data: { spentOn: ak },
  });
  return count > 0;
}

export function eventPayload(ctx: SqlContext, row: Row): Payloads["reidentification.confirmed"] {
  return { "token-ref": row.tokenRef, mpxn: row.mpxn, method: row.method, state: openSealed(ctx, row).state ?? null };
}
