import { parse } from "csv-parse/sync";
import { SetupError } from "../../src/platform/errors.ts";
import {
  addressFields,
  type Columns,
  columnsOf,
  type Field,
  labelOf,
  type Mapping,
  nameOf,
  requiredInAddress,
} from "./columns.ts";
import type { Line } from "./lines.ts";

/** `cells` are as written, and `names` as compared. */
export type Header = Columns & { delimiter: string; cells: string[]; names: string[]; hasPartialAddress?: boolean };

const MOST_LINES_ABOVE_HEADER = 100;

/** The cells of one row, "open" if a quoted cell runs on to the next line, or "broken". */
export function cellsOf(text: string, delimiter: string): string[] | "open" | "broken" {
  const plain = text.split(delimiter);
  if (!plain.some((cell) => cell.trimStart().startsWith('"'))) return plain;
  try {
    // Trimming would swallow a tab that is the delimiter.
    return (
      (parse(text, { delimiter, record_delimiter: "\0\0", trim: delimiter !== "\t" }) as string[][])[0] ?? "broken"
    );
  } catch (error) {
    return (error as { code?: string }).code === "CSV_QUOTE_NOT_CLOSED" ? "open" : "broken";
  }
}

function readingsOf(text: string, mapping: Mapping): Header[] {
  return [",", ";", "\t", "|"].flatMap((delimiter) => {
    const cells = cellsOf(text, delimiter);
    if (typeof cells === "string") return [];
    const names = cells.map(nameOf);
    return [{ delimiter, cells: cells.map((cell) => cell.trim()), names, ...columnsOf(names, mapping) }];
  });
}

function requireMapped({ names, cells }: Header, mapping: Mapping): void {
  const absent = mapping.find(({ header }) => header && !names.includes(nameOf(header)));
  if (absent) throw new SetupError(`No column is headed "${absent.header}". The headers are ${JSON.stringify(cells)}.`);
}

function settled(header: Header, mapping: Mapping): Header {
  requireMapped(header, mapping);
  const { names, cells, fields } = header;
  for (const index of fields.values()) {
    if (names.lastIndexOf(names[index] ?? "") !== index)
      throw new SetupError(`Two columns are headed ${cells[index]}. Remove or rename one.`);
  }
  if (requiredInAddress.every((field) => fields.has(field))) return header;
  // With only some of an address's columns, every row would be refused.
  const dropped = addressFields.filter((field) => fields.delete(field));
  return { ...header, hasPartialAddress: dropped.length > 0 };
}

const sizeOf = (header: Header | undefined): number => (header ? header.meters.length + header.fields.size : 0);

/** The first line that names a column of meters, and each of the `required`. */
export async function findHeader(
  lines: AsyncIterator<Line>,
  mapping: Mapping = [],
  required: Field[] = ["moveInDate"],
): Promise<Header> {
  let nearest: Header | undefined;
  let isBinary = false;
  for (
    let next = await lines.next();
    !next.done && next.value.number <= MOST_LINES_ABOVE_HEADER;
    next = await lines.next()
  ) {
    isBinary ||= next.value.text?.includes("\0") === true;
    for (const header of readingsOf(next.value.text ?? "", mapping)) {
      if (header.meters.length > 0 && required.every((field) => header.fields.has(field)))
        return settled(header, mapping);
      if (sizeOf(header) > sizeOf(nearest)) nearest = header;
    }
  }
  if (isBinary) {
    throw new SetupError(
      "This is a workbook, another packed file, or UTF-16 without its byte-order mark. In your spreadsheet, choose Save As, then CSV UTF-8.",
    );
  }
  if (nearest) requireMapped(nearest, mapping);
  const missing = nearest?.meters.length
    ? required.filter((field) => !nearest.fields.has(field)).map(labelOf)[0]
    : "mpxn";
  const wanted = new Intl.ListFormat("en-GB").format(["mpxn (or mpan, or mprn)", ...required.map(labelOf)]);
  const seen = nearest ? ` The nearest is ${JSON.stringify(nearest.cells)}.` : "";
  throw new SetupError(
    `No header was found. Near the top, one row must name the columns ${wanted}.${seen} If yours has another name, give it: --map "${missing}=Your header".`,
  );
}

export function ignoredColumns({ cells, meters, fields }: Header): number[] {
  const used = new Set([...meters, ...fields.values()]);
  return [...cells.keys()].filter((index) => !used.has(index));
}
