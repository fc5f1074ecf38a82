// The first day whose readings are an access record's customer's. All pure.

import { HANDOVER_SECONDS } from "../identity/handover.ts";
import type { Occupant } from "../identity/meter.ts";
import { isLive, latestOf, meterDateOf, withStanding } from "../identity/standing.ts";
import { peopleOn } from "../identity/tenures.ts";
import { currentRecordsOf, heldRecordOf, isInForce, latestRecordsOf, recordOf } from "../occupancy/currency.ts";
import { type Meter, residentOf } from "../occupancy/household.ts";
import { addSeconds, dateColumn, londonDate } from "../platform/clock.ts";
import { pluck } from "../platform/lists.ts";
import { occupancyOfAccess } from "./occupancy.ts";
import { standsOn } from "./ownership.ts";
import type { Grant } from "./store.ts";
import type { DataFromSource } from "./terms.ts";

export type DataFrom = { date: string; source: DataFromSource };

/** `supplier` is the DUID that the directory names at the meter. docs/providers.md states the rule. */
export function dataFromOf(meter: Meter, grant: Grant, supplier: string | undefined): DataFrom | null {
  if (occupancyOfAccess(meter, grant) === "not-current") return null;
  const theirs = liveRecordsOf(meter, grant);
  const bare = withoutProofsOf(meter, theirs);
  const records = bare === meter ? theirs : liveRecordsOf(bare, grant);
  const suppliers = records.filter(({ duid }) => duid === supplier);
  const dated = suppliers.length > 0 ? suppliers : records.filter(({ standing }) => standing === "current");
  const floors = suppliers.length === 0 && dated.length > 0 ? floorsFor(bare, grant.personId ?? "", supplier) : [];
  const dates = [...dated.map((record) => ownDateOn(meter, record, grant)), ...floors];
  const printed = printedOn(bare, theirs);
  const date = dated.length > 0 ? latestOf(dates.flatMap((each) => each ?? [])) : (printed ?? namedOn(meter, theirs));
  if (!date || dates.includes(null)) return null;
  if (meter.tenancyChangedOn && date < meter.tenancyChangedOn)
    return { date: meter.tenancyChangedOn, source: "tenancy-change" };
  if (dated.length > 0) return { date, source: suppliers.length > 0 ? "supplier" : "company" };
  return { date, source: printed ? "letter" : "housemate" };
}

/**
 * What a company's word cannot reach back past. Their record with the true date may have ended, as on a switch of
 * supplier. And the supplier may have seen someone else out, before this customer was known to it or had confirmed here.
 */
function floorsFor(meter: Meter, personId: string, supplier: string | undefined): string[] {
  const supplied = meter.records.filter((each) => each.duid === supplier && !each.voidedBy && !each.createdInError);
  const since = residentOf(meter, personId)?.residentSince;
  const knownFrom = since ? londonDate(new Date(since)) : meter.today;
  const others = supplied.some((each) => each.personId === personId) ? [] : supplied;
  const departures = others.flatMap(({ moveOutDate }) => (moveOutDate && moveOutDate <= knownFrom ? moveOutDate : []));
  return [...pluck(latestRecordsOf(meter, personId), "moveInDate"), ...departures];
}

/** The date on a proof is its holder's own word, so neither it nor a record that it keeps current opens any readings. */
function withoutProofsOf(meter: Meter, theirs: Occupant[]): Meter {
  const holders = new Set(pluck(theirs, "personId"));
  const others = meter.records.filter(({ proof, personId }) => !proof || !holders.has(personId));
  return others.length === meter.records.length ? meter : { ...meter, records: withStanding(others, meter) };
}

/** Of their first letter since anyone else moved in. */
function printedOn(bare: Meter, theirs: Occupant[]): string | undefined {
  const days = theirs.flatMap(({ proof }) => proof?.printedOn ?? []).sort();
  return days.find((day) => day >= (meterDateOf(bare.records, bare.today) ?? ""));
}

/** The customer's, with those of anyone through whom they are current, such as the person named on their passkey's record. */
function liveRecordsOf(meter: Meter, grant: Grant): Occupant[] {
  const { personId, isConfirmed } = grant;
  const on = recordOf(meter, grant.ir);
  const current = !isConfirmed && standsOn(grant, on) ? [on] : currentRecordsOf(meter, personId ?? "");
  const resident = current.length === 0 && residentOf(meter, personId ?? "");
  const held = resident && heldRecordOf(meter, resident);
  const people = new Set([personId, ...current.map((record) => record.personId)]);
  return (held ? withStanding([held, ...meter.records], meter) : meter.records).filter(
    (record) => isLive(record) && (current.includes(record) || peopleOn(record).some((each) => people.has(each))),
  );
}

/**
 * A record that names someone new may still bear the last tenant's date, and is then theirs only from the day on which
 * it came to name them. It was a corrected address if the earlier one never confirmed here, and no handover followed.
 * An address on a record that had none may be the next tenant's too, so it also waits to see whether one follows.
 */
function ownDateOn(meter: Meter, record: Occupant, grant: Grant): string | null {
  const { ir, moveInDate, emailSetAt } = record;
  const { personId } = grant;
  const namedAt = emailSetAt === null ? null : new Date(emailSetAt * 1000);
  const mayBeHandover = namedAt !== null && +meter.now - +namedAt <= HANDOVER_SECONDS * 1000;
  const isInherited = recordOf(meter, ir)?.tenures.some(
    (earlier) =>
      earlier.state !== "open" &&
      earlier.personId !== personId &&
      dateColumn(moveInDate) <= addSeconds(dateColumn(earlier.movedInOn ?? moveInDate), HANDOVER_SECONDS) &&
      (earlier.state === "handed-over" || mayBeHandover || residentOf(meter, earlier.personId)),
  );
  const isUncertain = record.isRenamed && mayBeHandover && !wasOnBefore(meter, grant, ir, namedAt);
  return isInherited || isUncertain ? namedAt && latestOf([moveInDate, londonDate(namedAt)]) : moveInDate;
}

/** Whether the customer was the record's before that time: they had confirmed on it, or the access was already there. */
function wasOnBefore(meter: Meter, grant: Grant, ir: string, time: Date): boolean {
  if (!grant.isConfirmed) return grant.ir === ir && grant.createdAt < time;
  const resident = residentOf(meter, grant.personId ?? "");
  const since = resident?.ir === ir && (resident.residentSince ?? resident.newcomerSince);
  return Boolean(since && new Date(since) < time);
}

function namedOn(meter: Meter, records: Occupant[]): string | undefined {
  return meter.namings
    .filter((naming) => records.some(({ personId }) => personId === naming.namedId) && isInForce(meter, naming))
    .map(({ createdAt }) => londonDate(new Date(createdAt)))
    .sort()[0];
}
