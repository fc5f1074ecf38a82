import { londonDate } from "../../src/platform/clock.ts";

const MONTHS = [
  "january",
  "february",
  "march",
  "april",
  "may",
  "june",
  "july",
  "august",
  "september",
  "october",
  "november",
  "december",
];

function monthNumber(month: string): number {
  return /^\d/.test(month) ? Number(month) : MONTHS.findIndex((name) => name.startsWith(month)) + 1;
}

export const dateOrders = ["day-first", "month-first"] as const;
export type DateOrder = (typeof dateOrders)[number];
export type ParsedDate = { date: string; fault?: undefined } | { date?: undefined; fault: string };

const YEAR = String.raw`(?<year>\d{4}|\d{2})$`;
const DAY = String.raw`(?<day>\d{1,2})(?:st|nd|rd|th)?`;
const GAP = String.raw`(?:[-/.\s]|[,.]\s)`;
const certainForms = [
  /^(?<year>\d{4})[-/.](?<month>\d{1,2})[-/.](?<day>\d{1,2})$/,
  /^(?<year>(?:19|20)\d\d)(?<month>\d\d)(?<day>\d\d)$/,
  new RegExp(`^${DAY}${GAP}(?<month>[a-z]{3,9})${GAP}${YEAR}`),
  new RegExp(`^(?<month>[a-z]{3,9})${GAP}${DAY}${GAP}${YEAR}`),
];
const forms: Record<DateOrder, RegExp[]> = {
  "day-first": [...certainForms, new RegExp(`^${DAY}${GAP}(?<month>\\d{1,2})${GAP}${YEAR}`)],
  "month-first": [...certainForms, new RegExp(`^(?<month>\\d{1,2})${GAP}${DAY}${GAP}${YEAR}`)],
};
const orderHints: Record<DateOrder, string> = {
  "day-first": "the day comes first, as in 31/03/2024, unless you give --dates month-first",
  "month-first": "the month comes first, as in 03/31/2024, since you gave --dates month-first",
};

const ZONED = /^(.+?)(?:t|,?\s)(\d{1,2}:\d\d)(?::\d\d(?:\.\d+)?)?\s?(?:z|utc|gmt|(bst)|([+-]\d\d):?(\d\d)?)$/;

/** YYYY-MM-DD from a date as spreadsheets write it. A time with a zone gives its day in London. A fault completes "move-in-date …". */
export function parseDate(cell: string, order: DateOrder = "day-first"): ParsedDate {
  const [, day, time = "", isSummer, hours = isSummer ? "+01" : "+00", minutes = "00"] =
    ZONED.exec(cell.toLowerCase()) ?? [];
  const parsed = parseDay(day ?? cell, order);
  // London's clock was its own until 1847, and no real date is that early.
  if (!day || !parsed.date || parsed.date < "1900" || parsed.date >= "9999") return parsed;
  const instant = new Date(`${parsed.date}T${time.padStart(5, "0")}${hours}:${minutes}`);
  return instant.toJSON()
    ? { date: londonDate(instant) }
    : { fault: "has a time of day that is not real. Leave it out" };
}

/** What databases and spreadsheets write for a date that they lack: the first that they know, or one that will not come. */
export function isPlaceholder(date: string): boolean {
  return date < "1910" || date === "1970-01-01" || date >= "2070";
}

function parseDay(cell: string, order: DateOrder): ParsedDate {
  const text = cell
    .toLowerCase()
    .replace(/(t|,?\s)\d{1,2}:\d\d(:\d\d(\.\d+)?)?(\s?[ap]m)?$/, "")
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s/, "");
  const parts = forms[order].find((form) => form.test(text))?.exec(text)?.groups;
  if (!parts) {
    const isSerial = /^\d{5}(\.\d+)?$/.test(text);
    return {
      fault: isSerial
        ? "is a spreadsheet's day number. Format the column as a date"
        : "is not a date that can be read. Write it as 2024-03-31 or 31 March 2024",
    };
  }
  const { year = "", month = "", day = "" } = parts;
  if (year.length === 2)
    return { fault: "has a two-digit year, which could be in either century. Give all four digits" };
  const date = `${year}-${String(monthNumber(month)).padStart(2, "0")}-${day.padStart(2, "0")}`;
  const isReal = new Date(date).toJSON()?.startsWith(date);
  return isReal ? { date } : { fault: `is not a real date. With slashes, ${orderHints[order]}` };
}
