// A first reading of the whole file, for the mistakes that no single row shows.
import { SetupError } from "../../src/platform/errors.ts";
import { bareEmail, bareText, cellAt, isBlank } from "./cells.ts";
import { type DateOrder, parseDate } from "./dates.ts";
import { type Header, ignoredColumns } from "./header.ts";
import { referenceIn } from "./record.ts";
import { watchMailboxes } from "./repeats.ts";
import type { Row } from "./rows.ts";

/** What the person running the import has said. */
export type Choices = { dates?: DateOrder; noEmail?: boolean; sync?: boolean; sharedEmails?: string[] };

type Example = { line: number; cell: string };
type Examples = { monthFirst?: Example; dayFirst?: Example; either?: Example };
type EmailTally = { index: number; filled: number; emails: number };

const LOOKS_LIKE_EMAIL = /[^\s@]@[^\s@]+\.\w/;

function orderOf(cell: string): "monthFirst" | "dayFirst" | "either" | undefined {
  if (!/^\D*\d{1,2}\D/.test(cell)) return undefined;
  const [dayFirst, monthFirst] = [parseDate(cell, "day-first").date, parseDate(cell, "month-first").date];
  if (monthFirst === dayFirst) return undefined;
  if (!monthFirst) return "dayFirst";
  return dayFirst ? "either" : "monthFirst";
}

function checkDates({ monthFirst, either }: Examples): void {
  if (!monthFirst || !either) return;
  throw new SetupError(
    `Nothing was stored, because the order of the dates is not clear. Line ${monthFirst.line} has ${monthFirst.cell}, which is month first, so ${either.cell} on line ${either.line} could be either. Give --dates month-first or --dates day-first.`,
  );
}

/** Slashes are day first, but a month-first file with no day after the 12th would read that way too. */
function doubtOf({ dayFirst, either }: Examples): string | undefined {
  if (dayFirst || !either) return undefined;
  return `No date shows the file's order, so ${either.cell} on line ${either.line} is read day first, as ${parseDate(either.cell).date}. If the month comes first, give --dates month-first.`;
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

/** With so many rows, an email column that is empty throughout is a broken export, and not news of each customer. */
const MOST_EMPTIED = 20;

function checkSync(header: Header, rows: number, hasEmails: boolean): void {
  if (!header.fields.has("customerReference"))
    throw new SetupError(
      'A sync finds each record by its customer-reference, and no column is headed so. Name it: --map "customer-reference=Your header".',
    );
  if (header.fields.has("email") && !hasEmails && rows > MOST_EMPTIED)
    throw new SetupError(
      "Nothing was stored, because the email column is empty, so a sync would remove every customer's address. To leave them as they are, give --map email=",
    );
}

/** Counts the rows, or stops the import before it has stored anything. */
export async function survey(
  rows: AsyncIterable<Row>,
  header: Header,
  { dates, noEmail, sync, sharedEmails = [] }: Choices,
): Promise<{ count: number; isEven: boolean; doubt?: string }> {
  const examples: Examples = {};
  const ignored = ignoredColumns(header).map((index): EmailTally => ({ index, filled: 0, emails: 0 }));
  const noteMailbox = watchMailboxes(sharedEmails);
  let [count, wide, hasEmails] = [0, 0, false];
  for await (const { line, cells, fault } of rows) {
    count += 1;
    if (fault) continue;
    if (cells.length > header.names.length) wide += 1;
    for (const field of dates ? [] : (["moveInDate", "moveOutDate"] as const)) {
      const cell = bareText(cellAt(cells, header.fields.get(field)));
      const order = orderOf(cell);
      if (order) examples[order] ??= { line, cell };
    }
    const email = cellAt(cells, header.fields.get("email"));
    hasEmails ||= !isBlank(email);
    if (LOOKS_LIKE_EMAIL.test(email))
      noteMailbox(bareEmail(email), referenceIn(cells, header) || header.meters.map((index) => cells[index]).join());
    for (const tally of hasEmails || noEmail ? [] : ignored) {
      const other = cellAt(cells, tally.index);
      if (!isBlank(other)) tally.filled += 1;
      if (LOOKS_LIKE_EMAIL.test(other)) tally.emails += 1;
    }
  }
  checkDates(examples);
  if (!hasEmails && !noEmail) checkEmails(header, ignored);
  if (sync) checkSync(header, count, hasEmails);
  return { count, isEven: wide * 2 <= count, doubt: doubtOf(examples) };
}
