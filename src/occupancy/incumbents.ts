// Who must hear of a newcomer, and what each has said. All pure.
import type { Occupant } from "../identity/meter.ts";
import { hasMovedIn, withStanding } from "../identity/standing.ts";
import { dateOf, hasMovedOut, isKnown, isResident, isUndone, latestRecordsOf, recordsOf } from "./currency.ts";
import { deadlineOf, type Meter, type Notice, type Party, residentOf } from "./household.ts";

/** `key` is a mailbox, or the ir of a record that has none. */
export type Incumbent = { key: string; ir: string; movedInOn: string };

/**
 * Every other resident, and whoever is current once the party's records are replaced by `instead`: with the other
 * records of each company that gave the party's latest date left out, and if `orKept`, with them kept.
 */
function incumbentsWith(meter: Meter, party: Party, instead: Occupant[], orKept: boolean): Incumbent[] {
  const own = new Set(recordsOf(meter, party).map(({ ir }) => ir));
  const others = meter.records.filter(({ ir }) => !own.has(ir));
  const companies = new Set(latestRecordsOf(meter, party).map(({ duid }) => duid));
  const worlds = [...companies].map((company) => others.filter(({ duid }) => duid !== company));
  const byRecords = [...worlds, ...(orKept ? [others] : [])]
    .flatMap((records) => withStanding([...instead, ...records], meter))
    .filter(({ ir, standing }) => standing === "current" && !own.has(ir))
    .map(({ mailbox, ir, moveInDate }) => ({ key: mailbox ?? ir, ir, movedInOn: moveInDate }));
  const residents = meter.residents
    .filter((resident) => !resident.credentialId && isResident(meter, resident))
    .map(({ party: key, ir, movedInOn }) => ({ key, ir, movedInOn }));
  return [...byRecords, ...residents].filter(({ key }) => key !== party.key);
}

function asNewcomer(meter: Meter, party: Party): Incumbent[] {
  return incumbentsWith(meter, party, [], false);
}

/** For someone who has been given a later date than the one they confirmed on: those who were current just before it. */
function sinceLaterDate(meter: Meter, party: Party, clearedTo: string | null): Incumbent[] {
  if ((dateOf(meter, party) ?? "") <= (clearedTo ?? "")) return [];
  const theirs = recordsOf(meter, party).filter((record) => hasMovedIn(record, meter.today));
  const asTheyWere = clearedTo === null ? [] : theirs.map((record) => ({ ...record, moveInDate: clearedTo }));
  return incumbentsWith(meter, party, asTheyWere, true);
}

export function hasNamed(meter: Meter, namer: string, named: string): boolean {
  return meter.namings.some((naming) => naming.party === namer && naming.named === named && !naming.lapsedBy);
}

export function noticesAbout(meter: Meter, key: string): Notice[] {
  const newcomerId = residentOf(meter, key)?.id;
  return meter.notices.filter((notice) => notice.newcomerId === newcomerId && !notice.closedAt);
}

function hasLeft(meter: Meter, notice: Notice): boolean {
  return hasMovedOut(meter, notice) || isUndone(meter, notice);
}

/** Where one incumbent stands. An answer of `housemate` that named someone else is an objection. */
export function stanceOf(meter: Meter, notice: Notice, newcomer: string): "content" | "awaited" | "objects" {
  if (notice.setAsideAt || hasLeft(meter, notice) || hasNamed(meter, notice.party, newcomer)) return "content";
  if (notice.answer === "housemate" || notice.answer === "nobody-else") return "objects";
  return notice.answer === null && meter.now < deadlineOf(notice) ? "awaited" : "content";
}

/**
 * The incumbents who have neither been told of the party nor named them. A newcomer's are worked out afresh only as they
 * confirm, so that a record which is imported later does not keep an honest one waiting.
 */
export function untoldOf(meter: Meter, party: Party, { confirming = false } = {}): Incumbent[] {
  const resident = residentOf(meter, party.key);
  const known = resident && isKnown(meter, resident) ? resident : undefined;
  const incumbents = [
    ...(!known || (confirming && !known.residentSince) ? asNewcomer(meter, party) : []),
    ...(known ? sinceLaterDate(meter, party, known.clearedTo) : []),
  ];
  const told = new Set(
    noticesAbout(meter, party.key).flatMap((notice) => (hasLeft(meter, notice) ? [] : [notice.party])),
  );
  const latestLast = incumbents.sort((a, b) => a.movedInOn.localeCompare(b.movedInOn));
  return [...new Map(latestLast.map((incumbent) => [incumbent.key, incumbent])).values()].filter(
    ({ key }) => !told.has(key) && !hasNamed(meter, key, party.key),
  );
}
