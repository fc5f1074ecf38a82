import { comingTenancyChanges } from "../identity/corrections.ts";
import type { Occupant } from "../identity/meter.ts";
import { isEndedByTenancy } from "../identity/standing.ts";
import type { Occupancy } from "../occupancy/rule.ts";
import type { Entry, SqlContext } from "../platform/index.ts";
import { emit } from "../webhooks/events.ts";
import { noticeIfExpiring } from "./expiry-notices.ts";
import { ownerOf } from "./ownership.ts";
import { type AccessRecord, type Agreed, fullMeterAmong, storeAccessRecord, tooMuchAccess } from "./store.ts";
import { expiryOf, isConsent, type Terms } from "./terms.ts";

/** A customer's proof, as an access record takes it. With `agreed`, they saw the terms. */
export type Confirmation = { personId: string; byMeter: boolean; occupancy: Occupancy; agreed?: Agreed };

/** The columns that follow from the terms. */
export function fromTerms(
  terms: Terms,
  wasConsent = false,
): Pick<AccessRecord, "terms" | "legalBasis" | "expiry" | "wasConsent"> {
  const legalBasis = terms.processing["legal-basis"];
  return { terms, legalBasis, expiry: expiryOf(terms), wasConsent: wasConsent || isConsent(legalBasis) };
}

/** The access record once its person has confirmed it, through the identity record `on`. */
export function confirmedBy(record: AccessRecord, on: Occupant, confirmation: Confirmation): AccessRecord {
  const { personId, byMeter, occupancy, agreed } = confirmation;
  return {
    ...record,
    personId,
    isConfirmed: true,
    ir: on.ir,
    handovers: on.handovers,
    showsIr: record.showsIr && (on.ir === record.ir || !byMeter),
    customerConfirmed: agreed ? "agreed" : "identified",
    agreed: agreed ?? record.agreed,
    toldOccupancy: occupancy,
  };
}

export async function addAccessRecord(
  ctx: SqlContext,
  { ak, duid, terms }: Pick<AccessRecord, "ak" | "duid" | "terms">,
  on: Occupant,
  entry: Entry,
  confirmation?: Confirmation,
): Promise<AccessRecord> {
  const { ir, mpxn, handovers, moveInDate } = on;
  if (await fullMeterAmong(ctx, duid, [mpxn])) throw tooMuchAccess(mpxn);
  const written: AccessRecord = {
    ...{ ak, duid, ir, mpxn, handovers, ...fromTerms(terms) },
    personId: await ownerOf(ctx, on, confirmation?.personId),
    isConfirmed: false,
    showsIr: !confirmation?.byMeter,
    customerConfirmed: "none",
    state: "ACTIVE",
    createdAt: ctx.clock.now(),
    ...{ revokedAt: null, endedBy: null, toldOccupancy: null },
  };
  const record = confirmation ? confirmedBy(written, on, confirmation) : written;
  await writeAccessRecord(ctx, record, entry);
  // A holder that arrives between a tenancy change's report and its date hears what the others heard.
  for (const change of await comingTenancyChanges(ctx, mpxn))
    if (isEndedByTenancy(moveInDate, change["effective-date"]))
      await emit(ctx, duid, "tenancy.change", { mpxn, ...change, "affected-aks": [ak] });
  return record;
}

export async function writeAccessRecord(ctx: SqlContext, record: AccessRecord, entry: Entry): Promise<void> {
  await storeAccessRecord(ctx, record, entry);
  await noticeIfExpiring(ctx, record);
}
