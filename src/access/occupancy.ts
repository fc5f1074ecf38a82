import { currentRecords, isCurrent, recordOf } from "../occupancy/currency.ts";
import type { Meter } from "../occupancy/household.ts";
import { type Occupancy, occupancyOf } from "../occupancy/rule.ts";
import { pluck, type SqlContext } from "../platform/index.ts";
import { emit } from "../webhooks/events.ts";
import { standsOn } from "./ownership.ts";
import { findGrants, type Grant, markTold } from "./store.ts";

/** Of whoever confirmed it. If nobody did, all we know is its record's dates, until that is handed over. */
export function occupancyOfAccess(meter: Meter, grant: Grant): Occupancy | null {
  const { personId, isConfirmed } = grant;
  if (personId && isConfirmed) return occupancyOf(meter, personId);
  const on = recordOf(meter, grant.ir);
  const isHere = standsOn(grant, on) ? currentRecords(meter).includes(on) : personId && isCurrent(meter, personId);
  return isHere ? null : "not-current";
}

/** A holder that has heard nothing need not hear that all is well. */
function isNews({ toldOccupancy }: Grant, occupancy: Occupancy | null): boolean {
  return toldOccupancy !== null || (occupancy !== "claimed" && occupancy !== "corroborated");
}

/** Tells each holder of an active consent whose occupancy is not what it last heard. The caller holds the meter's lock. */
export async function announceOccupancy(ctx: SqlContext, meter: Meter): Promise<void> {
  const changes = new Map<string, { duid: string; occupancy: Occupancy | null; grants: Grant[] }>();
  for (const grant of await findGrants(ctx, { mpxn: meter.mpxn, state: "ACTIVE" })) {
    const occupancy = occupancyOfAccess(meter, grant);
    if (!grant.wasConsent || occupancy === grant.toldOccupancy) continue;
    const key = `${grant.duid} ${occupancy}`;
    if (!changes.get(key)?.grants.push(grant)) changes.set(key, { duid: grant.duid, occupancy, grants: [grant] });
  }
  for (const { duid, occupancy, grants } of changes.values()) {
    await markTold(ctx, pluck(grants, "ak"), occupancy);
    const aks = grants.filter((grant) => isNews(grant, occupancy)).map(({ ak }) => ak);
    if (aks.length > 0)
      await emit(ctx, duid, "occupancy.changed", { mpxn: meter.mpxn, occupancy, "affected-aks": aks });
  }
}
