import type { Meter } from "../occupancy/household.ts";
import { type Occupancy, occupancyOf, recordsNaming } from "../occupancy/rule.ts";
import type { SqlContext } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import { emit } from "../webhooks/events.ts";
import { type AccessRecord, activeAccessAt } from "./records.ts";

/** Of whoever last confirmed it, wherever its holder has since moved it. With nobody that we can name, all we know is its record's dates. */
export function occupancyOfAccess(meter: Meter, { ir, confirmers }: AccessRecord): Occupancy | null {
  const latest = confirmers.at(-1);
  if (latest?.digest || latest?.credentialId)
    return occupancyOf(
      meter,
      latest.digest ? { digest: latest.digest } : { credentialId: latest.credentialId ?? "", ir: latest.ir },
    );
  const on = meter.records.find((record) => record.ir === ir);
  const isHousemate = on?.email !== undefined && recordsNaming(meter, on.email).some((record) => record.ir === ir);
  return on?.standing === "current" || isHousemate ? null : "not-current";
}

/** Release 0.1.0 told a holder no occupancy, so there the first good one is no change. */
function isNews({ toldOccupancy }: AccessRecord, occupancy: Occupancy | null): boolean {
  return toldOccupancy !== null || (occupancy !== "claimed" && occupancy !== "corroborated");
}

/** Tells each holder of an active consent whose occupancy is not what it last heard. The caller holds the meter's lock. */
export async function announceOccupancy(ctx: SqlContext, meter: Meter): Promise<void> {
  const changes = new Map<string, { duid: string; occupancy: Occupancy | null; records: AccessRecord[] }>();
  for (const record of await activeAccessAt(ctx, meter.mpxn)) {
    const occupancy = occupancyOfAccess(meter, record);
    if (!record.wasConsent || occupancy === record.toldOccupancy) continue;
    const key = `${record.duid} ${occupancy}`;
    changes.set(key, { duid: record.duid, occupancy, records: [...(changes.get(key)?.records ?? []), record] });
  }
  for (const { duid, occupancy, records } of changes.values()) {
    await ctx.db.rows(sql`
      UPDATE access_records SET told_occupancy = ${occupancy} WHERE ak = ANY (${records.map(({ ak }) => ak)}::text[])`);
    const aks = records.filter((record) => isNews(record, occupancy)).map(({ ak }) => ak);
    if (aks.length > 0)
      await emit(ctx, duid, "occupancy.changed", { mpxn: meter.mpxn, occupancy, "affected-aks": aks });
  }
}
