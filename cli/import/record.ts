import type { BatchedIdentityRecord } from "../../client/types.ts";
import { recordFields } from "../../src/api/schemas/identity-records.ts";
import { check } from "../../src/api/validation.ts";
import { parseMpxn } from "../../src/identity/mpxn.ts";
import { parseDate } from "./dates.ts";
import type { Field, Header } from "./header.ts";
import type { Row } from "./rows.ts";

/** A row that is ready to send, or the reason why it is not. */
export type Entry = { line: number; mpxn: string; record?: BatchedIdentityRecord; fault?: string };

const addressFields = ["addressLine1", "addressLine2", "townCity", "county", "postcode"] as const;

/** Undoes the ways in which spreadsheets keep a number as text, and the ".0" that data tools add. */
function bareNumber(cell: string): string {
  return cell.replace(/^="(.*)"$|^'(.*)$/, "$1$2").replace(/^(\d+)[.,]0{1,2}$/, "$1");
}

export function entryOf({ line, cells, fault }: Row, header: Header): Entry {
  const cellAt = (index: number | undefined): string => cells[index ?? -1]?.trim().normalize("NFC") ?? "";
  const field = (name: Field): string | undefined => cellAt(header.fields.get(name)) || undefined;
  const written = header.meters.map((index) => bareNumber(cellAt(index))).filter(Boolean);
  const meters = new Set(written.map((number) => parseMpxn(number).mpxn ?? number));
  const [mpxn = ""] = meters;
  const refused = (why: string): Entry => ({ line, mpxn, fault: why });

  if (fault) return refused(fault);
  if (cells.slice(header.names.length).some((cell) => cell.trim())) {
    return refused(
      "The row has more cells than the header. Put quotation marks around any value that holds the separator.",
    );
  }
  if (meters.size > 1) return refused("The row has two meter numbers. Give each meter a row of its own.");
  if (cells.some((cell, index) => cell.includes("\ufffd") && [...header.fields.values()].includes(index))) {
    return refused("A letter was lost when the file was saved (it shows as \ufffd). Type it again.");
  }

  const writtenDate = field("moveInDate");
  const { date, fault: dateFault } = writtenDate ? parseDate(writtenDate) : { date: undefined, fault: undefined };
  const address = addressFields.some(field)
    ? Object.fromEntries(addressFields.map((name) => [name, field(name)]))
    : undefined;
  const record = {
    "pii-principal": { mpxn: mpxn || undefined, "move-in-date": date, address },
    "expressed-by": "data-subject",
    email: field("email"),
  };
  const faults = (check(recordFields, record).faults ?? []).map(({ field: name, message }) =>
    dateFault && name?.endsWith("move-in-date")
      ? `move-in-date ${dateFault}.`
      : message.replace(/^pii-principal\.(address\.)?/, ""),
  );
  return faults.length > 0 ? refused(faults.join(" ")) : { line, mpxn, record: record as BatchedIdentityRecord };
}
