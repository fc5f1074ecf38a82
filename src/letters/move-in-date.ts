// The date that someone types. Pure.

export type TypedDate = { day?: string; month?: string; year?: string };
export type ReadDate = { date: string; problem?: undefined } | { problem: "date-format" | "date-future" };

const MONTHS = [
  "jan ion",
  "feb chw",
  "mar maw",
  "apr ebr",
  "may mai",
  "jun meh",
  "jul gor",
  "aug aws",
  "sep med",
  "oct hyd",
  "nov tac",
  "dec rha",
].map((names) => names.split(" "));

/** An earlier year is a slip, or a placeholder. */
const FIRST_YEAR = 1901;

/** A month may be named, in English or Welsh. */
export function readMoveInDate(typed: TypedDate, today: string): ReadDate {
  const [day = "", month = "", year = ""] = [typed.day, typed.month, typed.year].map((part = "") =>
    part.normalize("NFKC").trim().toLowerCase(),
  );
  const named = MONTHS.findIndex((names) => names.includes(month.slice(0, 3))) + 1;
  const date = `${year}-${String(named || month).padStart(2, "0")}-${day.padStart(2, "0")}`;
  const isReal = /^\d{4}-\d\d-\d\d$/.test(date) && new Date(date).toJSON()?.startsWith(date);
  if (!isReal || Number(year) < FIRST_YEAR) return { problem: "date-format" };
  return date > today ? { problem: "date-future" } : { date };
}
