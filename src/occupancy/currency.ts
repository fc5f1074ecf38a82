// Who counts as living at a meter: by the records' dates, as a named housemate, or as a resident. All pure.
import type { Occupant } from "../identity/meter.ts";
import { hasMovedIn, isEndedByTenancy, isLive, latestDateOf, namedBy, withStanding } from "../identity/standing.ts";
import { type Meter, type Naming, type Party, type Resident, residentOf } from "./household.ts";

export function recordOf(meter: Meter, ir: string | null): Occupant | undefined {
  return meter.records.find((record) => record.ir === ir);
}

/** The party's records, with any that was theirs when it was erased. */
export function recordsOf(meter: Meter, { key, ir }: Party): Occupant[] {
  return meter.records.filter((record) => {
    if (ir) return record.ir === ir;
    return record.emailTrace ? namedBy([record])(key) : record.mailbox === key;
  });
}

/** The party's latest move-in date that has come. */
export function dateOf(meter: Meter, party: Party): string | null {
  return latestDateOf(recordsOf(meter, party), meter.today);
}

/** Their records that bear that date. */
export function latestRecordsOf(meter: Meter, party: Party): Occupant[] {
  const movedIn = recordsOf(meter, party).filter((record) => hasMovedIn(record, meter.today));
  const date = latestDateOf(movedIn, meter.today);
  return movedIn.filter(({ moveInDate }) => moveInDate === date);
}

/** A naming makes a housemate while the date that its namer was a resident on is the latest at the meter. */
export function isInForce(meter: Meter, { ir, vouchedFor, lapsedBy }: Naming): boolean {
  const record = lapsedBy ? undefined : recordOf(meter, ir);
  if (!record || record.moveInDate !== vouchedFor || !hasMovedIn(record, meter.today)) return false;
  return vouchedFor === latestDateOf(meter.records, meter.today);
}

/** The records that are current, and the displaced records of named housemates. */
export function currentRecords(meter: Meter): Occupant[] {
  const housemates = new Set(meter.namings.filter((naming) => isInForce(meter, naming)).map(({ named }) => named));
  return meter.records.filter(
    ({ standing, mailbox = "" }) => standing === "current" || (standing === "displaced" && housemates.has(mailbox)),
  );
}

export function currentRecordsOf(meter: Meter, { key, ir }: Party): Occupant[] {
  // A naming is of a person, and does nothing for a passkey on their record.
  if (ir) return meter.records.filter((record) => record.ir === ir && record.standing === "current");
  return currentRecords(meter).filter(({ mailbox }) => mailbox === key);
}

/**
 * Whether the operator has voided what put someone here: their record, with no other that named them at the time. Only
 * the operator's void counts, or a company could unseat a resident by undoing an import.
 */
export function isUndone(meter: Meter, { ir, party }: Pick<Resident, "ir" | "party">): boolean {
  const { voidedBy, voidedAt } = recordOf(meter, ir) ?? {};
  if (voidedBy !== "operator") return false;
  return !meter.records.some(
    (other) => other.mailbox === party && isLive(other) && (other.emailSetAt ?? 0) < (voidedAt ?? 0),
  );
}

/** By their own word or a tenancy change, never on a company's. */
export function hasMovedOut(
  meter: Meter,
  { movedOutAt, movedInOn }: Pick<Resident, "movedOutAt" | "movedInOn">,
): boolean {
  return movedOutAt !== null || isEndedByTenancy(movedInOn, meter.tenancyChangedOn);
}

/** Whether their last confirmation still counts, as a newcomer's or a resident's. */
export function isKnown(meter: Meter, resident: Resident): boolean {
  const hasArrived = resident.newcomerSince !== null || resident.residentSince !== null;
  return hasArrived && !resident.oustedBy && !hasMovedOut(meter, resident) && !isUndone(meter, resident);
}

export function isResident(meter: Meter, resident: Resident): boolean {
  return resident.residentSince !== null && isKnown(meter, resident);
}

/** A resident's record as it would be had it been neither erased nor given another address. */
export function heldRecordOf(meter: Meter, resident: Resident): Occupant | undefined {
  const record = recordOf(meter, resident.ir);
  if (!record) return undefined;
  // If it has passed to someone else with a later date, that date displaces them.
  const isStillTheirs = resident.credentialId !== null || namedBy([record])(resident.party);
  const moveInDate = isStillTheirs || record.moveInDate < resident.movedInOn ? record.moveInDate : resident.movedInOn;
  return { ...record, moveInDate, erasedOn: null, emailTrace: undefined, mailbox: resident.party };
}

/** Neither erasure nor a change of address alone stops a resident being current. */
export function isCurrent(meter: Meter, party: Party): boolean {
  const resident = residentOf(meter, party.key);
  // For a passkey, that is "That was not me".
  if (party.ir && resident?.movedOutAt) return false;
  if (currentRecordsOf(meter, party).length > 0) return true;
  const held = resident && isResident(meter, resident) ? heldRecordOf(meter, resident) : undefined;
  if (!held || held.createdInError) return false;
  const [record] = withStanding([held, ...meter.records], meter);
  return record !== undefined && currentRecords({ ...meter, records: [record, ...meter.records] })[0] === record;
}
