// `consent-id import`, against the built service.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { ConsentId } from "../../client/index.ts";
import { newEmail, newMeter, recordBody } from "../support/api.ts";
import { openBuiltService } from "../support/built-service.ts";
import { builtCommand, runCommand, startCommand } from "../support/processes.ts";

const { url, api, owner, env, standingOf, fileOf } = await openBuiltService();

const reportOf = ({ stdout }) => parse(stdout, { columns: true }) as Record<string, string>[];
const importIdOf = ({ stderr }) => /^import-id: (.*)$/m.exec(stderr)?.[1] ?? "";

test("reports each row, exits 1 for a refusal, and stores nothing in a dry run", async () => {
  const mpxn = newMeter();
  const file = fileOf("mixed.csv", [
    "MPAN;Move in date;Email",
    `${mpxn};01/06/2021;Sample@example.com`,
    "",
    "=1+1;2021-06-01;",
    `${mpxn};2021-06-01;sample@example.com`,
  ]);
  for (const settings of [env, {}]) expect((await runCommand(["import", file, "--dry-run"], settings)).status).toBe(1);
  expect((await owner.ok("GET", `/v1/identity-records/exists?mpxn=${mpxn}`)).exists).toBe(false);
  const run = await runCommand(["import", file], env);
  const report = reportOf(run);
  expect([run.status, report]).toMatchObject([
    1,
    [
      { line: "2", mpxn, result: "created" },
      { line: "4", mpxn: "'=1+1", result: "refused" },
      { line: "5", ir: report[0].ir, result: "exists" },
    ],
  ]);
  expect((await runCommand(["import", file], { ...env, CONSENT_ID_SECRET: "wrong" })).stderr).toMatch(
    /secret is wrong/,
  );
});

test("a month-first export is held back, warns whom it displaces, and is undone with one command", async () => {
  const [other, gas] = [await api.addDataUser(), "7412345699"];
  const theirs = await other.addRecord({ moveIn: "2020-01-01" });
  const file = fileOf("crm.csv", [
    "Customer ID,MPAN,MPRN,Move In,Email Address",
    `C-1,${theirs.mpxn},${gas},1/12/2021,${newEmail()}`,
    `C-2,${newMeter()},,11/25/2022,n/a`,
  ]);
  expect(await runCommand(["import", file], env)).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/--dates/),
  });
  const piped = `cat "$2" | "$0" "$1" import /dev/stdin --dates month-first --dry-run`;
  const dry = await promisify(execFile)("sh", ["-c", piped, process.execPath, builtCommand, file], {
    env: { ...process.env, ...env },
  });
  expect(dry.stderr).toMatch(/^1 record would displace another company's customer/m);
  expect(await standingOf(theirs.ir, other)).toBe("current");

  const run = await runCommand(["import", file, "--dates", "month-first"], env);
  const report = reportOf(run);
  expect(run.stdout).toMatch(/^line,mpxn,ir,result,message,customer-reference\n/);
  expect(report).toMatchObject([
    { line: "2", mpxn: theirs.mpxn, "customer-reference": "C-1", message: expect.stringMatching(/Displaces/) },
    { line: "2", mpxn: gas, "customer-reference": "C-1", message: "" },
    { line: "3", result: "created", message: expect.stringMatching(/^No email/) },
  ]);
  expect((await owner.ok("GET", `/v1/identity-records/${report[1].ir}`))["identity-record"]).toMatchObject({
    "pii-principal": { "move-in-date": "2021-01-12" },
    "customer-reference": "C-1",
  });
  expect(await standingOf(theirs.ir, other)).toBe("displaced");
  const undone = await runCommand(["import", "--undo", importIdOf(run)], env);
  expect([undone.stdout, await standingOf(theirs.ir, other)]).toEqual([
    expect.stringMatching(/^Voided 3 records/),
    "current",
  ]);
});

test("can be killed and run again without duplicates, even with rows that fill a request", async () => {
  const long = "ŵ".repeat(100);
  const rows = Array.from(
    { length: 1200 },
    (_, index) => `${9_000_000 + index},2021-06-01,${Array(4).fill(long)},ZZ99 9ZZ`,
  );
  const file = fileOf("large.csv", ["mprn,move-in-date,addressLine1,addressLine2,townCity,county,postcode", ...rows]);
  const first = startCommand(["import", file], env);
  await first.printed(/,created,/);
  await first.stop("SIGKILL");
  const second = await runCommand(["import", file], env);
  const report = reportOf(second);
  expect(second.stderr.match(/^100%.*/gm)).toEqual(["100%: 1200 of 1200 rows"]);
  expect([second.status, report.length, report[0].result, report.at(-1)?.result]).toEqual([
    0,
    1200,
    "exists",
    "created",
  ]);
  expect(reportOf(await runCommand(["import", file], env)).map(({ ir, result }) => [ir, result])).toEqual(
    report.map(({ ir }) => [ir, "exists"]),
  );
  for (const { mpxn } of report.slice(0, 120))
    expect((await owner.ok("GET", `/v1/identity-records?mpxn=${mpxn}`))["identity-records"]).toHaveLength(1);
  const undone = await runCommand(["import", "--undo", importIdOf(second)], env);
  expect(undone.stdout).toMatch(/^Voided 1200 records/);
});

test("three nights of a supplier's file leave the service matching it", async () => {
  const supplier = await api.addDataUser();
  const login = { CONSENT_ID_URL: url, CONSENT_ID_DUID: supplier.duid, CONSENT_ID_SECRET: supplier.secret };
  const customer = (account: string, more = {}) => ({
    ...{ account, mpxn: newMeter(), moveIn: "2021-06-01", moveOut: "", email: newEmail() },
    ...more,
  });
  const save = (rows: object[]) =>
    fileOf("night.csv", ["Account Number,MPAN,Move In,Move Out Date,Email", ...rows.map(Object.values).map(String)]);
  const night = async (rows: object[], ...flags: string[]) => {
    const run = await runCommand(["import", save(rows), ...flags], login);
    return [run.status, ...reportOf(run).map(({ result }) => result)].join(" ");
  };
  const client = new ConsentId({ url, ...supplier });
  const expectMatching = async (rows) => {
    const stored: string[] = [];
    for await (const { "pii-principal": at, standing, ...record } of client.findIdentityRecords({ limit: 2 }))
      stored.push(
        [record["customer-reference"], at?.mpxn, at?.["move-in-date"], at?.["move-out-date"], standing].join(),
      );
    const standingOf = ({ moveOut }) => (moveOut ? "ended" : "current");
    expect(stored.sort()).toEqual(
      rows.map((row) => [row.account, row.mpxn, row.moveIn, row.moveOut, standingOf(row)].join()).sort(),
    );
    for (const { mpxn, email, account } of rows) {
      const found = await client.findIdentityRecords({ mpxn, email, "customer-reference": account });
      expect(found["identity-records"]).toHaveLength(1);
    }
  };

  const [stays, moves, mistyped, reused] = ["A", "B", "C", "D"].map((account) => customer(account));
  expect(await night([stays, moves, mistyped, reused], "--sync")).toBe("0 created created created created");

  const second = [
    stays,
    { ...moves, moveOut: "2024-02-28" },
    { ...mistyped, email: newEmail(), moveIn: "2021-01-06" },
    { ...reused, moveOut: "2024-01-31" },
    customer("B", { email: moves.email, moveIn: "2024-02-28" }),
  ];
  const plain = await runCommand(["import", save(second.slice(0, 3))], login);
  expect([plain.status, plain.stdout.match(/refused,.*--sync/g)?.length]).toEqual([1, 2]);
  for (const flags of [["--dry-run"], []])
    expect(await night(second, "--sync", ...flags)).toBe("0 unchanged updated updated updated created");
  await expectMatching(second);

  const third = [
    ...second.with(3, customer("D", { mpxn: reused.mpxn, moveIn: "2024-03-01" })),
    customer("E", { mpxn: moves.mpxn, moveIn: "2024-03-01" }),
  ];
  expect(await night(third, "--sync")).toBe("0 unchanged unchanged unchanged handed-over unchanged created");
  await expectMatching(third);
  expect(await night(third, "--sync")).toBe(`0${" unchanged".repeat(6)}`);
});

test("either kind stops before it displaces many, unless it is told to go on", async () => {
  const other = new ConsentId({ url, ...(await api.addDataUser()) });
  const meters = Array.from({ length: 21 }, newMeter);
  await other.importIdentityRecords(meters.map((mpxn) => recordBody(mpxn, "2020-01-01")));
  const file = fileOf("signups.csv", ["MPAN,Move In,Customer ID", ...meters.map((mpxn) => `${mpxn},2024-01-01,A`)]);
  const standings = async () =>
    new Set((await other.findIdentityRecords())["identity-records"].map(({ standing }) => standing));
  for (const flags of [[], ["--sync"]])
    expect(await runCommand(["import", file, ...flags], env)).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/nothing was stored.*21 of 21 meters.*--displace/),
    });
  expect(await standings()).toEqual(new Set(["current"]));
  expect((await runCommand(["import", file, "--displace"], env)).status).toBe(0);
  expect(await standings()).toEqual(new Set(["displaced"]));
});
