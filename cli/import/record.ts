import type { BatchedIdentityRecord } from "../../client/index.ts";
import { recordFields } from "../../src/api/schemas/identity-records.ts";
import { check } from "../../src/api/validation.ts";
import { parseMpxn } from "../../src/identity/mpxn.ts";
import { bareEmail, bareText, cellAt, isBlank } from "./cells.ts";
import { addressFields, type Field, requiredInAddress } from "./columns.ts";
import { type DateOrder, type ParsedDate, parseDate } from "./dates.ts";
import type { Header } from "./header.ts";
import type { Row } from "./rows.ts";

/** One meter of a row: a record that is ready to send, perhaps with a note, or the reason why it is not. */
export type Entry = {
  line: number;
  mpxn: string;
  reference: string;
  record?: BatchedIdentityRecord;
  note?: string;
  fault?: string;
};

/** Data tools add ".0" to the numbers of a column that has gaps, and a spreadsheet may group their digits. */
function bareNumber(cell: string): string {
  return bareText(cell)
    .replace(/^(\d+)[.,]0{1,2}$/, "$1")
    .replace(/^(\d{1,3}(?:,\d{3})+)(?:\.0{1,2})?$/, (_, digits: string) => digits.replaceAll(",", ""));
}

function metersIn(cells: string[], header: Header): string[] {
  const written = header.meters.map((index) => bareNumber(cellAt(cells, index))).filter((cell) => !isBlank(cell));
  const meters = new Set(written.map((number) => parseMpxn(number).mpxn ?? number));
  return meters.size > 0 ? [...meters] : [""];
}

/** "#N/A" may be a look-up that failed, so a meter or an email that is taken as absent is never passed over in silence. */
function noteOn(cells: string[], { meters, fields, cells: headers }: Header): string {
  const email = fields.get("email");
  const notes = [email, ...meters].flatMap((index) => {
    const cell = cellAt(cells, index);
    return cell && isBlank(cell)
      ? `No ${index === email ? "email" : headers[index ?? -1]}: the cell says "${cell}".`
      : [];
  });
  return notes.join(" ");
}

/** A byte that is not UTF-8, or a letter in UTF-8 that was read as Windows-1252. Either comes of joining unlike files. */
const GARBLED = /\ufffd|[ÂÃÅ][\xa0-\xbf]|â€./;

function shapeFault(cells: string[], header: Header): string | undefined {
  if (cells.slice(header.names.length).some((cell) => cell.trim()))
    return "The row has more cells than the header. Put quotation marks around any value that holds the separator.";
  const garbled = [...header.fields.values()].map((index) => GARBLED.exec(cells[index] ?? "")?.[0]).find(Boolean);
  return garbled && `A letter shows as ${garbled}: it was lost in saving, or the file mixes encodings. Type it again.`;
}

function faultsOf(record: object, dateFault: string | undefined): string {
  const messages = (check(recordFields, record).faults ?? []).map(({ field, message }) =>
    dateFault && field?.endsWith("move-in-date")
      ? `move-in-date ${dateFault}.`
      : message.replace(/^pii-principal\.(address\.)?/, ""),
  );
  return messages.join(" ");
}

/** A row with both an MPAN and an MPRN gives two. */
export function entriesOf({ line, cells, fault }: Row, header: Header, order?: DateOrder): Entry[] {
  const written = (field: Field): string => cellAt(cells, header.fields.get(field));
  const value = (field: Field): string | undefined => (isBlank(written(field)) ? undefined : written(field));
  // Elsewhere 0 stands for nothing, but it can be somebody's id.
  const reference = written("customerReference") === "0" ? "0" : bareText(value("customerReference") ?? "");
  const meters = metersIn(cells, header);
  const rowFault = fault ?? shapeFault(cells, header);
  if (rowFault) return meters.map((mpxn) => ({ line, mpxn, reference, fault: rowFault }));

  const dateCell = bareText(written("moveInDate"));
  const parsed: Partial<ParsedDate> = dateCell ? parseDate(dateCell, order) : {};
  const addressPart = (field: Field): string | undefined =>
    requiredInAddress.includes(field) ? written(field) || undefined : value(field);
  const address = addressFields.some(value)
    ? Object.fromEntries(addressFields.map((field) => [field, addressPart(field)]))
    : undefined;
  const email = value("email");
  const note = noteOn(cells, header);

  return meters.map((mpxn) => {
    const record = {
      "pii-principal": { mpxn: mpxn || undefined, "move-in-date": parsed.date, address },
      "expressed-by": "data-subject",
      email: email && bareEmail(email),
      "customer-reference": reference || undefined,
    };
    const faults = faultsOf(record, parsed.fault);
    return {
      line,
      mpxn,
      reference,
      ...(faults ? { fault: faults } : { record: record as BatchedIdentityRecord, note }),
    };
  });
}
