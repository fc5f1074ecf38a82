import { requireDataUser } from "../data-users/accounts.ts";
import { readMeter } from "../occupancy/meter.ts";
import type { Occupancy } from "../occupancy/rule.ts";
import type { Context } from "../platform/context.ts";
import { occupancyOfAccess } from "./occupancy.ts";
import { type AccessRecord, readAccessRecord } from "./records.ts";
import { type CheckReason, checkReasons, type DataType } from "./terms.ts";

/** `found` is left out for the wrong meter, so that a key alone tells nothing of its customer. */
export type Check = { reason: CheckReason | null; found?: { record: AccessRecord; occupancy: Occupancy | null } };

/** Whether an access record allows this data of this meter to be released, at this moment. */
export async function checkAccess(ctx: Context, ak: string, mpxn: string, dataType: DataType): Promise<Check> {
  const record = await readAccessRecord(ctx, ak);
  if (record.mpxn !== mpxn) return { reason: "wrong-meter" };
  const [holder, meter] = await Promise.all([requireDataUser(ctx, record.duid), readMeter(ctx, mpxn)]);
  const occupancy = occupancyOfAccess(meter, record);
  const { state, wasConsent } = record;
  const holds: Partial<Record<CheckReason, boolean>> = {
    revoked: state === "REVOKED",
    expired: state === "EXPIRED",
    "data-type": !record.terms.processing["data-types"].includes(dataType),
    "holder-not-active": holder.status !== "active",
    "occupant-left": wasConsent && occupancy === "not-current",
    "occupant-unsettled": wasConsent && (occupancy === "unsettled" || occupancy === "disputed"),
    unconfirmed: wasConsent && record.customerConfirmed === "none",
  };
  return { reason: checkReasons.find((reason) => holds[reason]) ?? null, found: { record, occupancy } };
}
