import { spellingsOf } from "../platform/addresses.ts";
import { type EmailTrace, traceOf } from "./personal.ts";
import type { Tenure } from "./tenures.ts";

/** Stands where a DUID would on a proof, which is a record of our own. */
export const OUR_OWN = "letter";

/** `isSettled` is for good, from when its holder first had nobody left to hear from. Until then it is waiting. */
export type HomeProof = { printedOn: string; provedAt: string; isSettled: boolean };

/** What deciding who lives at a meter needs to know of a record. Dates are YYYY-MM-DD, so they compare as text. */
export type Claim = {
  moveInDate: string;
  moveOutDate: string | null;
  /** When the customer themselves said that they had moved out. */
  leftOn: string | null;
  verificationOutcome: string | null;
  erasedOn: string | null;
  createdInError: boolean;
  voidedBy: "operator" | "owner" | null;
  /** Whom it names, or named when it was erased. */
  personId: string | null;
  tenures: Tenure[];
  /** Its address, in the form by which addresses are compared. */
  mailbox?: string;
  emailTrace?: EmailTrace;
  proof?: HomeProof | null;
};

/**
 * `tenancyChangedOn` is the effective date of the meter's latest tenancy change that has taken effect. `vacatedOn` is the
 * same, leaving out what is only a supplier's word.
 */
export type Calendar = { today: string; tenancyChangedOn: string | null; vacatedOn?: string | null };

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

/** A letter that reached someone after a supplier's date outweighs that supplier's word. */
export function outlastsSupplier({ proof }: Pick<Claim, "proof">, effectiveDate: string | null): boolean {
  return Boolean(proof && effectiveDate && proof.printedOn > effectiveDate);
}

export type Ending = "erased" | "verification-failed" | "customer-moved-out" | "move-out-date" | "tenancy-change";

export function endingOf(record: Claim, calendar: Calendar): Ending | null {
  const { today, tenancyChangedOn, vacatedOn = tenancyChangedOn } = calendar;
  if (record.erasedOn !== null) return "erased";
  if (record.verificationOutcome === "failed") return "verification-failed";
  if (record.leftOn !== null) return "customer-moved-out";
  if (record.moveOutDate !== null && record.moveOutDate <= today) return "move-out-date";
  const cutOff = outlastsSupplier(record, tenancyChangedOn) ? vacatedOn : tenancyChangedOn;
  return isEndedByTenancy(record.moveInDate, cutOff) ? "tenancy-change" : null;
}

/** Whether a record can still answer for anything. */
export function isLive({ standing }: { standing: Standing }): boolean {
  return standing !== "ended" && standing !== "void";
}

/** A record that moved in displaces earlier ones even after it has ended: an earlier occupant is never a fallback. */
export function hasMovedIn(record: Claim, today: string): boolean {
  const counts = !record.createdInError && !record.voidedBy && record.verificationOutcome !== "failed";
  return counts && record.moveInDate <= (record.leftOn ?? record.erasedOn ?? today);
}

export function latestDateOf(records: Claim[], today: string): string | null {
  return latestOf(records.filter((record) => hasMovedIn(record, today)).map((record) => record.moveInDate));
}

/** A meter's erasures share a salt, but need not. Without a limit the work would be quadratic. */
const MOST_SALTS = 20;

/** An erased record outlasts its person. If its trace fits an address at the meter, it was that person's. */
export function traced<T extends Claim>(records: T[]): T[] {
  const salts = [...new Set(records.flatMap(({ personId, emailTrace }) => (personId ? [] : (emailTrace?.salt ?? []))))];
  const people = new Map<string, string | null>();
  for (const salt of salts.slice(-MOST_SALTS))
    for (const { mailbox, personId } of records)
      for (const spelling of mailbox ? spellingsOf(mailbox) : [])
        people.set(`${salt} ${traceOf(spelling, salt).bits}`, personId);
  return records.map((record) => {
    const { personId, emailTrace: trace } = record;
    return personId || !trace ? record : { ...record, personId: people.get(`${trace.salt} ${trace.bits}`) ?? null };
  });
}

export function isWaitingProof({ proof }: Pick<Claim, "proof">): boolean {
  return proof?.isSettled === false;
}

/** A waiting proof displaces nobody. A record that was handed over does, as if it had ended and a new one had been made. */
function displacing(records: Claim[]): Claim[] {
  return records
    .filter((record) => !isWaitingProof(record))
    .flatMap((record) => [
      record,
      ...record.tenures
        .filter(({ state }) => state === "handed-over")
        .map((tenure) => ({ ...asItWas(record, tenure), verificationOutcome: null })),
    ]);
}

/** The record as it was for an earlier person. Correcting its date to an earlier one corrects theirs too. */
export function asItWas<T extends Claim>(
  record: T,
  { personId, movedInOn }: Pick<Tenure, "personId" | "movedInOn">,
): T {
  const moveInDate = movedInOn && movedInOn < record.moveInDate ? movedInOn : record.moveInDate;
  return { ...record, personId, moveInDate, tenures: [] };
}

/** The date that displaces every earlier one at a meter. */
export function meterDateOf(records: Claim[], today: string): string | null {
  return latestDateOf(displacing(records), today);
}

/** `precedence` puts a settled proof before other records, and whatever rests on a waiting one after them. */
export type Placed = { standing: Standing; precedence: number };

/** Gives each record at one meter its standing. */
export function withStanding<T extends Claim>(records: T[], calendar: Calendar): (T & Placed)[] {
  const { today } = calendar;
  const latestDate = meterDateOf(records, today) ?? "";
  const latest = displacing(records).filter((each) => each.moveInDate === latestDate && hasMovedIn(each, today));
  // No date up to the day of its printing displaces a proof.
  const proofs = records.filter(
    (each) => each.proof && each.proof.printedOn >= latestDate && !each.voidedBy && !endingOf(each, calendar),
  );
  const [byDate, proved, waiting] = [latest, proofs, proofs.filter(isWaitingProof)].map(
    (some) => new Set(some.flatMap(({ personId }) => personId ?? [])),
  ) as [Set<string>, Set<string>, Set<string>];
  const place = (record: T): Placed => {
    const personId = record.personId ?? "";
    if (record.voidedBy) return { standing: "void", precedence: 0 };
    if (endingOf(record, calendar)) return { standing: "ended", precedence: 0 };
    if (record.moveInDate > today) return { standing: "future", precedence: 0 };
    // Two companies rarely hold the same date for one person.
    const isLatest = record.moveInDate === latestDate || byDate.has(personId);
    if (!isLatest && !proved.has(personId)) return { standing: "displaced", precedence: 0 };
    if (!record.proof) return { standing: "current", precedence: !isLatest && waiting.has(personId) ? -1 : 0 };
    return { standing: "current", precedence: isWaitingProof(record) || waiting.has(personId) ? -1 : 1 };
  };
  return records.map((record) => ({ ...record, ...place(record) }));
}
