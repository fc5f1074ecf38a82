// No company will ever erase a record of our own, so we do, once it has been over for a while.

import { recordsNaming } from "../identity/meter.ts";
import { noteProofsOver } from "../identity/proof-store.ts";
import { OUR_OWN } from "../identity/standing.ts";
import { tenuresOf } from "../identity/store.ts";
import { currentRecords } from "../occupancy/currency.ts";
import { readMeters } from "../occupancy/store.ts";
import { erase } from "../operations/erasure.ts";
import { addSeconds, type Context, DAY, pluck } from "../platform/index.ts";

/** How often a proof is looked at, and how long it is kept once found over, in case what ended it was a mistake. */
export const PROOF_REVIEW_SECONDS = 30 * DAY;

/** False if they have no proof left. `mayErase` is asked only if one is due. The caller holds their meters' locks. */
export async function reviewProofs(ctx: Context, personId: string, mayErase: () => Promise<boolean>): Promise<boolean> {
  const held = (await tenuresOf(ctx, personId)).filter(({ duid, isLive }) => duid === OUR_OWN && isLive);
  if (held.length === 0) return false;
  const over = [...(await readMeters(ctx, pluck(held, "mpxn"))).values()].flatMap((meter) => {
    // They have asked the operator to look, and may yet be found to live there.
    if (meter.disputes.some((dispute) => dispute.personId === personId)) return [];
    const current = currentRecords(meter);
    return recordsNaming(meter.records, personId).filter((record) => record.proof && !current.includes(record));
  });
  const since = await noteProofsOver(ctx, pluck(held, "ir"), pluck(over, "ir"));
  const due = over.filter(({ ir }) => addSeconds(since.get(ir) as Date, PROOF_REVIEW_SECONDS) <= ctx.clock.now());
  if (due.length === 0 || !(await mayErase())) return true;
  for (const record of due) await erase(ctx, "service", record, false);
  return due.length < held.length;
}
