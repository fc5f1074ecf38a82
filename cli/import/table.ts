import type { Field, Mapping } from "./columns.ts";
import { findHeader, type Header } from "./header.ts";
import { linesOf } from "./lines.ts";
import { type Row, rowsOf } from "./rows.ts";

export async function readTable(
  chunks: AsyncIterable<Buffer>,
  mapping: Mapping,
  required?: Field[],
): Promise<{ header: Header; rows: AsyncIterable<Row> }> {
  const lines = linesOf(chunks);
  const header = await findHeader(lines, mapping, required);
  return { header, rows: rowsOf(lines, header) };
}
