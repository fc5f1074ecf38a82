// Where one person stands at one meter. The rules of occupancy decide, and this only names the cause.

import { homeOf } from "../../directory/homes.ts";
import { recordsNaming } from "../../identity/meter.ts";
import { endingOf } from "../../identity/standing.ts";
import { currentRecordsOf, recordsOf } from "../../occupancy/currency.ts";
import { type Meter, residentOf } from "../../occupancy/household.ts";
import { isDisplaced } from "../../occupancy/settling.ts";
import type { Context } from "../../platform/context.ts";
import { addresseeOf, recordsToChallenge } from "../../reidentification/proof.ts";
import { type Answer, answerOf } from "./causes.ts";

async function displacement(ctx: Context, meter: Meter, personId: string): Promise<Answer> {
  if (await homeOf(ctx, meter.mpxn)) return answerOf("displaced-can-prove");
  const isHeard = meter.disputes.some((dispute) => dispute.personId === personId && !dispute.isAsleep);
  return answerOf(isHeard ? "displaced-in-dispute" : "displaced");
}

/** Why no record makes them current. Undefined if one does. */
export async function obstacleAt(ctx: Context, meter: Meter, personId: string): Promise<Answer | undefined> {
  if (currentRecordsOf(meter, personId).length > 0) return undefined;
  // The account's buttons for the displaced are only for someone with an address.
  const hasAddress = recordsNaming(meter.records, personId).length > 0 || residentOf(meter, personId)?.hasAddress;
  if (isDisplaced(meter, personId)) return hasAddress ? displacement(ctx, meter, personId) : answerOf("no-record");
  const theirs = recordsOf(meter, personId).toSorted((a, b) => b.moveInDate.localeCompare(a.moveInDate));
  const coming = theirs.findLast(({ standing }) => standing === "future");
  if (coming) return answerOf("future", { at: coming.moveInDate });
  const kept = theirs.filter(({ erasedOn }) => !erasedOn);
  const record = kept.find(({ standing }) => standing === "ended");
  const ending = record && endingOf(record, meter);
  if (!ending || ending === "erased") return answerOf(kept.length > 0 ? "void" : "no-record");
  return answerOf(ending, { at: ending === "move-out-date" ? record.moveOutDate : meter.tenancyChangedOn });
}

/** Whether a link that is asked for by meter number alone would reach them, and if not, why. */
export async function answerAt(ctx: Context, meter: Meter, personId: string): Promise<Answer> {
  const obstacle = await obstacleAt(ctx, meter, personId);
  if (obstacle) return obstacle;
  const { records } = await recordsToChallenge(ctx, meter.mpxn);
  const isNamed = recordsNaming(meter.records, personId).length > 0;
  return answerOf(isNamed && addresseeOf(records)?.personId !== personId ? "shares" : "current");
}
