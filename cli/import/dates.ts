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

/** YYYY-MM-DD from a date as British spreadsheets write it. A fault completes "move-in-date …". */
export function parseDate(cell: string): { date: string; fault?: undefined } | { date?: undefined; fault: string } {
  // A time of day says nothing about the date, unless it has an offset.
  const text = cell.toLowerCase().replace(/[t\s]\d{1,2}:\d\d(:\d\d(\.\d+)?)?(\s?[ap]m)?$|t00:00:00(\.0+)?z$/, "");
  const parts = (
    /^(?<year>\d{4})[-/.](?<month>\d{1,2})[-/.](?<day>\d{1,2})$/.exec(text) ??
    /^(?<day>\d{1,2})(?:st|nd|rd|th)?[-/.\s](?<month>\d{1,2}|[a-z]{3,9})[-/.\s](?<year>\d{4}|\d{2})$/.exec(text)
  )?.groups;
  if (!parts) {
    const isSerial = /^\d{5}(\.\d+)?$/.test(text);
    return {
      fault: isSerial
        ? "is a spreadsheet's day number. Format the column as a date"
        : "is not a date that can be read. Write it as 2024-03-31 or 31/03/2024",
    };
  }
  const { year = "", month = "", day = "" } = parts;
  if (year.length === 2)
    return { fault: "has a two-digit year, which could be in either century. Give all four digits" };
  const date = `${year}-${String(monthNumber(month)).padStart(2, "0")}-${day.padStart(2, "0")}`;
  const isReal = new Date(date).toJSON()?.startsWith(date);
  return isReal ? { date } : { fault: "is not a real date. With slashes, the day comes first, as in 31/03/2024" };
}
