import { Readable } from "node:stream";
import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { SetupError } from "../../src/platform/errors.ts";
import { parseMapping } from "./columns.ts";
import { parseDate } from "./dates.ts";
import { findHeader } from "./header.ts";
import { linesOf } from "./lines.ts";
import { type Entry, entriesOf } from "./record.ts";
import { rowsOf } from "./rows.ts";
import { type Choices, survey } from "./survey.ts";

async function open(file: string | Buffer, chunkSize = 7, map: string[] = []) {
  const bytes = Buffer.from(file);
  const chunks = Array.from({ length: Math.ceil(bytes.length / chunkSize) }, (_, index) =>
    bytes.subarray(index * chunkSize, (index + 1) * chunkSize),
  );
  const lines = linesOf(Readable.from(chunks));
  const header = await findHeader(lines, parseMapping(map));
  return { header, rows: rowsOf(lines, header) };
}

async function read(...given: Parameters<typeof open>) {
  const { header, rows } = await open(...given);
  const entries: Entry[] = [];
  for await (const row of rows) entries.push(...entriesOf(row, header));
  return entries;
}

async function surveyOf(file: string, choices: Choices = {}) {
  const { header, rows } = await open(file);
  return (await survey(rows, header, choices)).count;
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
    "UTF-16 big-endian": iconv.encode(clean, "utf-16be", { addBOM: true }),
    "Windows-1252": iconv.encode(clean, "windows-1252"),
    "a title and empty rows": `sep=,\nCustomers; "2026\n\n,,,\n${written(",", "\n,,,,,\n\n")}`,
    "other headers": clean.replace(
      "mpxn,move-in-date,email,addressLine1",
      "MPAN / MPRN,Move In_Date,E-mail,Address Line 1",
    ),
    "a CRM's headers": clean.replace(/.*/, "Meter Number,Move In,Email Address,Address 1,Town,Post Code"),
    "months in words": clean.replace("2021-06-01", '"Tuesday, June 1st, 2021"').replace("2019-12-03", "20191203"),
    "words for nothing": clean.replace(",,,,", ",n/a,-,NONE,#N/A"),
    "a mail program's address": clean.replace("sample.one@example.com", "Sample One <sample.one@example.com>"),
    "UK dates": clean.replace("2021-06-01", "01/06/2021").replace("2019-12-03", "3 Dec 2019"),
    "numbers kept as text": clean.replace("1200012345679", '="1200012345679"').replace(/^123456/m, "'0000123456"),
    "grouped digits": clean.replace("1200012345679", '"1,200,012,345,679"'),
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
    [9, undefined],
    [9, undefined],
    [10, saying("more cells")],
    [11, saying("too long")],
    [12, undefined],
  ]);
});

test.each(["01/06/21", "44348", "31/02/2021", "2021-06-01T25:30:00Z", "June"])("%s is not a certain date", (cell) =>
  expect(parseDate(cell).fault).toBeDefined(),
);

test.each(["", "name,email\n", "PK\x03\x04", "mpxn,move-in-date,email,Email\n"])("%j is refused whole", (file) =>
  expect(read(file)).rejects.toThrow(SetupError),
);

test.each([Buffer.from("PK\x03\x04\x14\0"), iconv.encode(clean, "utf-16le"), iconv.encode(clean, "utf-16be")])(
  "a workbook, or UTF-16 without its mark, is refused with the cure: %#",
  (file) => expect(read(file)).rejects.toThrow(/workbook.*byte-order mark.*Save As/),
);

test.each([1, 20])("%i rows in UTF-8 joined to one in Windows-1252 give no garbled record", async (count) => {
  const [head, row] = clean.split(/(?<=\n)/);
  const entries = await read(Buffer.concat([Buffer.from(head + row.repeat(count)), iconv.encode(row, "windows-1252")]));
  expect(new Set(entries.map(({ record, fault }) => record?.["pii-principal"].address.townCity ?? fault))).toEqual(
    new Set(["Ynys Môn", expect.stringContaining("mixes encodings")]),
  );
});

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

test("a row with both meters gives a record for each, and a bad one costs only itself", async () => {
  const rows = ["1200012345679,123456,C-1", "1200012345679,n/a,C-2", "12,123456,C-3"];
  const file = `Electricity MPAN,Gas MPRN,Customer ID,Move In\n${rows.map((row) => `${row},2021-06-01\n`).join("")}`;
  expect((await read(file)).map(({ line, mpxn, record }) => [line, mpxn, record?.["customer-reference"]])).toEqual([
    [2, "1200012345679", "C-1"],
    [2, "123456", "C-1"],
    [3, "1200012345679", "C-2"],
    [4, "12", undefined],
    [4, "123456", "C-3"],
  ]);
  expect((await read(file))[2].note).toBe('No Gas MPRN: the cell says "n/a".');
});

test("a customer whose id is 0 keeps it", async () => {
  const entries = await read("MPRN,Customer ID,Move In\n123456,0,2021-06-01\n123457,n/a,2021-06-01\n");
  expect(entries.map(({ record }) => record?.["customer-reference"])).toEqual(["0", undefined]);
});

test.each(["n/a", "none", "-", "NULL", "No email"])(
  "the email %s is no email, and the report says so",
  async (cell) => {
    const [{ record, note }] = await read(`mprn,move-in-date,email\n123456,2021-06-01,${cell}`);
    expect([record?.["pii-principal"].mpxn, record?.email, note]).toEqual([
      "123456",
      undefined,
      `No email: the cell says "${cell}".`,
    ]);
  },
);

test("--map names any header, either way round, and a wrong one lists the file's", async () => {
  const file = "Supply,Since,Email,Personal\n123456,2021-06-01,agent@example.com,sample@example.com";
  const [{ record }] = await read(file, 7, ["mprn=Supply", "Since=move-in-date", "email=personal"]);
  expect(record).toMatchObject({ "pii-principal": { mpxn: "123456" }, email: "sample@example.com" });
  await expect(read(file, 7, ["mprn=Supply"])).rejects.toThrow(/"Since".*--map "move-in-date=/);
  await expect(read(file, 7, ["mprn=Supply", "move-in-date=From"])).rejects.toThrow(
    /No column is headed "From".*Since/,
  );
  expect(() => parseMapping(["phone=Mobile"])).toThrow(/customer-reference/);
});

test("a looser header never takes the place of an exact one, or spoils a row", async () => {
  const [entry, ...others] = await read(
    "Meter Number,MPRN,Move In,move-in-date,Email Address,email,Town\n21012345,123456,yes,2021-06-01,a@example.com,b@example.com,Sampleton",
  );
  expect([entry.record, others]).toEqual([
    {
      "pii-principal": { mpxn: "123456", "move-in-date": "2021-06-01" },
      "expressed-by": "data-subject",
      email: "b@example.com",
    },
    [],
  ]);
});

test("an import stops if a month-first date casts doubt on another, until the order is given", async () => {
  const file = (...dates: string[]) => `mprn,move-in-date\n${dates.map((date) => `123456,${date}\n`).join("")}`;
  await expect(surveyOf(file("1/12/2021", "11/25/2022"))).rejects.toThrow(/Line 3 has 11\/25\/2022.*line 2.*--dates/);
  await expect(surveyOf(file("25.11.2022", "11-25-2022", "1.12.2021"))).rejects.toThrow(/--dates/);
  expect(await surveyOf(file("1/12/2021", "11/25/2022"), { dates: "month-first" })).toBe(2);
  expect(await surveyOf(file("1/12/2021", "25/11/2022", "31/31/2022"))).toBe(3);
  expect(await surveyOf(file("2021-12-01", "5/5/2021", "11/25/2022"))).toBe(3);
  expect(["1/12/2021", "1 Dec 2021", "25/11/2022"].map((cell) => parseDate(cell, "month-first").date)).toEqual([
    "2021-01-12",
    "2021-12-01",
    undefined,
  ]);
});

test("an import stops if its only email addresses are in an ignored column, unless told to go on", async () => {
  const file = "mprn,move-in-date,Contact\n123456,2021-06-01,a@example.com\n123457,2021-06-01,n/a\n";
  await expect(surveyOf(file)).rejects.toThrow(/--map "email=Contact".*--no-email/);
  await expect(surveyOf(file.replace("Contact", "Contact,email"))).rejects.toThrow(/--map "email=Contact"/);
  expect(await surveyOf(file, { noEmail: true })).toBe(2);
  expect(await surveyOf(file.replace("a@example.com", "By phone"))).toBe(2);
});

test("dates that could all be read either way are read day first, and that is said", async () => {
  const doubt = async (dates: string[], choices = {}) => {
    const { header, rows } = await open(["mpxn,move-in-date", ...dates.map((date) => `741234,${date}`)].join("\n"));
    return (await survey(rows, header, choices)).doubt;
  };
  expect(await doubt(["2021-06-13", "6/1/2021"])).toContain("6/1/2021 on line 3 is read day first, as 2021-01-06");
  expect(await doubt(["6/1/2021", "13/1/2021"])).toBeUndefined();
  expect(await doubt(["6/1/2021"], { dates: "day-first" })).toBeUndefined();
});

test.each(["1234567.0", "1,234,567", "1\xa0234\xa0567"])(
  "a reference of %s is noted, and refused in a sync",
  async (cell) => {
    const { header } = await open("mpxn,move-in-date,customer-reference");
    const row = { line: 2, cells: ["741234", "2021-06-01", cell] };
    expect(entriesOf(row, header)[0].note).toContain("a spreadsheet has changed it");
    expect(entriesOf(row, header, { sync: true })[0].fault).toContain("a spreadsheet has changed it");
  },
);
