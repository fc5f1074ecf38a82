import { Readable } from "node:stream";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { parseMapping } from "./columns.ts";
import { parseDate } from "./dates.ts";
import { findHeader } from "./header.ts";
import { linesOf } from "./lines.ts";
import { Progress } from "./progress.ts";
import { type Entry, entriesOf } from "./record.ts";
import { displacesTooMany } from "./rehearsal.ts";
import { refuseRepeats } from "./repeats.ts";
import { cellOf, lineOf } from "./report.ts";
import { rowsOf } from "./rows.ts";
import { type Choices, survey } from "./survey.ts";

/** Both readings of a file, as the command makes them. */
async function read(file: string[], choices: Choices = {}, map: string[] = []) {
  const open = async () => {
    const lines = linesOf(Readable.from([Buffer.from(file.join("\n"))]));
    const header = await findHeader(lines, parseMapping(map));
    return { header, rows: rowsOf(lines, header) };
  };
  const [first, { header, rows }] = [await open(), await open()];
  const { isEven } = await survey(first.rows, header, choices);
  const entries: Entry[] = [];
  for await (const row of rows) entries.push(...entriesOf(row, header, { ...choices, isEven }));
  return entries;
}

const meterUnder = async (column: string, cell: string, map: string[] = []) =>
  (await read([`${column},Move In`, `${cell},2021-06-01`], {}, map))[0];
const moveOutOf = async (cell: string, column = "Move Out Date") => {
  const [{ record, fault }] = await read([`MPRN,Move In,${column}`, `123456,2021-06-01,${cell}`]);
  return fault ?? record?.["pii-principal"]["move-out-date"];
};

test.each(["Move Out Date", "move_out", "Date Moved Out", "Tenancy End", "Vacated"])("%s ends a record", async (name) =>
  expect(await moveOutOf("28/02/2023", name)).toBe("2023-02-28"),
);

test.each(["", "n/a", "31/12/9999", "2099-12-31", "01/01/1900", "0000-00-00", "00/01/1900", "9999-12-31T23:59:59Z"])(
  "a move-out date of %j is none",
  async (cell) => expect(await moveOutOf(cell)).toBeUndefined(),
);

test("a move-out date that is unclear, or too early, is never passed over", async () => {
  expect(await moveOutOf("last May")).toMatch(/^move-out-date is not a date/);
  expect(await moveOutOf("2020-01-01")).toMatch(/before move-in-date/);
  await expect(read(["MPRN,Move In,Move Out", "123456,1/12/2021,11/25/2022"])).rejects.toThrow(/--dates/);
});

test.each([
  ["MPAN", "1200012345", /not an MPAN/],
  ["MPAN", "01801100", /not an MPAN/],
  ["Electricity MPAN Core", "120001234567", /not an MPAN/],
  ["MPAN", "AB12345678", /not an MPAN/],
  ["MPAN", "0007412345608", /not an MPAN/],
  ["Gas MPRN", "1200012345679", /not an MPRN/],
  ["mpxn", "120001234567", /neither/],
  ["Meter Number", "12000123456", /neither/],
  ["MPRN", "0000000000", /placeholder/],
  ["MPRN", "9999999999", /placeholder/],
  ["MPAN", "0000000000000", /placeholder/],
])("under %s, %s is refused", async (column, cell, words) =>
  expect((await meterUnder(column, cell)).fault).toMatch(words),
);

test("--map says what kind of number a column holds", async () => {
  expect((await meterUnder("Supply", "1200012345", ["mpan=Supply"])).fault).toMatch(/not an MPAN/);
  expect((await meterUnder("MPAN", "1200012345", ["mpxn=MPAN"])).fault).toBeUndefined();
});

test.each(["MPRN", "mpxn", "MPAN/MPRN"])("under %s, an MPRN padded to 13 digits is that MPRN", async (column) =>
  expect((await meterUnder(column, "0000012345608")).record?.["pii-principal"].mpxn).toBe("12345608"),
);

test("a wrong check digit is stored, and noted", async () => {
  const { record, note } = await meterUnder("MPAN", "1234567890123");
  expect([record?.["pii-principal"].mpxn, note]).toEqual(["1234567890123", expect.stringContaining("check digit")]);
  expect((await meterUnder("MPAN", "1200012345020")).note).toBe("");
});

test("an unquoted comma is refused, wherever the cells spill to", async () => {
  const faults = async (head: string, ...rows: string[]) =>
    (await read([`MPRN,Move In,${head}`, ...rows.map((row) => `123456,2021-06-01,${row}`)])).map(({ fault }) => fault);
  const head = "Address 1,Town,Postcode,Notes";
  expect(await faults(head, "Flat 2, 4 Sample Road,Leeds,ZZ99 9ZZ,")).toEqual([
    expect.stringMatching(/"Leeds" is no postcode/),
  ]);
  const good = ["BF1 9ZZ", "zz999zz", "EC1A 1ZZ", "M1 1ZZ", "BFPO 999"].map((code) => `1 Sample Road,Leeds,${code},`);
  expect(await faults(head, ...good)).toEqual(Array(5).fill(undefined));
  expect(
    await faults("Postcode,Address 1,Town,Notes", "ZZ99 9ZZ,1 Sample Road,Leeds,", "ZZ99 9ZZ,Flat 2, 4 Road,Leeds,"),
  ).toEqual([undefined, expect.stringMatching(/more cells/)]);
  // Some programs end every row, but not the header, with a separator.
  expect(await faults("Address 1,Town,Postcode", ...good)).toEqual(Array(5).fill(undefined));
});

test("one mailbox for many customers stops the import, unless it is said to be shared", async () => {
  const file = (account: (n: number) => string) => [
    "MPRN,Move In,Email,Account Number",
    ...Array.from(
      { length: 50 },
      (_, n) => `${123400 + n},2021-06-01,${n % 2 ? "NoEmail" : "noemail"}@example.com,${account(n)}`,
    ),
  ];
  for (const account of [(n: number) => `A${n}`, () => ""])
    await expect(read(file(account))).rejects.toThrow(/--shared-email noemail@example.com/);
  expect(await read(file(String), { sharedEmails: ["NOEMAIL@example.com"] })).toHaveLength(50);
  expect(await read(file((n) => `A${n % 10}`))).toHaveLength(50);
});

test.each(["01/01/1900", "30/12/1899", "1753-01-01", "0001-01-01T00:00:00Z", "1970-01-01", "9998-01-01", "31/12/2099"])(
  "a move-in date of %s is a placeholder",
  async (cell) => expect((await read(["MPRN,Move In", `123456,${cell}`]))[0].fault).toMatch(/placeholder/),
);

test.each([
  "2021-06-30T00:00:00+01:00",
  "2021-06-29T23:00:00.000Z",
  "2021-06-30T00:00:00Z",
  "2021-06-30 00:00:00+01",
  "2021-06-29 19:30:00 -0400",
  "2021-06-29 23:00:00 UTC",
  "30/06/2021 0:00 BST",
  "2021-06-30 23:59:59",
])("%s is 30 June in London", (cell) => expect(parseDate(cell)).toEqual({ date: "2021-06-30" }));

test("in a sync an empty cell removes, while an absent column and a failed look-up do not", async () => {
  const head = "MPRN,Move In,Account No,Email,Move Out";
  const rows = ["123456,2021-06-01,A,,", "123457,2021-06-01,B,sample@example.com,#N/A", "123458,2021-06-01,,,"];
  rows.push("123459,2021-06-01,C", "123460,2021-06-01,D,#N/A,", "123461,2021-06-01,1.23457E+11,,");
  const entries = await read([head, ...rows, rows[0]], { sync: true });
  expect(
    entries.map(refuseRepeats()).map(({ record, fault }) => {
      const { address, "move-out-date": moveOut } = record?.["pii-principal"] ?? {};
      return fault ?? [record?.email, moveOut, address];
    }),
  ).toEqual([
    [null, null, undefined],
    ["sample@example.com", undefined, undefined],
    expect.stringMatching(/customer-reference is required/),
    [undefined, undefined, undefined],
    expect.stringMatching(/email cell says/),
    expect.stringMatching(/a spreadsheet has changed it/),
    expect.stringMatching(/^Line 2 has/),
  ]);
  await expect(read([head, ...Array(21).fill(rows[0])], { sync: true })).rejects.toThrow(/remove every/);
  await expect(read(["MPRN,Move In"], { sync: true })).rejects.toThrow(/--map "customer-reference=/);
});

test("a dry run's report shows the dates and the email that were read", async () => {
  const [entry] = await read(["MPRN,Move In,Email,Move Out", "123456,1/2/2021,A <a@example.com>,3 Apr 2022"]);
  const answered = { ...entry, answer: { result: "exists", ir: "ir_1", displaces: false } } as const;
  expect(lineOf(answered, true)).toBe("2,123456,ir_1,exists,,,2021-02-01,a@example.com,2022-04-03\n");
  expect(lineOf(answered, false)).toBe("2,123456,ir_1,exists,,\n");
});

test.each(["=1+1", " =1+1", "a;=1+1", 'a;"=1+1"', "a|@SUM(1)", "a\t=1+1", "a,=1+1", "a\n-1"])(
  "%j stays text, whatever a spreadsheet splits at",
  (text) => {
    const line = `1,${cellOf(text)}`;
    const cells = [...parse(line)[0], ...line.split(/[;|\t\n]/)];
    expect(cells.filter((cell) => /^[\s"]*[=+\-@]/.test(cell))).toEqual([]);
  },
);

test("too many displaced is over 20, and over one in 20", () =>
  expect([displacesTooMany(20, 20), displacesTooMany(21, 420), displacesTooMany(21, 419)]).toEqual([
    false,
    false,
    true,
  ]));

test("progress is a bar on a terminal, and plain lines in a log", () => {
  const shown = (isTTY: boolean) => {
    const written: string[] = [];
    const progress = new Progress("", 2, { isTTY, write: (text) => written.push(text) });
    for (const line of [1, 2]) progress.advance([{ line }, { line }]);
    return written.join("").split("\r\x1b[K");
  };
  expect(shown(true)).toEqual([
    "",
    expect.stringMatching(/^\[#{12}-{12}\] 50%: 1 of 2 rows, \d+ s left$/),
    `[${"#".repeat(24)}] 100%: 2 of 2 rows\n`,
  ]);
  expect(shown(false)).toEqual(["100%: 2 of 2 rows\n"]);
});
