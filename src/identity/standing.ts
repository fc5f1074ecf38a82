import { spellingsOf } from "../platform/addresses.ts";
import { type EmailTrace, traceOf } from "./personal.ts";

/** What deciding who lives at a meter needs to know of a record. Dates are YYYY-MM-DD, so they compare as text. */
export type Tenure = {
  moveInDate: string;
  moveOutDate: string | null;
  /** When the customer themselves said that they had moved out. */
  leftOn: string | null;
  verificationOutcome: string | null;
  erasedOn: string | null;
  createdInError: boolean;
  voidedBy: "operator" | "owner" | null;
  /** Its address, in the form by which addresses are compared. */
  mailbox?: string;
  emailTrace?: EmailTrace;
};

/** `tenancyChangedOn` is the effective date of the meter's latest tenancy change that has taken effect. */
export type Calendar = { today: string; tenancyChangedOn: string | null };

export const standings = ["current", "future", "displaced", "ended", "void"] as const;
export type Standing = (typeof standings)[number];

export function calendarOf(today: string, tenancyDates: string[]): Calendar {
  return { today, tenancyChangedOn: latestOf(tenancyDates.filter((date) => date <= today)) };
}

export function latestOf(dates: string[]): string | null {
  return dates.reduce<string | null>((latest, date) => (latest === null || date > latest ? date : latest), null);
}

/** The one statement of the tenancy cut-off. */
export function isEndedByTenancy(moveInDate: string, effectiveDate: string | null): boolean {
  return effectiveDate !== null && moveInDate < effectiveDate;
}

export type Ending = "erased" | "verification-failed" | "customer-moved-out" | "move-out-date" | "tenancy-change";

export function endingOf(record: Tenure, { today, tenancyChangedOn }: Calendar): Ending | null {
  if (record.erasedOn !== null) return "erased";
  if (record.verificationOutcome === "failed") return "verification-failed";
  if (record.leftOn !== null) return "customer-moved-out";
  if (record.moveOutDate !== null && record.moveOutDate <= today) return "move-out-date";
  return isEndedByTenancy(record.moveInDate, tenancyChangedOn) ? "tenancy-change" : null;
}

/** Whether a record can still answer for anything. */
export function isLive({ standing }: { standing: Standing }): boolean {
  return standing !== "ended" && standing !== "void";
}

/** A record that moved in displaces earlier ones even after it has ended: an earlier occupant is never a fallback. */
export function hasMovedIn(record: Tenure, today: string): boolean {
  const counts = !record.createdInError && !record.voidedBy && record.verificationOutcome !== "failed";
  return counts && record.moveInDate <= (record.leftOn ?? record.erasedOn ?? today);
}

export function latestDateOf(records: Tenure[], today: string): string | null {
  return latestOf(records.filter((record) => hasMovedIn(record, today)).map((record) => record.moveInDate));
}

/** A meter's erasures share a salt. Release 0.1.0 gave each its own, and without a limit the work would be quadratic. */
const MOST_SALTS = 20;

/** A test of whether any of these records has an address, or had it when it was erased. */
export function namedBy(records: Tenure[]): (mailbox: string) => boolean {
  const mailboxes = new Set(records.map((record) => record.mailbox));
  const traces = new Map<string, Set<number>>();
  for (const { emailTrace } of records) {
    if (emailTrace) traces.set(emailTrace.salt, (traces.get(emailTrace.salt) ?? new Set()).add(emailTrace.bits));
  }
  const tried = [...traces].slice(-MOST_SALTS);
  return (mailbox) =>
    mailboxes.has(mailbox) ||
    tried.some(([salt, bits]) => spellingsOf(mailbox).some((spelling) => bits.has(traceOf(spelling, salt).bits)));
}

/** Gives each record at one meter its standing. */
export function withStanding<T extends Tenure>(records: T[], calendar: Calendar): (T & { standing: Standing })[] {
  const { today } = calendar;
  const latestDate = latestDateOf(records, today);
  const isLatest = namedBy(records.filter((record) => record.moveInDate === latestDate && hasMovedIn(record, today)));
  const standingOf = (record: T): Standing => {
    if (record.voidedBy) return "void";
    if (endingOf(record, calendar)) return "ended";
    if (record.moveInDate > today) return "future";
    // Two companies rarely hold the same date for one person.
    return record.moveInDate === latestDate || (record.mailbox && isLatest(record.mailbox)) ? "current" : "displaced";
  };
  return records.map((record) => ({ ...record, standing: standingOf(record) }));
}
