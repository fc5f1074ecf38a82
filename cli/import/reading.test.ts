import { Readable } from "node:stream";
import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { SetupError } from "../../src/platform/errors.ts";
import { parseDate } from "./dates.ts";
import { linesOf } from "./lines.ts";
import { type Entry, entryOf } from "./record.ts";
import { findHeader, rowsOf } from "./rows.ts";

async function read(file: string | Buffer, chunkSize = 7) {
  const bytes = Buffer.from(file);
  const chunks = Array.from({ length: Math.ceil(bytes.length / chunkSize) }, (_, index) =>
    bytes.subarray(index * chunkSize, (index + 1) * chunkSize),
  );
  const lines = linesOf(Readable.from(chunks));
  const header = await findHeader(lines);
  const entries: Entry[] = [];
  for await (const row of rowsOf(lines, header)) entries.push(entryOf(row, header));
  return entries;
}

const table = [
  ["mpxn", "move-in-date", "email", "addressLine1", "townCity", "postcode"],
  ["1200012345679", "2021-06-01", "sample.one@example.com", "1 St Sample’s Road", "Ynys Môn", "ZZ99 9ZZ"],
  ["123456", "2019-12-03", "", "", "", ""],
];
const written = (delimiter = ",", ending = "\n", cell = (text: string) => text) =>
  table.map((row) => row.map(cell).join(delimiter) + ending).join("");
const clean = written();

test.each(
  Object.entries({
    semicolons: written(";"),
    "tabs and CRLF": written("\t", "\r\n"),
    "CR alone": written(",", "\r"),
    "everything quoted": written(";", "\r\n", (text) => `"${text}"`),
    "spaces around cells": written(" , "),
    "a byte-order mark": `\ufeff${clean}`,
    "UTF-16 with a mark": iconv.encode(written("\t", "\r\n"), "utf-16le", { addBOM: true }),
    "UTF-16 big-endian without one": iconv.encode(clean, "utf-16be"),
    "Windows-1252": iconv.encode(clean, "windows-1252"),
    "a title and empty rows": `sep=,\nCustomers; "2026\n\n,,,\n${written(",", "\n,,,,,\n\n")}`,
    "other headers": clean.replace("mpxn,move-in-date,email,addressLine1", "MPAN,Move In_Date,E-mail,Address Line 1"),
    "UK dates": clean.replace("2021-06-01", "01/06/2021").replace("2019-12-03", "3 Dec 2019"),
    "numbers kept as text": clean.replace("1200012345679", '="1200012345679"').replace(/^123456/m, "'0000123456"),
    "no last newline": clean.trimEnd(),
  }),
)("a file with %s gives the same records", async (_, file) => {
  const records = (await read(file)).map(({ record }) => record);
  expect(records).toEqual((await read(clean)).map(({ record }) => record));
  expect(records[0]?.["pii-principal"]).toMatchObject({
    "move-in-date": "2021-06-01",
    address: { addressLine1: "1 St Sample’s Road", townCity: "Ynys Môn" },
  });
});

test("a row that cannot be read is reported at its own line, and costs no other", async () => {
  const rows = [
    "Title",
    "mpan,mprn,move-in-date,notes",
    "1.20001E+12,,2021-06-01,",
    '1200012345679,,2021-06-01,"two',
    'lines"',
    '1200012345679,,2021-06-01,"never closed',
    ",123456,2021-06-01,",
    ',123456,06/30/2021,closes it"',
    "1200012345679,123456,2021-06-01,",
    ",123456,2021-06-01,one,too many",
    "x".repeat(300_000),
    ",123456,2021-06-01",
  ];
  const faults = (await read(rows.join("\r\n"), 4096)).map(({ line, fault }) => [line, fault]);
  const saying = (words: string) => expect.stringContaining(words);
  expect(faults).toEqual([
    [3, saying("scientific")],
    [4, undefined],
    [6, saying("quotation")],
    [7, undefined],
    [8, saying("day comes first")],
    [9, saying("two meter")],
    [10, saying("more cells")],
    [11, saying("too long")],
    [12, undefined],
  ]);
});

test.each(["01/06/21", "44348", "31/02/2021", "2021-06-01T23:30:00Z", "June"])("%s is not a certain date", (cell) =>
  expect(parseDate(cell).fault).toBeDefined(),
);

test.each(["", "name,email\n", "PK\x03\x04", "mpxn,move-in-date,email,Email\n"])("%j is refused whole", (file) =>
  expect(read(file)).rejects.toThrow(SetupError),
);

test("any bytes after a header give rows in order, and never an error", async () => {
  const noise = fc.oneof(
    fc.uint8Array({ maxLength: 200 }).map(Buffer.from),
    fc.stringMatching(/^[",\r\n 1-3/-]{0,200}$/).map((text) => Buffer.from(text)),
  );
  const inOrder = async (bytes: Buffer) => {
    const lines = (await read(Buffer.concat([Buffer.from("mpxn,move-in-date\n"), bytes]))).map(({ line }) => line);
    expect(lines).toEqual([...new Set(lines)].sort((a, b) => a - b));
  };
  await fc.assert(fc.asyncProperty(noise, inOrder), { seed: 1, numRuns: 500 });
});
