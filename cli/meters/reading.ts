import type { MeterPoint } from "../../client/index.ts";
import { meterPoint } from "../../src/api/schemas/meter-points.ts";
import { check } from "../../src/api/validation.ts";
import { SetupError } from "../../src/platform/errors.ts";
import { bareText, cellAt, isBlank } from "../import/cells.ts";
import { addressFields, columnsOf, type Mapping, nameOf, requiredInAddress } from "../import/columns.ts";
import { cellsOf, type Header } from "../import/header.ts";
import { type Line, linesOf } from "../import/lines.ts";
import { metersIn } from "../import/meters.ts";
import { type Row, rowsOf } from "../import/rows.ts";

/** One meter of a row: ready to send, or the reason why it is not. */
export type Entry = { line: number; mpxn: string; point?: MeterPoint; message?: string };

const MOST_LINES_ABOVE_HEADER = 100;
const extras = { uprn: /^uprn$/, supplier: /^(supplier(duid|id)?|duid)$/ };

async function findHeader(lines: AsyncIterator<Line>, mapping: Mapping): Promise<Header> {
  for (let tried = 0; tried < MOST_LINES_ABOVE_HEADER; tried += 1) {
    const next = await lines.next();
    if (next.done) break;
    for (const delimiter of [",", ";", "\t", "|"]) {
      const cells = cellsOf(next.value.text ?? "", delimiter);
      if (typeof cells === "string") continue;
      const names = cells.map(nameOf);
      const header = { delimiter, cells, names, ...columnsOf(names, mapping) };
      if (header.meters.length > 0 && requiredInAddress.every((field) => header.fields.has(field))) return header;
    }
  }
  throw new SetupError(
    'No header was found. Save the file as CSV, with a row near the top that names the columns mpxn (or mpan, or mprn), addressLine1, townCity and postcode. If yours has another name, give it: --map "townCity=Your header".',
  );
}

function shapeFault(cells: string[], { names, fields }: Header): string | undefined {
  const postcode = cellAt(cells, fields.get("postcode"));
  if (cells.slice(names.length).some((cell) => cell.trim()) || !/\d[a-z]{2}$/i.test(postcode))
    return "The row has too many cells, or no whole postcode in its column. Put quotation marks around any value that holds the separator.";
  if (addressFields.some((field) => /\ufffd|[ÂÃÅ][\xa0-\xbf]/.test(cellAt(cells, fields.get(field)))))
    return "A letter of the address was lost in saving, or the file mixes encodings. Type it again.";
  return undefined;
}

function entriesOf({ line, cells, fault }: Row, header: Header): Entry[] {
  const value = (index: number | undefined): string | undefined =>
    isBlank(cellAt(cells, index)) ? undefined : bareText(cellAt(cells, index));
  // A look-up that failed, such as #N/A, is refused rather than taken to remove what is stored.
  const extra = (pattern: RegExp): string | undefined => {
    const index = header.names.findIndex((name) => pattern.test(name));
    return cellAt(cells, index).startsWith("#") ? cellAt(cells, index) : value(index);
  };
  const place = {
    address: Object.fromEntries(addressFields.map((field) => [field, value(header.fields.get(field))])),
    uprn: extra(extras.uprn)?.replace(/\.0+$/, ""),
    supplier: extra(extras.supplier),
  };
  return metersIn(cells, header).map(({ mpxn, fault: meterFault, note }) => {
    const point = { mpxn: mpxn || undefined, ...place };
    const faults = check(meterPoint, point).faults?.map(({ message }) => message);
    const message = fault ?? shapeFault(cells, header) ?? meterFault ?? faults?.join(" ");
    return message ? { line, mpxn, message } : { line, mpxn, point: point as MeterPoint, message: note };
  });
}

/** `absent` names the optional columns that the file does not have. */
export async function readMeterFile(
  chunks: AsyncIterable<Buffer>,
  mapping: Mapping,
): Promise<{ absent: string[]; entries: AsyncIterable<Entry> }> {
  const lines = linesOf(chunks);
  const header = await findHeader(lines, mapping);
  async function* entries(): AsyncGenerator<Entry> {
    for await (const row of rowsOf(lines, header)) yield* entriesOf(row, header);
  }
  const absent = Object.entries(extras).filter(([, pattern]) => !header.names.some((name) => pattern.test(name)));
  return { absent: absent.map(([name]) => name), entries: entries() };
}
