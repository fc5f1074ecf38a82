// When confirming one request answers another of the same company's.

import { metersOf } from "../access/consent-request.ts";
import type { SqlContext } from "../platform/context.ts";
import type { Row } from "./row.ts";
import { openRequests } from "./store.ts";
import { expireAll } from "./transitions.ts";

/** `byAddress` says that it was started with no meter. */
type Confirmed = Pick<Row, "mpxn" | "alsoMpxns" | "asksConsent"> & { byAddress: boolean };

/**
 * Confirming who you are does not answer terms. A request with no meter is answered only by another like it, or its
 * ending would tell the company the address of whoever confirmed at a meter.
 */
function answers(confirmed: Confirmed, other: Row): boolean {
  if (other.asksConsent && !confirmed.asksConsent) return false;
  if (!confirmed.byAddress) return other.mpxn === confirmed.mpxn;
  return other.mpxn === null || metersOf(confirmed.mpxn, confirmed).includes(other.mpxn);
}

/** Ends the requests of its campaign that it answers, so that a reminder is just another start. */
export async function supersedeOthers(ctx: SqlContext, confirmed: Row & Confirmed, personId: string): Promise<void> {
  if (confirmed.campaign === null) return;
  const others = (await openRequests(ctx, { personIds: [personId] })).filter(
    (other) => other.duid === confirmed.duid && other.campaign === confirmed.campaign && answers(confirmed, other),
  );
  await expireAll(ctx, others, "superseded", "service");
}
