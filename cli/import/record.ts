import type { BatchedIdentityRecord } from "../../client/index.ts";
import { recordFields } from "../../src/api/schemas/identity-records.ts";
import { check } from "../../src/api/validation.ts";
import { bareEmail, bareText, cellAt, isBlank } from "./cells.ts";
import { addressFields, type Field, requiredInAddress } from "./columns.ts";
import { FAILED, MANGLED, postcodeFault, shapeFault, splitFault } from "./damage.ts";
import { type DateOrder, isPlaceholder, type ParsedDate, parseDate } from "./dates.ts";
import type { Header } from "./header.ts";
import { metersIn } from "./meters.ts";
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

export type Reading = { dates?: DateOrder; sync?: boolean; isEven?: boolean };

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

function moveInOf(cell: string, order?: DateOrder): Partial<ParsedDate> {
  const parsed: Partial<ParsedDate> = cell ? parseDate(cell, order) : {};
  return parsed.date && isPlaceholder(parsed.date)
    ? { fault: `${parsed.date} looks like a placeholder. Give the day on which they moved in` }
    : parsed;
}

/** Billing systems give a customer who has not left a date such as 31/12/9999, or 0000-00-00. */
function moveOutOf(cell: string, order?: DateOrder): Partial<ParsedDate> {
  if (isBlank(cell) || /^(0+[-/.]){2}(0+|1900)( [0:]+)?$|^0+\/0?1\/1900$/.test(cell)) return {};
  const parsed = parseDate(cell, order);
  return parsed.date && isPlaceholder(parsed.date) ? {} : parsed;
}

function faultsOf(record: object, dateFault: string | undefined): string[] {
  return (check(recordFields, record).faults ?? []).map(({ field, message }) =>
    dateFault && field?.endsWith("move-in-date")
      ? `move-in-date ${dateFault}.`
      : message.replace(/^pii-principal\.(address\.)?/, ""),
  );
}

export function referenceIn(cells: string[], header: Header): string {
  const cell = cellAt(cells, header.fields.get("customerReference"));
  // Elsewhere 0 stands for nothing, but it can be somebody's id.
  return cell !== "0" && isBlank(cell) ? "" : bareText(cell);
}

/** A row with both an MPAN and an MPRN gives two. */
export function entriesOf({ line, cells, fault }: Row, header: Header, reading: Reading = {}): Entry[] {
  const written = (field: Field): string => cellAt(cells, header.fields.get(field));
  const value = (field: Field): string | undefined => (isBlank(written(field)) ? undefined : written(field));
  // In a sync an empty cell removes the value. A cell that is absent, as in a row that was cut short, does not.
  // Nor does a look-up that failed.
  const nothing = (field: Field): null | undefined =>
    reading.sync && (header.fields.get(field) ?? cells.length) < cells.length && !written(field).startsWith("#")
      ? null
      : undefined;
  const reference = referenceIn(cells, header);
  const meters = metersIn(cells, header);
  const rowFault = fault ?? shapeFault(cells, header);
  if (rowFault) return meters.map(({ mpxn }) => ({ line, mpxn, reference, fault: rowFault }));

  const moveIn = moveInOf(bareText(written("moveInDate")), reading.dates);
  const moveOut = moveOutOf(bareText(written("moveOutDate")), reading.dates);
  const addressPart = (field: Field): string | undefined =>
    requiredInAddress.includes(field) ? written(field) || undefined : value(field);
  const given = addressFields.some(value)
    ? Object.fromEntries(addressFields.map((field) => [field, addressPart(field)]))
    : nothing("addressLine1");
  const address = reading.sync && addressFields.some((field) => FAILED.test(written(field))) ? undefined : given;
  const email = value("email");
  const mangled =
    MANGLED.test(reference) &&
    `customer-reference is "${reference}", so a spreadsheet has changed it. Format the column as text and export it again.`;
  const rowNote = noteOn(cells, header);
  const rowFaults = [
    moveOut.fault && `move-out-date ${moveOut.fault}.`,
    postcodeFault(address?.postcode) ?? splitFault(cells, header, reading.isEven),
    reading.sync && !reference && "customer-reference is required in a sync. Add it.",
    reading.sync && mangled,
    // The row may be the next tenant's, whose date must not be given to the last one's address.
    reading.sync &&
      FAILED.test(written("email")) &&
      `The email cell says "${written("email")}". Correct it, or empty it to remove the address.`,
  ];

  return meters.map(({ mpxn, fault: meterFault, note: meterNote }) => {
    if (meterFault) return { line, mpxn, reference, fault: meterFault };
    const record = {
      "pii-principal": {
        mpxn: mpxn || undefined,
        "move-in-date": moveIn.date,
        "move-out-date": moveOut.date ?? nothing("moveOutDate"),
        address,
      },
      "expressed-by": "data-subject",
      email: email ? bareEmail(email) : nothing("email"),
      "customer-reference": reference || undefined,
    };
    const faults = [...faultsOf(record, moveIn.fault), ...rowFaults].filter(Boolean).join(" ");
    if (faults) return { line, mpxn, reference, fault: faults };
    const note = [rowNote, meterNote, mangled].filter(Boolean).join(" ");
    return { line, mpxn, reference, record: record as BatchedIdentityRecord, note };
  });
}
