// A first reading of the whole file, for the mistakes that no single row shows.
import { SetupError } from "../../src/platform/errors.ts";
import { bareText, cellAt, isBlank } from "./cells.ts";
import { type DateOrder, parseDate } from "./dates.ts";
import { type Header, ignoredColumns } from "./header.ts";
import type { Row } from "./rows.ts";

/** What the person running the import has said. */
export type Choices = { dates?: DateOrder; noEmail?: boolean };

type Example = { line: number; cell: string };
type EmailTally = { index: number; filled: number; emails: number };

const LOOKS_LIKE_EMAIL = /[^\s@]@[^\s@]+\.\w/;

function orderOf(cell: string): "monthFirst" | "either" | undefined {
  const [dayFirst, monthFirst] = [parseDate(cell, "day-first").date, parseDate(cell, "month-first").date];
  if (!monthFirst || monthFirst === dayFirst) return undefined;
  return dayFirst ? "either" : "monthFirst";
}

function checkDates({ monthFirst, either }: { monthFirst?: Example; either?: Example }): void {
  if (!monthFirst || !either) return;
  throw new SetupError(
    `Nothing was stored, because the order of the dates is not clear. Line ${monthFirst.line} has ${monthFirst.cell}, which is month first, so ${either.cell} on line ${either.line} could be either. Give --dates month-first or --dates day-first.`,
  );
}

function checkEmails(header: Header, ignored: EmailTally[]): void {
  const column = ignored.find(({ filled, emails }) => emails > 0 && emails * 2 >= filled);
  if (!column) return;
  const name = header.cells[column.index];
  const cure = name ? `give --map "email=${name}"` : "head it email";
  throw new SetupError(
    `Nothing was stored, because no customer would have an email address, though column ${column.index + 1} is full of them. To use it, ${cure}. To go on without, give --no-email.`,
  );
}

/** Gives the number of rows, or stops the import before it has stored anything. */
export async function survey(rows: AsyncIterable<Row>, header: Header, { dates, noEmail }: Choices): Promise<number> {
  const examples: Parameters<typeof checkDates>[0] = {};
  const ignored = ignoredColumns(header).map((index): EmailTally => ({ index, filled: 0, emails: 0 }));
  let [count, emailsAreSettled] = [0, noEmail === true];
  for await (const { line, cells, fault } of rows) {
    count += 1;
    if (fault) continue;
    const cell = bareText(cellAt(cells, header.fields.get("moveInDate")));
    const order = dates ? undefined : orderOf(cell);
    if (order) examples[order] ??= { line, cell };
    emailsAreSettled ||= !isBlank(cellAt(cells, header.fields.get("email")));
    for (const tally of emailsAreSettled ? [] : ignored) {
      const other = cellAt(cells, tally.index);
      if (!isBlank(other)) tally.filled += 1;
      if (LOOKS_LIKE_EMAIL.test(other)) tally.emails += 1;
    }
  }
  checkDates(examples);
  if (!emailsAreSettled) checkEmails(header, ignored);
  return count;
}
