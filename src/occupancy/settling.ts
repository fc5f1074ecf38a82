// What follows from the records and the clock. It is worked out on every reading, and stored by the next write. All pure.

import { latestDateOf, meterDateOf } from "../identity/standing.ts";
import { addSeconds, DAY, dateColumn, HOUR, londonDate } from "../platform/clock.ts";
import { newId } from "../platform/ids.ts";
import {
  currentRecords,
  currentRecordsOf,
  hasMovedOut,
  heldRecordOf,
  isCurrent,
  isInForce,
  isKnown,
  isResident,
  isUndone,
  latestRecordsOf,
  recordsOf,
} from "./currency.ts";
import { amend, type Dispute, deadlineOf, drop, type Meter, put, type Resident, residentOf } from "./household.ts";
import { hasNamed, noticesAbout, stanceOf, untoldOf } from "./incumbents.ts";
import { shareAnswers } from "./joining.ts";
import { settleProofs, waitingProofsOf } from "./proofs.ts";

/** The meter with its household brought up to date. */
export function settled(before: Meter): Meter {
  let meter = renewNamings(lowerClearances(undoVoidedArrivals(shareAnswers(before))));
  // One arrival can let in another, as when a new resident has named a housemate.
  for (let next = nextToAdmit(meter); next; next = nextToAdmit(meter)) meter = letIn(meter, next);
  return renewDisputes(drop(meter, "namings", (each) => !each.personId && !isInForce(meter, each)));
}

function undoVoidedArrivals(meter: Meter): Meter {
  const undone = new Set<string | null>(meter.residents.filter((each) => isUndone(meter, each)).map(({ id }) => id));
  const ousted = meter.residents.filter(({ oustedBy }) => undone.has(oustedBy));
  const lapsed = meter.namings.filter(({ lapsedBy }) => undone.has(lapsedBy));
  return amend(amend(meter, "residents", ousted, { oustedBy: null }), "namings", lapsed, { lapsedBy: null });
}

/** Or a company could take its resident's date away, let someone move in, and put it back unnoticed. */
function lowerClearances(meter: Meter): Meter {
  const lowered = meter.residents.flatMap((resident) => {
    if (!resident.clearedTo || isUndone(meter, resident)) return [];
    const held = heldRecordOf(meter, resident);
    const clearedTo = latestDateOf([...recordsOf(meter, resident.personId), ...(held ? [held] : [])], meter.today);
    return (clearedTo ?? "") < resident.clearedTo ? { ...resident, clearedTo } : [];
  });
  return put(meter, "residents", lowered);
}

function isUnopposed(meter: Meter, personId: string): boolean {
  return (
    currentRecordsOf(meter, personId).length > 0 &&
    noticesAbout(meter, personId).every((notice) => stanceOf(meter, notice, personId) === "content") &&
    untoldOf(meter, personId).length === 0
  );
}

/** A resident who is current, with nobody left to hear from. */
export function isSettled(meter: Meter, personId: string): boolean {
  const resident = residentOf(meter, personId);
  return resident !== undefined && isResident(meter, resident) && isUnopposed(meter, personId);
}

function renewNamings(meter: Meter): Meter {
  const renewed = meter.namings.flatMap((each) => {
    if (!each.personId || isInForce(meter, each) || !isSettled(meter, each.personId)) return [];
    const [record] = latestRecordsOf(meter, each.personId);
    return record ? { ...each, ir: record.ir, vouchedFor: record.moveInDate } : [];
  });
  return put(meter, "namings", renewed);
}

/** Of several who are due at once: whoever confirmed first, then the earlier move-in date, then the lower id. */
function nextToAdmit(meter: Meter): Resident | undefined {
  const since = ({ newcomerSince }: Resident): number => Date.parse(newcomerSince ?? "");
  return meter.residents
    .filter((each) => (each.newcomerSince || waitingProofsOf(meter, each.personId).length > 0) && isKnown(meter, each))
    .sort((a, b) => since(a) - since(b) || a.movedInOn.localeCompare(b.movedInOn) || a.id.localeCompare(b.id))
    .find(({ personId }) => isUnopposed(meter, personId));
}

function letIn(before: Meter, newcomer: Resident): Meter {
  const now = before.now.toISOString();
  const notices = noticesAbout(before, newcomer.personId);
  const admitted = { ...newcomer, newcomerSince: null, residentSince: newcomer.residentSince ?? now };
  let meter = put(amend(before, "notices", notices, { closedAt: now }), "residents", [admitted]);
  meter = renewNamings(settleProofs(meter, newcomer.personId));
  for (const other of meter.residents) {
    const { personId } = other;
    if (!isResident(meter, other) || currentRecordsOf(meter, personId).length > 0) continue;
    // Someone who became a resident after the newcomer last confirmed has not heard of them, and stays one.
    const hasHeard = notices.some((each) => each.personId === personId) || hasNamed(meter, personId, newcomer.personId);
    if (hasHeard || !other.hasAddress) meter = oust(meter, other, newcomer);
  }
  return meter;
}

/** The notices about someone's earlier arrival will not serve for another. An objection still stands. */
export function lapseNotices(meter: Meter, personId: string): Meter {
  const lapsed = noticesAbout(meter, personId).filter((notice) => stanceOf(meter, notice, personId) !== "objects");
  return amend(meter, "notices", lapsed, { closedAt: meter.now.toISOString() });
}

function oust(before: Meter, resident: Resident, { id }: Resident): Meter {
  const lapsed = before.namings.filter(({ namedId, lapsedBy }) => namedId === resident.personId && !lapsedBy);
  const meter = amend(lapseNotices(before, resident.personId), "namings", lapsed, { lapsedBy: id });
  return amend(meter, "residents", [resident], { oustedBy: id, newcomerSince: null });
}

/** Someone else is current in their place. A company cannot hide that by editing their record away. */
export function isDisplaced(meter: Meter, personId: string): boolean {
  if (currentRecordsOf(meter, personId).length > 0) return false;
  if (recordsOf(meter, personId).some(({ standing }) => standing === "displaced")) return true;
  // Whoever was sent a notice is judged by records alone, or this would show whether they had named the newcomer.
  const stays = [
    ...meter.notices.filter((notice) => notice.personId === personId && notice.kind === "person"),
    ...meter.residents.filter((each) => each.personId === personId && each.hasAddress && !isCurrent(meter, personId)),
  ];
  return stays.some((stay) => !hasMovedOut(meter, stay) && !isUndone(meter, stay)) && currentRecords(meter).length > 0;
}

/** Whatever became of its newcomer, an objector who is still displaced has one objection on the operator's list. */
function wakeForDisplaced(meter: Meter, objections: Dispute[]): Dispute[] {
  const heard = new Set(objections.flatMap(({ personId, isAsleep }) => (isAsleep ? [] : personId)));
  const oldestFirst = (a: Dispute, b: Dispute): number =>
    Date.parse(a.createdAt) - Date.parse(b.createdAt) || a.id.localeCompare(b.id);
  return objections.toSorted(oldestFirst).map((objection) => {
    const { personId, noticeId } = objection;
    if (heard.has(personId)) return objection;
    heard.add(personId);
    // By dates, since their own record may be among those erased.
    const movedInOn = meter.notices.find(({ id }) => id === noticeId)?.movedInOn ?? "";
    // One that has long been asleep is not about whoever has come since.
    const wasAsleep = meter.disputes.some(({ id, isAsleep }) => id === objection.id && isAsleep);
    if (wasAsleep && addSeconds(new Date(objection.createdAt), 90 * DAY) < meter.now) return objection;
    const hasLater = (meterDateOf(meter.records, meter.today) ?? "") > movedInOn;
    return { ...objection, isAsleep: !hasLater || isCurrent(meter, personId) };
  });
}

function renewDisputes(meter: Meter): Meter {
  const objections = meter.notices.flatMap((notice): Dispute[] => {
    const { id: noticeId, personId } = notice;
    const newcomer = notice.answer && !notice.closedAt && meter.residents.find(({ id }) => id === notice.newcomerId);
    if (!personId || !newcomer || stanceOf(meter, notice, newcomer.personId) !== "objects") return [];
    const isAsleep = newcomer.movedOutAt !== null || currentRecordsOf(meter, newcomer.personId).length === 0;
    const listed = meter.disputes.find((dispute) => dispute.noticeId === noticeId);
    return [{ id: newId("dis"), noticeId, createdAt: meter.now.toISOString(), ...listed, personId, isAsleep }];
  });
  const isOver = ({ id, personId, noticeId }: Dispute): boolean =>
    noticeId ? !objections.some((each) => each.id === id) : !isDisplaced(meter, personId);
  return put(drop(meter, "disputes", isOver), "disputes", wakeForDisplaced(meter, objections));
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
