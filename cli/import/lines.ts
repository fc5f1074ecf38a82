import iconv from "iconv-lite";
import { SetupError } from "../../src/platform/errors.ts";

/** `text` is null for a line too long to be a row. */
export type Line = { number: number; text: string | null };

const LONGEST_LINE = 256 * 1024;
const utf8 = new TextDecoder("utf-8", { fatal: true });

/** The wide encoding that a file's first bytes show, by its byte-order mark or by where its zero bytes fall. */
function wideEncodingOf(head: Buffer): string | undefined {
  const start = head.subarray(0, 4).toString("hex");
  if (/^(504b0304|d0cf11e0|1f8b|25504446)/.test(start)) {
    throw new SetupError(
      "This is a workbook or another packed file, not CSV. In your spreadsheet, choose Save As, then CSV.",
    );
  }
  if (/^(fffe0000|..000000)/.test(start)) return "utf-32le";
  if (/^(0000feff|000000..)/.test(start)) return "utf-32be";
  if (/^(fffe|..00)/.test(start)) return "utf-16le";
  return /^(feff|00)/.test(start) ? "utf-16be" : undefined;
}

/** Decided for each line, since files that were pasted together can mix the two. */
function utf8OrWindows1252(binary: string): string {
  if (!/[\x80-\xff]/.test(binary)) return binary;
  const bytes = Buffer.from(binary, "latin1");
  try {
    return utf8.decode(bytes);
  } catch {
    return iconv.decode(bytes, "windows-1252");
  }
}

/** A file's lines, whatever its encoding and line endings, holding no more than one in memory. */
export async function* linesOf(chunks: AsyncIterable<Buffer>): AsyncGenerator<Line> {
  let decoder: { write(chunk: Buffer): string } | undefined;
  let isWide = false;
  let [pending, number, overflowed] = ["", 0, false];
  const lineOf = (raw: string): Line => {
    const tooLong = overflowed || raw.length > LONGEST_LINE;
    overflowed = false;
    number += 1;
    // A byte-order mark can come again where files were joined, and old tools end a file with Ctrl-Z.
    return {
      number,
      text: tooLong ? null : (isWide ? raw : utf8OrWindows1252(raw)).replace(/^\ufeff+/, "").replaceAll("\x1a", ""),
    };
  };
  for await (const chunk of chunks) {
    if (!decoder) {
      const wide = wideEncodingOf(chunk);
      isWide = wide !== undefined;
      decoder = iconv.getDecoder((wide ?? "latin1") as "latin1");
    }
    // A final CR waits for the next chunk, which may begin with its LF.
    const parts = (pending + decoder.write(chunk)).split(/\r\r?\n|\n|\r(?!\r?$)/);
    pending = parts.pop() ?? "";
    for (const part of parts) yield lineOf(part);
    if (pending.length > LONGEST_LINE) [pending, overflowed] = ["", true];
  }
  if (pending || overflowed) yield lineOf(pending.replace(/\r+$/, ""));
}
