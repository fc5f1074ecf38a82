import { textOf } from "../text.ts";

/** `text` is null for a line too long to be a row. */
export type Line = { number: number; text: string | null };

const LONGEST_LINE = 256 * 1024;

/** A file's lines, whatever its encoding and line endings, in memory that does not grow with the file. */
export async function* linesOf(chunks: AsyncIterable<Buffer>): AsyncGenerator<Line> {
  let [pending, number, overflowed] = ["", 0, false];
  const lineOf = (raw: string): Line => {
    const tooLong = overflowed || raw.length > LONGEST_LINE;
    overflowed = false;
    number += 1;
    // A byte-order mark can come again where files were joined, and old tools end a file with Ctrl-Z.
    return { number, text: tooLong ? null : raw.replace(/^\ufeff+/, "").replaceAll("\x1a", "") };
  };
  for await (const text of textOf(chunks)) {
    // A final CR waits for the next chunk, which may begin with its LF.
    const parts = (pending + text).split(/\r\r?\n|\n|\r(?!\r?$)/);
    pending = parts.pop() ?? "";
    for (const part of parts) yield lineOf(part);
    if (pending.length > LONGEST_LINE) [pending, overflowed] = ["", true];
  }
  if (pending || overflowed) yield lineOf(pending.replace(/\r+$/, ""));
}
