// The marks that saving, joining and editing leave on a row.
import { cellAt } from "./cells.ts";
import type { Header } from "./header.ts";

/** A byte that is not UTF-8, or a letter in UTF-8 that was read as Windows-1252. Either comes of joining unlike files. */
const GARBLED = /\ufffd|[ÂÃÅ][\xa0-\xbf]|â€./;

/** What a spreadsheet leaves of a look-up that failed, and of a reference that it took for a number. */
export const FAILED = /^#(N\/A|[A-Z]+[!?])$/i;
export const MANGLED = /^#[A-Z]+[!?]$|^\d(\.\d+)?E\+\d+$|^\d+\.0$|^\d{1,3}([,\xa0\u202f]\d{3})+$/i;

const QUOTE_IT = "Put quotation marks around any value that holds the separator.";
const TOO_WIDE = `The row has more cells than the header. ${QUOTE_IT}`;

export function shapeFault(cells: string[], header: Header): string | undefined {
  if (cells.slice(header.names.length).some((cell) => cell.trim())) return TOO_WIDE;
  const garbled = [...header.fields.values()].map((index) => GARBLED.exec(cells[index] ?? "")?.[0]).find(Boolean);
  return garbled && `A letter shows as ${garbled}: it was lost in saving, or the file mixes encodings. Type it again.`;
}

const POSTCODE = /^([a-z]{1,2}\d[a-z\d]?\d[a-z]{2}|gir0aa|bfpo\d{1,4})$/i;

export function postcodeFault(postcode: string | undefined): string | undefined {
  if (!postcode || POSTCODE.test(postcode.replace(/[\s\p{Pd}\p{Cf}]/gu, ""))) return undefined;
  return `"${postcode.slice(0, 40)}" is no postcode, so the cells may have shifted. ${QUOTE_IT}`;
}

/** `isEven`: the file's rows are as wide as its header, so one that is wider has had a value split in two. */
export function splitFault(cells: string[], { names }: Header, isEven?: boolean): string | undefined {
  return isEven && cells.length > names.length && cellAt(cells, names.length - 1) ? TOO_WIDE : undefined;
}
