// The built command and client, against the built service.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { startInbox } from "../../cli/demo/inbox.ts";
import { ConsentId, ConsentIdError, verifyWebhook } from "../../client/index.ts";
import { ADMIN_TOKEN, baseSettings, connectApi, newMeter, RETURN_URL, recordBody } from "../support/api.ts";
import { httpCustomer } from "../support/http-customer.ts";
import { freePort } from "../support/ports.ts";
import { freshStorage } from "../support/postgres.ts";
import { runCommand, serve, startCommand } from "../support/processes.ts";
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
  (await httpCustomer(url, send).open((await api.mailTo(email)).link)).press("confirm");

test("serve names every missing setting, and exits", async () => {
  expect(await runCommand(["serve"], { PORT: "x" })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^These settings[\s\S]*PORT[\s\S]*ADMIN_TOKEN[^\n]*\n$/),
  });
});

test("data-users creates, changes, lists and rotates", async () => {
  const command = (...args: string[]) => runCommand(["data-users", ...args], { CONSENT_ID_URL: url, ADMIN_TOKEN });
  const { duid, secret } = JSON.parse(
    (await command("create", "--display-name", "Sample Two", "--return-url", RETURN_URL)).stdout,
  );
  await command("rotate-secret", duid, "--grace-seconds", "60");
  expect((await api.buyToken(duid, secret)).status).toBe(200);
  await command("update", duid, "--status", "suspended");
  expect(JSON.parse((await command("list")).stdout)["data-users"]).toContainEqual(
    expect.objectContaining({ duid, status: "suspended", "return-urls": [RETURN_URL] }),
  );
  expect(await command("create")).toMatchObject({ status: 1, stderr: "display-name is required. Add it.\n" });
});

describe("the client", () => {
  test("the README's journey runs as printed", async () => {
    const record = await owner.addRecord({ mpxn: "1234567890123" });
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
    await expect(new ConsentId({ url, ...(await api.addDataUser()) }).verifyReceipt(receipt)).rejects.toThrow(/aud/);
  });
});

describe("import", () => {
  const fileOf = (name: string, rows: string[]) => {
    writeFileSync(join(folder, name), rows.join("\n"));
    return join(folder, name);
  };
  const reportOf = ({ stdout }) => parse(stdout, { columns: true }) as Record<string, string>[];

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

  test("can be killed and run again without duplicates, even with rows that fill a request", async () => {
    const long = "ŵ".repeat(100);
    const rows = Array.from({ length: 1200 }, (_, index) => `${9_000_000 + index},2021-06-01,${Array(5).fill(long)}`);
    const file = fileOf("large.csv", ["mprn,move-in-date,addressLine1,addressLine2,townCity,county,postcode", ...rows]);
    const first = startCommand(["import", file], env);
    await first.printed(/,created,/);
    await first.stop("SIGKILL");
    const second = await runCommand(["import", file], env);
    const report = reportOf(second);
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
  });
});
