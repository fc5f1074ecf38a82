// What follows from the records and the clock. It is worked out on every reading, and stored by the next write.
import { latestDateOf } from "../identity/standing.ts";
import { dateColumn, HOUR, londonDate } from "../platform/clock.ts";
import { newId } from "../platform/ids.ts";
import {
  currentRecordsOf,
  heldRecordOf,
  isInForce,
  isKnown,
  isResident,
  isUndone,
  latestRecordsOf,
  recordsOf,
} from "./currency.ts";
import { deadlineOf, type Meter, type Notice, partyOf, type Resident, residentOf } from "./household.ts";
import { hasNamed, noticesAbout, stanceOf, untoldOf } from "./incumbents.ts";

/** Brings the meter's household up to date, in place. */
export function settle(meter: Meter): void {
  undoVoidedArrivals(meter);
  for (const resident of meter.residents) lowerClearance(meter, resident);
  renewNamings(meter);
  // One arrival can let in another, as when a new resident has named a housemate.
  for (let next = nextToAdmit(meter); next; next = nextToAdmit(meter)) admit(meter, next);
  meter.namings = meter.namings.filter((naming) => naming.party || isInForce(meter, naming));
  renewDisputes(meter);
}

function undoVoidedArrivals(meter: Meter): void {
  const undone = new Set<string | null>(meter.residents.filter((each) => isUndone(meter, each)).map(({ id }) => id));
  for (const resident of meter.residents) if (undone.has(resident.oustedBy)) resident.oustedBy = null;
  for (const naming of meter.namings) if (undone.has(naming.lapsedBy)) naming.lapsedBy = null;
}

/** Or a company could take its resident's date away, let someone move in, and put it back unnoticed. */
function lowerClearance(meter: Meter, resident: Resident): void {
  if (!resident.clearedTo || isUndone(meter, resident)) return;
  const held = heldRecordOf(meter, resident);
  const date = latestDateOf([...recordsOf(meter, partyOf(resident)), ...(held ? [held] : [])], meter.today);
  if ((date ?? "") < resident.clearedTo) resident.clearedTo = date;
}

function isUnopposed(meter: Meter, resident: Resident): boolean {
  return (
    currentRecordsOf(meter, partyOf(resident)).length > 0 &&
    noticesAbout(meter, resident.party).every((notice) => stanceOf(meter, notice, resident.party) === "content") &&
    untoldOf(meter, partyOf(resident)).length === 0
  );
}

/** A resident who is current, with nobody left to hear from. */
export function isSettled(meter: Meter, key: string): boolean {
  const resident = residentOf(meter, key);
  return resident !== undefined && isResident(meter, resident) && isUnopposed(meter, resident);
}

function renewNamings(meter: Meter): void {
  for (const naming of meter.namings.filter(({ party }) => isSettled(meter, party))) {
    const [record] = latestRecordsOf(meter, { key: naming.party });
    if (record && !isInForce(meter, naming)) Object.assign(naming, { ir: record.ir, vouchedFor: record.moveInDate });
  }
}

function nextToAdmit(meter: Meter): Resident | undefined {
  return meter.residents.find((each) => each.newcomerSince && isKnown(meter, each) && isUnopposed(meter, each));
}

function admit(meter: Meter, newcomer: Resident): void {
  const now = meter.now.toISOString();
  const notices = noticesAbout(meter, newcomer.party);
  for (const notice of notices) notice.closedAt = now;
  Object.assign(newcomer, { newcomerSince: null, residentSince: newcomer.residentSince ?? now });
  renewNamings(meter);
  for (const other of meter.residents) {
    if (!isResident(meter, other) || currentRecordsOf(meter, partyOf(other)).length > 0) continue;
    // Someone who became a resident after the newcomer last confirmed has not heard of them, and stays one.
    const hasHeard = notices.some(({ party }) => party === other.party) || hasNamed(meter, other.party, newcomer.party);
    if (hasHeard || other.credentialId) oust(meter, other, newcomer);
  }
}

/** The notices about someone's earlier arrival will not serve for another. An objection still stands. */
export function lapseNotices(meter: Meter, key: string): void {
  for (const notice of noticesAbout(meter, key)) {
    if (stanceOf(meter, notice, key) !== "objects") notice.closedAt = meter.now.toISOString();
  }
}

function oust(meter: Meter, resident: Resident, newcomer: Resident): void {
  lapseNotices(meter, resident.party);
  for (const naming of meter.namings) if (naming.named === resident.party) naming.lapsedBy ??= newcomer.id;
  Object.assign(resident, { oustedBy: newcomer.id, newcomerSince: null });
}

/** The newcomer whom a notice is about, if its incumbent objects to them. */
export function objectedTo(meter: Meter, notice: Notice): Resident | undefined {
  if (notice.closedAt || !notice.answer) return undefined;
  const newcomer = meter.residents.find(({ id }) => id === notice.newcomerId);
  return newcomer && stanceOf(meter, notice, newcomer.party) === "objects" ? newcomer : undefined;
}

/** Someone with a displaced record, and none that counts as current. */
export function isDisplaced(meter: Meter, key: string): boolean {
  const hasDisplaced = recordsOf(meter, { key }).some(({ standing }) => standing === "displaced");
  return hasDisplaced && currentRecordsOf(meter, { key }).length === 0;
}

function renewDisputes(meter: Meter): void {
  const objections = meter.notices.flatMap((notice) => {
    const newcomer = objectedTo(meter, notice);
    if (!newcomer) return [];
    const { id: noticeId, party, personId } = notice;
    const isAsleep = newcomer.movedOutAt !== null || currentRecordsOf(meter, partyOf(newcomer)).length === 0;
    const listed = meter.disputes.find((dispute) => dispute.noticeId === noticeId);
    return [{ id: newId("dis"), party, personId, noticeId, createdAt: meter.now.toISOString(), ...listed, isAsleep }];
  });
  meter.disputes = [
    ...objections,
    ...meter.disputes.filter((each) => !each.noticeId && isDisplaced(meter, each.party)),
  ];
}

function startOfDay(date: string): number {
  const midnight = dateColumn(date).getTime();
  const inSummer = midnight - HOUR * 1000;
  return londonDate(new Date(inSummer)) === date ? inSummer : midnight;
}

/** When the clock alone may next change anything. */
export function nextChangeAt(meter: Meter): Date | undefined {
  const dates = [...meter.tenancyDates, ...meter.records.flatMap((each) => [each.moveInDate, each.moveOutDate ?? ""])];
  const deadlines = meter.notices.filter(({ answer, closedAt }) => !answer && !closedAt).map(deadlineOf);
  const times = [
    ...dates
      .filter((date) => date > meter.today)
      .sort()
      .slice(0, 1)
      .map(startOfDay),
    ...deadlines.filter((deadline) => deadline > meter.now).map(Number),
  ];
  return times.length > 0 ? new Date(times.reduce((a, b) => Math.min(a, b))) : undefined;
}
