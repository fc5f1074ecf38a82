import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { textOf } from "./text.ts";

const CHUNK = 64 * 1024;
const rows = (bytes: number) => "1200012345679,2021-06-01,sample@example.com\n".repeat(bytes / 40).slice(0, bytes);

function* chunksOf(bytes: Buffer) {
  for (let at = 0; at < bytes.length; at += CHUNK) yield bytes.subarray(at, at + CHUNK);
}

describe.each([
  ["utf-8", false],
  ["utf-8", true],
  ["windows-1252", false],
  ["utf-16le", true],
  ["utf-16be", true],
])("%s, with a mark: %s", (encoding, addBOM) => {
  test.each(
    Object.entries({
      "nothing but ASCII": rows(100),
      "one word": "Môn",
      "an accent as its last letter": "Café",
      "a pound sign among rows": `${rows(40_000)}£5\n`,
      "its first accent late": `${rows(1_000_000)}Siân’s\n${rows(200_000)}€\n`,
      "its only accent at the end of a chunk": `${rows(3 * CHUNK - 1)}ô${rows(3 * CHUNK)}`,
    }),
  )("a file with %s reads as it was written", async (_, written) => {
    const read = await text(textOf(Readable.from(chunksOf(iconv.encode(written, encoding, { addBOM })))));
    expect(read === written, read.replace(/\p{ASCII}/gu, "")).toBe(true);
  });
});

test.each(["Mon", "Môn"])("a long file of %s is not held whole", async (word) => {
  let given = 0;
  async function* file() {
    for (; given < 100; given += 1) yield Buffer.from(word + rows(CHUNK));
  }
  await textOf(file()).next();
  expect(given).toBeLessThan(3);
});
