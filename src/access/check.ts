import { requireDataUser } from "../data-users/accounts.ts";
import type { Meter } from "../occupancy/household.ts";
import type { Occupancy } from "../occupancy/rule.ts";
import { readMeter } from "../occupancy/store.ts";
import type { Context } from "../platform/context.ts";
import { occupancyOfAccess } from "./occupancy.ts";
import { type AccessRecord, type Grant, readAccessRecord } from "./store.ts";
import { type CheckReason, checkReasons, type DataType } from "./terms.ts";

/** `found` is left out for the wrong meter, so that a key alone tells nothing of its customer. */
export type Check = { reason: CheckReason | null; found?: { record: AccessRecord; occupancy: Occupancy | null } };

/** Why it releases nothing at all, whatever is asked for. `asked` adds the reasons that depend on that. */
export function reasonAgainst(
  meter: Meter,
  grant: Grant,
  holder: { status: string },
  asked: Partial<Record<CheckReason, boolean>> = {},
): CheckReason | null {
  const { state, wasConsent } = grant;
  const occupancy = occupancyOfAccess(meter, grant);
  const holds: Partial<Record<CheckReason, boolean>> = {
    ...asked,
    revoked: state === "REVOKED",
    expired: state === "EXPIRED",
    "holder-not-active": holder.status !== "active",
    "occupant-left": occupancy === "not-current",
    "occupant-unsettled": wasConsent && (occupancy === "unsettled" || occupancy === "disputed"),
    unconfirmed: wasConsent && grant.customerConfirmed === "none",
  };
  return checkReasons.find((reason) => holds[reason]) ?? null;
}

/** Whether an access record allows this data of this meter to be released, at this moment. */
export async function checkAccess(ctx: Context, ak: string, mpxn: string, dataType: DataType): Promise<Check> {
  const record = await readAccessRecord(ctx, ak);
  if (record.mpxn !== mpxn) return { reason: "wrong-meter" };
  const [holder, meter] = await Promise.all([requireDataUser(ctx, record.duid), readMeter(ctx, mpxn)]);
  const reason = reasonAgainst(meter, record, holder, {
    "data-type": !record.terms.processing["data-types"].includes(dataType),
  });
  return { reason, found: { record, occupancy: occupancyOfAccess(meter, record) } };
}
