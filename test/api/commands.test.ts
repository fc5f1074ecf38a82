// The built command and client, against the built service.
import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { parse } from "csv-parse/sync";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { startInbox } from "../../cli/demo/inbox.ts";
import { submitButton } from "../../cli/local/forms.ts";
import { ConsentId, ConsentIdError, verifyReceipt, verifyWebhook } from "../../client/index.ts";
import {
  ADMIN_TOKEN,
  accessBody,
  baseSettings,
  connectApi,
  newEmail,
  newMeter,
  RETURN_URL,
  recordBody,
} from "../support/api.ts";
import { freePort } from "../support/ports.ts";
import { freshStorage } from "../support/postgres.ts";
import { builtCommand, runCommand, serve, startCommand } from "../support/processes.ts";
import { startReceiver } from "../support/receiver.ts";

const [storage, inbox, port] = [await freshStorage(), await startInbox(), await freePort()];
const url = `http://localhost:${port}`;
const server = await serve(port, { ...baseSettings(url, inbox.port), ...storage.env, EMAILS_PER_QUARTER_HOUR: "2" });
const send = (path: string, init: RequestInit) => fetch(url + path, init);
const api = await connectApi(send, inbox);
const owner = await api.addDataUser();
const env = { CONSENT_ID_URL: url, CONSENT_ID_DUID: owner.duid, CONSENT_ID_SECRET: owner.secret };
const folder = mkdtempSync(join(tmpdir(), "consent-id-commands-"));
afterAll(async () => {
  await server.stop();
  await inbox.stop();
  await storage.remove();
  rmSync(folder, { recursive: true });
});

const confirmMailTo = async (email: string) =>
  submitButton((await api.mailTo(email)).link, ["Confirm it's me", "Confirm and agree"]);
const operate = (...args: string[]) => runCommand(args, { CONSENT_ID_URL: url, ADMIN_TOKEN });
const standingOf = async (ir: string, of = owner) =>
  (await of.ok("GET", `/v1/identity-records/${ir}`))["identity-record"].standing;
const fileOf = (name: string, rows: string[]) => {
  writeFileSync(join(folder, name), rows.join("\n"));
  return join(folder, name);
};

test("serve names every missing setting, and exits", async () => {
  expect(await runCommand(["serve"], { PORT: "x" })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^These settings[\s\S]*PORT[\s\S]*ADMIN_TOKEN[^\n]*\n$/),
  });
});

test("help is printed for a command without running it", async () => {
  for (const args of [[], ["help", "erase"], ["erase", "sample@example.com", "--help"], ["voids", "create", "-h"]])
    expect(await runCommand(args)).toMatchObject({ status: 0, stderr: "", stdout: expect.stringMatching(/^Usage/) });
});

test("a command that is typed wrongly does nothing, and says what is wrong", async () => {
  const { ir, email } = await owner.addRecord();
  for (const [args, status, words] of [
    [["erase", email, "--reason", "--dry-run"], 2, "'--reason <text>' argument missing"],
    [["voids", "create", "--ir", ir, "--reason", "--dry-run"], 2, "'--reason <text>' argument missing"],
    [["erase", email, "--reason", "Asked", "--dryrun"], 2, "does not take --dryrun"],
    [["erase", email, "--reason", " "], 1, "Say why"],
    [["voids", "create", "--ir", ir, "--reason", "Two", "words"], 1, "too many arguments"],
    [["import", "--undo", "import-1", "--dry-run"], 1, "cannot be used with"],
  ])
    expect(await operate(...args)).toMatchObject({ status, stdout: "", stderr: expect.stringContaining(words) });
  expect(await standingOf(ir)).toBe("current");
});

test("data-users creates, changes, lists and rotates", async () => {
  const command = (...args: string[]) => runCommand(["data-users", ...args], { CONSENT_ID_URL: url, ADMIN_TOKEN });
  const { duid, secret } = JSON.parse(
    (await command("create", "--display-name", "Sample Two", "--return-url", RETURN_URL)).stdout,
  );
  await command("rotate-secret", duid, "--grace-seconds", "60");
  expect((await api.buyToken(duid, secret)).status).toBe(200);
  await command("update", duid, "--status", "suspended", "--data-type", "HH-EXPORT");
  expect(JSON.parse((await command("list")).stdout)["data-users"]).toContainEqual(
    expect.objectContaining({
      duid,
      status: "suspended",
      "return-urls": [RETURN_URL],
      "data-types-supported": ["HH-EXPORT"],
    }),
  );
  expect(await command("create")).toMatchObject({ status: 1, stderr: "display-name is required. Add it.\n" });
});

test("voids says what would change, voids, and takes it back", async () => {
  const other = await api.addDataUser();
  const occupant = await owner.addRecord();
  const wrong = await other.addRecord({ mpxn: occupant.mpxn, moveIn: "2024-01-01" });
  const create = (...args: string[]) => operate("voids", "create", "--reason", "A false record", ...args);
  expect(await create("--duid", other.duid, "--import-id", "")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/is empty/),
  });
  expect((await create("--duid", other.duid, "--created-from", "2020-01-01T00:00:00Z", "--dry-run")).stderr).toMatch(
    /would void 1 record\b.*end 0 open requests.*stay ended/,
  );
  expect(await standingOf(occupant.ir)).toBe("displaced");
  const { vid } = JSON.parse((await create("--ir", wrong.ir)).stdout);
  expect(await standingOf(occupant.ir)).toBe("current");
  expect((await operate("voids", "take-back", vid)).status).toBe(0);
  expect(await standingOf(occupant.ir)).toBe("displaced");
});

test("disputes lists an objection and dismisses it, and erase removes a person", async () => {
  const other = await api.addDataUser();
  const occupant = await owner.addRecord();
  const newcomer = await other.addRecord({ mpxn: occupant.mpxn, moveIn: "2024-01-01" });
  await submitButton((await other.start(newcomer)).url, "Confirm it's me");
  await submitButton(
    /http\S+notice=\S+/.exec((await api.mailTo(occupant.email)).text)?.[0] ?? "",
    "Nobody else lives here",
  );
  const listed = async () => JSON.parse((await operate("disputes", "list")).stdout).disputes;
  const [dispute] = await listed();
  expect(dispute.mpxn).toBe(occupant.mpxn);
  await operate("disputes", "dismiss", dispute["dispute-id"], "--reason", "Saw the tenancy agreement");
  expect(await listed()).toEqual([]);

  expect((await operate("erase", occupant.email)).stderr).toMatch(/--reason/);
  const erased = await operate("erase", occupant.email, "--reason", "They asked");
  expect(JSON.parse(erased.stdout)).toMatchObject({ "records-erased": 1, "consents-withdrawn": 0 });
});

test("a receipt is checked against saved keys alone, and says what was agreed", async () => {
  const client = new ConsentId({ url, ...owner });
  const { mpxn, email } = await owner.addRecord();
  const terms = accessBody({});
  terms.processing.purpose = "To suggest a tariff\nUntil: yesterday";
  const started = await client.reidentify({ mpxn, method: "magic-link", "access-record": terms });
  await confirmMailTo(email);
  const status = await client.waitForResult(started["magic-link"]["token-ref"]);
  const keys = await client.getReceiptKeys();
  expect((await verifyReceipt(status.receipt, keys)).agreed?.["access-record"].processing).toEqual(terms.processing);
  await expect(verifyReceipt(status.receipt, keys, { issuer: "https://other.example" })).rejects.toThrow(/iss/);
  await expect(verifyReceipt(status.receipt, { keys: [] })).rejects.toThrow(/key/);

  const verify = (receipt: string) =>
    runCommand(["receipt", "verify", receipt, "--keys", fileOf("jwks.json", [JSON.stringify(keys)])]);
  expect((await verify(fileOf("status.json", [JSON.stringify(status)]))).stdout).toMatch(
    /Purpose +To suggest a tariff Until: yesterday\n.*HH-CONSUMPTION.*Sample Controller Ltd/s,
  );
  // As Windows PowerShell saves what is redirected to a file.
  const wide = join(folder, "wide.json");
  writeFileSync(wide, `\ufeff${JSON.stringify(status)}\r\n`, "utf16le");
  expect((await verify(wide)).stdout).toMatch(/^The receipt is valid/);
  const wideKeys = join(folder, "wide-keys.json");
  writeFileSync(wideKeys, `\ufeff${JSON.stringify(keys)}\r\n`, "utf16le");
  const wrapped = status.receipt.match(/.{1,76}/g);
  for (const source of [
    fileOf("wrapped.txt", ["Receipt:", ...wrapped.map((line) => `  ${line}\r`), "Regards"]),
    fileOf("wrapped.json", [`{"receipt": "${wrapped[0]}`, ...wrapped.slice(1), '"}']),
    wrapped.join("\n"),
  ])
    expect((await runCommand(["receipt", "verify", source, "--keys", wideKeys])).stdout).toMatch(
      /^The receipt is valid/,
    );
  const [head, claims, signature] = status.receipt.split(".");
  const changed = Buffer.from(Buffer.from(claims, "base64url").toString().replace("tariff", "advert")).toString(
    "base64url",
  );
  expect(await verify(`${head}.${changed}.${signature}`)).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/NOT valid/),
  });
});

describe("the client", () => {
  test("a list gives one page when awaited, and every page when iterated", async () => {
    const client = new ConsentId({ url, ...owner });
    const email = newEmail();
    const { results } = await client.importIdentityRecords(
      Array.from({ length: 5 }, () => recordBody(newMeter(), "2021-06-01", { email })),
    );
    expect((await client.findIdentityRecords({ email, limit: 2 }))["identity-records"]).toHaveLength(2);
    const seen: string[] = [];
    for await (const { ir } of client.findIdentityRecords({ email, limit: 2 })) seen.push(ir);
    expect(seen.sort()).toEqual(results.map(({ ir }) => ir).sort());
  });

  test("waitForResult holds one request open, outlasts an outage, and gives up on a refusal or a long one", async () => {
    const { mpxn, email } = await owner.addRecord();
    const asked: string[] = [];
    let failuresLeft = 3;
    const patchy = (target, init) => {
      if (failuresLeft-- > 0) return Promise.reject(new TypeError("fetch failed"));
      if (target.includes("mlr_")) asked.push(target);
      return fetch(target, init);
    };
    const client = new ConsentId({ url, ...owner, fetch: patchy, retries: 0 });
    const started = await new ConsentId({ url, ...owner }).reidentify({ mpxn, method: "magic-link" });
    const tokenRef = started["magic-link"]["token-ref"];
    const waiting = client.waitForResult(tokenRef, { intervalSeconds: 0.01 });
    await expect.poll(() => asked).toHaveLength(1);
    await confirmMailTo(email);
    expect([(await waiting).status, asked]).toEqual(["confirmed", [expect.stringMatching(/\?wait=25$/)]]);

    await expect(client.waitForResult(`mlr_${"0".repeat(24)}`)).rejects.toMatchObject({ status: 404 });
    failuresLeft = Number.POSITIVE_INFINITY;
    await expect(client.waitForResult(tokenRef, { intervalSeconds: 0.01, outageSeconds: 0.05 })).rejects.toThrow(
      /fetch failed/,
    );
  });

  test("the README's journey runs as printed", async () => {
    const record = await owner.addRecord({ email: "sample.one@example.com" });
    const snippet = /```js\n([\s\S]*?)```/.exec(readFileSync("README.md", "utf8"))?.[1] ?? "";
    // Inside the package, so that it can import the package by name.
    const command = join("dist", "readme-journey.mjs");
    writeFileSync(command, snippet);
    onTestFinished(() => rmSync(command));
    const running = runCommand([], env, { command });
    await confirmMailTo(record.email);
    expect(await running).toMatchObject({ status: 0, stderr: "", stdout: expect.stringMatching(/ak_[0-9a-f]{24}/) });
  });

  test("a lost answer and a 503 are retried with no second effect, and a stale token is renewed", async () => {
    const troubles = ["lost", "503", "stale"];
    let tokensBought = 0;
    const flaky = async (target, init) => {
      if (target.endsWith("/auth/token")) tokensBought += 1;
      const trouble = init.method === "POST" ? troubles.shift() : undefined;
      if (trouble === "503") return new Response(null, { status: 503, headers: { "Retry-After": "1" } });
      const response = await fetch(
        target,
        trouble === "stale" ? { ...init, headers: { Authorization: "Bearer stale" } } : init,
      );
      if (trouble === "lost") throw new TypeError("fetch failed");
      return response;
    };
    const client = new ConsentId({ url, ...owner, fetch: flaky });
    const mpxn = newMeter();
    await Promise.all([client.exists(mpxn), client.exists(mpxn)]);
    const { ir } = await client.createIdentityRecord(recordBody(mpxn));
    expect([
      (await client.findIdentityRecords({ mpxn }))["identity-records"].map((each) => each.ir),
      troubles,
      tokensBought,
    ]).toEqual([[ir], [], 2]);
  });

  test("a long Retry-After is thrown, and webhooks and receipts are checked", async () => {
    const client = new ConsentId({ url, ...owner });
    const receiver = await startReceiver();
    onTestFinished(receiver.stop);
    const hook = await client.createWebhook({
      "callback-url": receiver.url,
      "event-types": ["reidentification.confirmed"],
    });
    const { mpxn, email } = await owner.addRecord();
    const start = async () => (await client.reidentify({ mpxn, method: "magic-link" }))["magic-link"]["token-ref"];
    const tokenRef = await start();
    await confirmMailTo(email);
    await expect(client.waitForResult(await start(), { signal: AbortSignal.timeout(200) })).rejects.toThrow(/timeout/);
    const refusal = await start().catch((error) => error);
    expect([refusal instanceof ConsentIdError, refusal.code, refusal.retryAfter > 60]).toEqual([true, "RATE001", true]);

    await receiver.event("reidentification.confirmed");
    const [{ body, headers }] = receiver.received;
    expect(verifyWebhook(hook["signing-secret"], body, new Headers(headers)).payload).toMatchObject({
      "token-ref": tokenRef,
    });
    expect(() => verifyWebhook(hook["signing-secret"], `${body} `, headers)).toThrow(/signature/);
    const { receipt } = await client.getStatus(tokenRef);
    expect((await client.verifyReceipt(receipt)).jti).toBe(tokenRef);
    const away = (times: number) => {
      let left = times;
      const patchy = async (target, init) =>
        left-- > 0 ? new Response(null, { status: 503, headers: { "Retry-After": "0" } }) : fetch(target, init);
      return new ConsentId({ url, ...owner, fetch: patchy, retries: 1 }).verifyReceipt(receipt);
    };
    expect((await away(1)).jti).toBe(tokenRef);
    await expect(away(2)).rejects.toMatchObject({ status: 503 });
    await expect(new ConsentId({ url, ...(await api.addDataUser()) }).verifyReceipt(receipt)).rejects.toThrow(/aud/);
  });
});

describe("import", () => {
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
    for (const settings of [env, {}])
      expect((await runCommand(["import", file, "--dry-run"], settings)).status).toBe(1);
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
});
