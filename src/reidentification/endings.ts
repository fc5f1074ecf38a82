import { findOccupant } from "../identity/meter.ts";
import { markUndeliverable } from "../identity/store.ts";
import type { MailFailure } from "../mail/handler.ts";
import { readMeters } from "../occupancy/store.ts";
import { type Context, inTransaction, mailboxOf, pluck } from "../platform/index.ts";
import { methodTable } from "./methods.ts";
import { stillEligible } from "./proof.ts";
import { dropCandidate, markMailFailed, openRequests } from "./store.ts";
import { expire, expireAll } from "./transitions.ts";

/** Ends the open re-identifications that nobody may answer any more. The caller holds these meters' locks. */
export async function endUnanswerable(ctx: Context, mpxns: string[]): Promise<void> {
  const open = await openRequests(ctx, { mpxns });
  const meters = await readMeters(ctx, pluck(open, "mpxn"));
  const unanswerable = open.filter((row) => {
    const meter = meters.get(row.mpxn);
    return meter && stillEligible(row, meter).length === 0;
  });
  await expireAll(ctx, unanswerable, "record-ended", "service");
}

/** Takes a record out of its open re-identifications. One that other records can answer stays open for them. */
export async function withdrawFromOpen(ctx: Context, { ir, mpxn }: { ir: string; mpxn: string }): Promise<void> {
  const open = (await openRequests(ctx, { mpxns: [mpxn] })).filter(({ candidateIrs }) => candidateIrs.includes(ir));
  const alone = open.filter(({ candidateIrs }) => candidateIrs.length === 1);
  const shared = open.filter(({ candidateIrs }) => candidateIrs.length > 1);
  await expireAll(ctx, alone, "record-ended", "service");
  if (shared.length > 0) await dropCandidate(ctx, pluck(shared, "tokenRef"), ir);
}

/** Ends each request in which one of these people has given a proof and not finished, perhaps on a lost phone. */
export async function endHalfFinished(ctx: Context, personIds: string[]): Promise<void> {
  const begun = (await openRequests(ctx, { personIds })).filter(({ proof }) => proof);
  await inTransaction(ctx, (inner) => expireAll(inner, begun, "cancelled", "customer"));
}

/** A link that cannot arrive ends its request. A code that cannot arrive leaves the page open, to say so. */
export function noteMailFailure(
  outer: Context,
  { tokenRef, jobId, undeliverable, to, ir }: MailFailure,
): Promise<void> {
  return inTransaction(outer, async (ctx) => {
    const record = undeliverable && ir ? await findOccupant(ctx, ir) : undefined;
    if (record?.email && mailboxOf(record.email) === mailboxOf(to)) await markUndeliverable(ctx, record);
    if (!tokenRef) return;
    const row = await markMailFailed(ctx, tokenRef, jobId);
    if (row && methodTable[row.method].mailsLink && undeliverable) await expire(ctx, row, "undeliverable", "service");
  });
}
