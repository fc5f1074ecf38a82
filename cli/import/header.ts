import { parse } from "csv-parse/sync";
import { SetupError } from "../../src/platform/errors.ts";

const meterNames = ["mpxn", "mpan", "mprn"];
const fieldNames = {
  moveindate: "moveInDate",
  email: "email",
  addressline1: "addressLine1",
  addressline2: "addressLine2",
  towncity: "townCity",
  county: "county",
  postcode: "postcode",
} as const;

export type Field = (typeof fieldNames)[keyof typeof fieldNames];
export type Header = {
  delimiter: string;
  names: string[];
  meters: number[];
  fields: Map<Field, number>;
  ignored: string[];
};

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

export function nameOf(cell: string): string {
  return cell.toLowerCase().replace(/[\s\p{Pd}\p{Cf}_/*]/gu, "");
}

/** The header that this line is, if it names both required columns. */
export function headerOf(text: string): Header | undefined {
  for (const delimiter of [",", ";", "\t", "|"]) {
    const cells = cellsOf(text, delimiter);
    if (typeof cells === "string") continue;
    const names = cells.map(nameOf);
    const meters = names.flatMap((name, index) => (meterNames.includes(name) ? [index] : []));
    if (meters.length === 0 || !names.includes("moveindate")) continue;
    const fields = new Map<Field, number>();
    for (const [name, field] of Object.entries(fieldNames)) {
      if (names.indexOf(name) !== names.lastIndexOf(name))
        throw new SetupError(`Two columns are headed ${field}. Remove or rename one.`);
      if (names.includes(name)) fields.set(field, names.indexOf(name));
    }
    const used = new Set([...meters, ...fields.values()]);
    return {
      delimiter,
      names,
      meters,
      fields,
      ignored: cells.filter((cell, index) => cell.trim() && !used.has(index)),
    };
  }
  return undefined;
}
