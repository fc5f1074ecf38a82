// Who must hear of a newcomer, and what each has said. All pure.

import type { Occupant } from "../identity/meter.ts";
import { hasMovedIn, latestDateOf, withStanding } from "../identity/standing.ts";
import { hasMovedOut, isKnown, isResident, isUndone, latestRecordsOf, recordsOf } from "./currency.ts";
import { deadlineOf, type Meter, type Notice, type Resident, residentOf } from "./household.ts";
import { hasUnannouncedProof, laterThanProof } from "./proofs.ts";

/** A record with no address is an incumbent with no person. */
export type Incumbent = Pick<Notice, "personId" | "ir" | "movedInOn">;

const asIncumbent = ({ personId, ir, moveInDate }: Occupant): Incumbent => ({ personId, ir, movedInOn: moveInDate });

const keyOf = ({ personId, ir }: Incumbent): string => personId ?? ir;

/**
 * Every other resident, and whoever is current once the newcomer's records are replaced by `instead`: with the other
 * records of each company that gave the newcomer's latest date left out, and if `orKept`, with them kept.
 */
function incumbentsWith(meter: Meter, newcomer: string, instead: Occupant[], orKept: boolean): Incumbent[] {
  const own = new Set(recordsOf(meter, newcomer).map(({ ir }) => ir));
  const others = meter.records.filter(({ ir }) => !own.has(ir));
  const companies = new Set(latestRecordsOf(meter, newcomer).map(({ duid }) => duid));
  // Another's proof is on nobody's word, so is never left out.
  const worlds = [...companies].map((company) => others.filter(({ duid, proof }) => duid !== company || proof));
  const byRecords = [...worlds, ...(orKept ? [others] : [])]
    .flatMap((records) =>
      withStanding([...instead, ...records], { today: meter.today, tenancyChangedOn: meter.vacatedOn }),
    )
    .filter(({ ir, standing }) => standing === "current" && !own.has(ir))
    .map(asIncumbent);
  const residents = meter.residents
    .filter((resident) => resident.hasAddress && isResident(meter, resident))
    .map(({ personId, ir, movedInOn }) => ({ personId, ir, movedInOn }));
  return [...byRecords, ...residents].filter(({ personId }) => personId !== newcomer);
}

/** For someone who has been given a later date than the one they confirmed on: those who were current just before it. */
function sinceLaterDate(meter: Meter, { personId, clearedTo }: Resident): Incumbent[] {
  const theirs = recordsOf(meter, personId).filter((record) => hasMovedIn(record, meter.today));
  if ((latestDateOf(theirs, meter.today) ?? "") <= (clearedTo ?? "")) return [];
  const asTheyWere = clearedTo === null ? [] : theirs.map((record) => ({ ...record, moveInDate: clearedTo }));
  return incumbentsWith(meter, personId, asTheyWere, true);
}

export function hasNamed(meter: Meter, namer: string | null, named: string): boolean {
  return (
    namer !== null && meter.namings.some((each) => each.personId === namer && each.namedId === named && !each.lapsedBy)
  );
}

export function noticesAbout(meter: Meter, personId: string): Notice[] {
  const newcomerId = residentOf(meter, personId)?.id;
  return meter.notices.filter((notice) => notice.newcomerId === newcomerId && !notice.closedAt);
}

function hasLeft(meter: Meter, notice: Notice): boolean {
  return hasMovedOut(meter, notice) || isUndone(meter, notice);
}

/** Where one incumbent stands. An answer of `housemate` that named someone else is an objection. */
export function stanceOf(meter: Meter, notice: Notice, newcomer: string): "content" | "awaited" | "objects" {
  if (notice.setAsideAt || hasLeft(meter, notice) || hasNamed(meter, notice.personId, newcomer)) return "content";
  if (notice.answer === "housemate" || notice.answer === "nobody-else") return "objects";
  return notice.answer === null && meter.now < deadlineOf(notice) ? "awaited" : "content";
}

/**
 * The incumbents who have neither been told of someone nor named them. A newcomer's are worked out afresh only as they
 * confirm, so that a record which is imported later does not keep an honest one waiting.
 */
export function untoldOf(meter: Meter, personId: string, { confirming = false } = {}): Incumbent[] {
  const resident = residentOf(meter, personId);
  const known = resident && isKnown(meter, resident) ? resident : undefined;
  const incumbents = [
    ...(!known || (confirming && !known.residentSince) ? incumbentsWith(meter, personId, [], false) : []),
    ...(known ? sinceLaterDate(meter, known) : []),
    ...(confirming || hasUnannouncedProof(meter, personId) ? laterThanProof(meter, personId).map(asIncumbent) : []),
  ];
  const told = new Set(
    noticesAbout(meter, personId).flatMap((notice) => (hasLeft(meter, notice) ? [] : keyOf(notice))),
  );
  const latestLast = incumbents.sort((a, b) => a.movedInOn.localeCompare(b.movedInOn));
  return [...new Map(latestLast.map((incumbent) => [keyOf(incumbent), incumbent])).values()].filter(
    (incumbent) => !told.has(keyOf(incumbent)) && !hasNamed(meter, incumbent.personId, personId),
  );
}
