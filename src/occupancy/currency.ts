// Who counts as living at a meter: by the records' dates, as a named housemate, or as a resident. All pure.

import { type Occupant, recordsNaming } from "../identity/meter.ts";
import {
  asItWas,
  hasMovedIn,
  isEndedByTenancy,
  isLive,
  latestDateOf,
  meterDateOf,
  withStanding,
} from "../identity/standing.ts";
import { peopleOn } from "../identity/tenures.ts";
import { type Meter, type Naming, type Notice, type Resident, residentOf } from "./household.ts";

export function recordOf(meter: Meter, ir: string | null): Occupant | undefined {
  return meter.records.find((record) => record.ir === ir);
}

/** The records that a person is on, with any that they were on when it was erased. */
export function recordsOf(meter: Meter, personId: string): Occupant[] {
  return meter.records.filter((record) => peopleOn(record).includes(personId));
}

/** Their records that bear their latest move-in date that has come. */
export function latestRecordsOf(meter: Meter, personId: string): Occupant[] {
  const movedIn = recordsOf(meter, personId).filter((record) => hasMovedIn(record, meter.today));
  const date = latestDateOf(movedIn, meter.today);
  return movedIn.filter(({ moveInDate }) => moveInDate === date);
}

/** A naming makes a housemate while the date that its namer was a resident on is the latest at the meter. */
export function isInForce(meter: Meter, { ir, vouchedFor, lapsedBy }: Naming): boolean {
  const record = lapsedBy ? undefined : recordOf(meter, ir);
  if (!record || record.moveInDate !== vouchedFor || !hasMovedIn(record, meter.today)) return false;
  return vouchedFor === meterDateOf(meter.records, meter.today);
}

/** The records that are current, and the displaced records of named housemates. */
export function currentRecords(meter: Meter): Occupant[] {
  const housemates = new Set(meter.namings.filter((each) => isInForce(meter, each)).map(({ namedId }) => namedId));
  return meter.records.filter(
    ({ standing, personId }) => standing === "current" || (standing === "displaced" && housemates.has(personId ?? "")),
  );
}

/** Being named as a housemate does nothing for anyone else whom the housemate's record admits. */
export function currentRecordsOf(meter: Meter, personId: string): Occupant[] {
  return currentRecords(meter).filter(
    (record) => record.personId === personId || (record.standing === "current" && peopleOn(record).includes(personId)),
  );
}

/**
 * Whether the operator has voided what put someone here: their record, with no other that named them at the time. Only
 * the operator's void counts, or a company could unseat a resident by undoing an import.
 */
export function isUndone(meter: Meter, { ir, personId }: Pick<Notice, "ir" | "personId">): boolean {
  const { voidedBy, voidedAt } = recordOf(meter, ir) ?? {};
  if (voidedBy !== "operator") return false;
  return !recordsNaming(meter.records, personId ?? "").some(
    (other) => isLive(other) && (other.emailSetAt ?? 0) < (voidedAt ?? 0),
  );
}

/** By their own word or the dcc's, never on a company's. */
export function hasMovedOut(
  meter: Meter,
  { movedOutAt, movedInOn }: Pick<Resident, "movedOutAt" | "movedInOn">,
): boolean {
  return movedOutAt !== null || isEndedByTenancy(movedInOn, meter.vacatedOn);
}

/** Whether their last confirmation still counts, as a newcomer's or a resident's. */
export function isKnown(meter: Meter, resident: Resident): boolean {
  const hasArrived = resident.newcomerSince !== null || resident.residentSince !== null;
  return hasArrived && !resident.oustedBy && !hasMovedOut(meter, resident) && !isUndone(meter, resident);
}

export function isResident(meter: Meter, resident: Resident): boolean {
  return resident.residentSince !== null && isKnown(meter, resident);
}

/** A resident's record as it would be had it been neither erased nor given another address. A handover ends it. */
export function heldRecordOf(meter: Meter, resident: Resident): Occupant | undefined {
  const record = recordOf(meter, resident.ir);
  const tenure = record?.tenures.find(({ personId }) => personId === resident.personId);
  if (!record || tenure?.state === "handed-over") return undefined;
  return { ...asItWas(record, tenure ?? resident), erasedOn: null };
}

/** Neither erasure nor a change of address alone stops a resident being current. */
export function isCurrent(meter: Meter, personId: string): boolean {
  const resident = residentOf(meter, personId);
  // Leaving ends the records that name someone, and a record that only admits them goes on.
  if (resident?.movedOutAt && recordsNaming(meter.records, personId).length === 0) return false;
  if (currentRecordsOf(meter, personId).length > 0) return true;
  const held = resident && isResident(meter, resident) ? heldRecordOf(meter, resident) : undefined;
  if (!held || held.createdInError) return false;
  const [record] = withStanding([held, ...meter.records], meter);
  return record !== undefined && currentRecords({ ...meter, records: [record, ...meter.records] })[0] === record;
}
