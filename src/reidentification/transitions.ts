import type { AccessKey } from "../access/consent-request.ts";
import type { Occupancy } from "../occupancy/rule.ts";
import { type Actor, auditWrite, groupBy, pluck, type Sql, type SqlContext, sql, together } from "../platform/index.ts";
import { boundTo } from "../platform/keyring.ts";
import type { Payloads } from "../webhooks/event-types.ts";
import { emitTo, subscribersSql } from "../webhooks/events.ts";
import { emitAll } from "../webhooks/fan-out.ts";
import type { Proof } from "./proof.ts";
import { type JourneyRow, openSealed, type Row } from "./row.ts";
import type { Evidence, Reason, Result } from "./states.ts";
import { leavePendingWrite, markExpired } from "./store.ts";
import { wakeWaiters } from "./waiting.ts";

/** More parts of the same statement. They may read `ended`, which has a row only if the request was still pending. */
type Writes = Record<string, Sql | undefined>;

/** Call once a row has left `pending`. */
export function noteEnding(ctx: SqlContext, { tokenRef, method }: Row, outcome: Result): void {
  ctx.db.afterCommit(() => {
    ctx.metrics.outcomes.inc({ method, outcome });
    wakeWaiters(ctx, tokenRef);
  });
}

/** Gives `result` if this call made the change. Of two that race, only one finds the row still pending. */
async function leavePending<T>(
  ctx: SqlContext,
  row: Row,
  { actor, outcome, changes, writes }: { actor: Actor; outcome: Result; changes: Sql; writes?: Writes },
  result: Sql = sql`true AS changed`,
): Promise<T | undefined> {
  const ended = leavePendingWrite(ctx, row.tokenRef, changes);
  const audited = auditWrite(
    ctx,
    { actor, action: `reidentification.${outcome}`, subjects: [row.tokenRef], related: row.proof?.ir },
    sql`EXISTS (SELECT FROM ended)`,
  );
  const [changed] = await ctx.db.rows<T>(together({ ended, audited, ...writes }, sql`SELECT ${result} FROM ended`));
  if (changed) noteEnding(ctx, row, outcome);
  return changed;
}

export type Confirmation = {
  proof: Proof;
  evidence: Evidence;
  browserHash: string | null;
  subject: string;
  occupancy: Occupancy;
  settlesBy: Date | null;
  /** The access records that it made, if the request carried terms. The token-ref is spent on the first. */
  accessKeys?: AccessKey[];
  receipt: string;
  personId: string;
};

/** The caller holds the meter's lock, and has found that the proof is still good. */
export async function markConfirmed(
  ctx: SqlContext,
  row: JourneyRow,
  confirmation: Confirmation,
  writes?: Writes,
): Promise<void> {
  const { proof, evidence, browserHash, subject, occupancy, accessKeys, receipt } = confirmation;
  // The receipt of a request with terms repeats them, so it is kept as they are.
  const sealedReceipt = row.sealedTerms && ctx.keyring.seal(boundTo(row.tokenRef, "sealed_receipt"), receipt);
  const changes = sql`
    status = 'confirmed', confirmed_at = ${ctx.clock.now()}, browser_hash = ${browserHash},
    person_ids = ${[confirmation.personId]}::text[], proof = ${JSON.stringify(proof)}::jsonb, evidence = ${JSON.stringify(evidence)}::jsonb, subject = ${subject},
    occupancy = ${occupancy}, access_keys = ${accessKeys ? JSON.stringify(accessKeys) : null}::jsonb,
    settles_by = ${confirmation.settlesBy}::timestamptz,
    receipt = ${sealedReceipt ? null : receipt}, sealed_receipt = ${sealedReceipt}, spent_on = ${accessKeys?.[0]?.ak ?? null}`;
  if (!(await leavePending(ctx, { ...row, proof }, { actor: "customer", outcome: "confirmed", changes, writes })))
    throw new Error("A request ended while its row was locked");
}

/** Ends any number of requests in one statement, and tells their Data Users. Call it inside a transaction. */
export async function expireAll(
  ctx: SqlContext,
  rows: Row[],
  reason: Exclude<Reason, "timed-out" | "declined">,
  actor: Actor,
): Promise<void> {
  if (rows.length === 0) return;
  const tokenRefs = new Set(await markExpired(ctx, pluck(rows, "tokenRef"), reason));
  const ended = rows.filter(({ tokenRef }) => tokenRefs.has(tokenRef));
  const action = `reidentification.${reason}`;
  for (const [related, each] of groupBy(ended, ({ proof }) => proof?.ir))
    await ctx.db.rows(auditWrite(ctx, { actor, action, subjects: pluck(each, "tokenRef"), related }));
  for (const [duid, theirs] of groupBy(ended, ({ duid }) => duid)) {
    const payloads = theirs.map((row) => ({ ...eventPayload(ctx, row), reason }));
    await emitAll(ctx, duid, "reidentification.expired", payloads);
  }
  for (const row of ended) noteEnding(ctx, row, reason);
}

/** Ends a request and tells its Data User, in one transaction. False if it had already ended. */
export function expire(
  outer: SqlContext,
  row: Row,
  reason: Exclude<Reason, "timed-out">,
  actor: Actor,
  browserHash: string | null = null,
): Promise<boolean> {
  return outer.db.sqlTransaction(async (db) => {
    const ctx = { ...outer, db };
    const changes = sql`status = 'expired', reason = ${reason}, browser_hash = ${browserHash}`;
    const eventType = reason === "declined" ? "reidentification.declined" : "reidentification.expired";
    const subscribers = sql`${subscribersSql(sql`ended.duid`, eventType)} AS wids`;
    const ended = await leavePending<{ wids: string[] }>(ctx, row, { actor, outcome: reason, changes }, subscribers);
    for (const wid of ended?.wids ?? []) {
      const payload = eventPayload(ctx, row);
      await emitTo(ctx, wid, eventType, reason === "declined" ? payload : { ...payload, reason });
    }
    return ended !== undefined;
  });
}

/** What every event about a request says of it. */
export function eventPayload(ctx: SqlContext, row: Row): Payloads["reidentification.declined"] {
  return { "token-ref": row.tokenRef, mpxn: row.mpxn, method: row.method, state: openSealed(ctx, row).state ?? null };
}
