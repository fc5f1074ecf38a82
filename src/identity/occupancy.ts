import { type EmailTrace, traceOf } from "./personal.ts";

/** What deciding who lives at a meter needs to know of a record. Dates are YYYY-MM-DD, so they compare as text. */
export type Tenure = {
  moveInDate: string;
  moveOutDate: string | null;
  verificationOutcome: string | null;
  erasedOn: string | null;
  createdInError: boolean;
  /** The effective date of the meter's latest tenancy change that has taken effect. */
  tenancyChangedOn: string | null;
  email?: string;
  emailTrace?: EmailTrace;
};

export type Standing = "current" | "displaced" | "future" | "ended";

function hasEnded(record: Tenure, today: string): boolean {
  return (
    record.erasedOn !== null ||
    record.verificationOutcome === "failed" ||
    (record.moveOutDate !== null && record.moveOutDate <= today) ||
    (record.tenancyChangedOn !== null && record.moveInDate < record.tenancyChangedOn)
  );
}

/** A record that moved in displaces earlier ones even after it has ended: an earlier occupant is never a fallback. */
function hasMovedIn(record: Tenure, today: string): boolean {
  return (
    !record.createdInError && record.verificationOutcome !== "failed" && record.moveInDate <= (record.erasedOn ?? today)
  );
}

function sharesEmail({ email }: Tenure, later: Tenure): boolean {
  if (email === undefined) return false;
  return later.emailTrace
    ? traceOf(email, later.emailTrace.salt).bits === later.emailTrace.bits
    : later.email === email;
}

/** Gives each record at one meter its standing. */
export function withStanding<T extends Tenure>(records: T[], today: string): (T & { standing: Standing })[] {
  const movedIn = records.filter((record) => hasMovedIn(record, today));
  const latestDate = movedIn.reduce((latest, { moveInDate }) => (moveInDate > latest ? moveInDate : latest), "");
  const latest = movedIn.filter((record) => record.moveInDate === latestDate);
  const standingOf = (record: T): Standing => {
    if (hasEnded(record, today)) return "ended";
    if (record.moveInDate > today) return "future";
    return record.moveInDate === latestDate || latest.some((later) => sharesEmail(record, later))
      ? "current"
      : "displaced";
  };
  return records.map((record) => ({ ...record, standing: standingOf(record) }));
}
