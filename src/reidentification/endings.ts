import { readMeters } from "../occupancy/store.ts";
import type { Stop } from "../people/marks.ts";
import { type Context, inTransaction, pluck, type SqlContext } from "../platform/index.ts";
import { stillEligible } from "./proof.ts";
import type { Row } from "./row.ts";
import { dropCandidate, markUnsent, openRequests } from "./store.ts";
import { expireAll } from "./transitions.ts";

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

/** Ends campaign requests whose mail is not to be sent. Call it inside a transaction. */
export async function endUnsent(ctx: SqlContext, rows: Row[], stop: Stop): Promise<void> {
  await markUnsent(ctx, pluck(rows, "tokenRef"), stop === "unsubscribed");
  await expireAll(ctx, rows, "undeliverable", "service");
}
