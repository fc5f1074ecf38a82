import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { parse } from "csv-parse/sync";
import { afterAll, expect, test } from "vitest";
import { ConsentId } from "../../client/index.ts";
import { suppliersOf } from "../../src/directory/store.ts";
import { ADMIN_TOKEN } from "../support/api.ts";
import { freePort } from "../support/ports.ts";
import { runCommand } from "../support/processes.ts";
import { openWorld } from "../support/world.ts";

const [world, port] = [await openWorld(), await freePort()];
const server = createServer(async (request, response) => {
  const { method, headers, url = "" } = request;
  const reply = await world.send(url, { method, headers, body: method === "GET" ? null : await buffer(request) });
  response.writeHead(reply.status, Object.fromEntries(reply.headers)).end(await reply.text());
}).listen(port, "127.0.0.1");
const folder = mkdtempSync(join(tmpdir(), "consent-id-meters-"));
afterAll(() => {
  server.close();
  rmSync(folder, { recursive: true });
});
const [dcc, supplier] = [await world.addDataUser({ role: "dcc" }), await world.addDataUser()];

function load(rows: string[], { duid, secret } = dcc) {
  const file = join(folder, "meters.csv");
  writeFileSync(file, `\ufeff${rows.join("\r\n")}`, "utf16le");
  const env = { CONSENT_ID_URL: `http://127.0.0.1:${port}`, CONSENT_ID_DUID: duid, CONSENT_ID_SECRET: secret };
  return runCommand(["meters", "import", file], env);
}

test("meters import reads a file as a spreadsheet saves it, and refuses each bad row alone", async () => {
  const many = Array.from({ length: 1100 }, (_, n) => `;${7_000_000 + n};;${n} Sample Street;Sampleton;ZZ99 9ZZ;`);
  const rows = [
    "Sample export",
    "MPAN;MPRN;UPRN;Address 1;Post town;Postcode;Supplier",
    `1234567890123;9876543;42.0;"Tŷ Sampl; Flat 1";Sampleton;ZZ99 9ZZ;${supplier.duid}`,
    ";9876544;1.00E+11;2 Sample Street;Sampleton;ZZ99 9ZZ;",
    ";9876545;;Flat 3;Sample Street;Sampleton;ZZ99 9ZZ",
    ";9876546;;4 Sample Street;Sampleton;ZZ99 9ZZ;#N/A",
    ...many,
  ];
  const first = await load(rows);
  expect(first).toMatchObject({ status: 1, stderr: "Done: 1102 created, 0 updated, 0 unchanged, 3 refused.\n" });
  expect(parse(first.stdout, { columns: true }).slice(0, 5)).toMatchObject([
    { line: "3", mpxn: "1234567890123", result: "created" },
    { line: "3", mpxn: "9876543", result: "created" },
    { line: "4", result: "refused", message: expect.stringContaining("UPRN") },
    { line: "5", result: "refused", message: expect.stringContaining("postcode") },
    { line: "6", result: "refused", message: expect.stringContaining("DUID") },
  ]);
  expect(await suppliersOf(world.ctx(), ["9876543", "7000000"])).toEqual(new Map([["9876543", supplier.duid]]));
  expect(await load(rows.slice(0, 3))).toMatchObject({ status: 0, stderr: expect.stringContaining("2 unchanged") });
  expect(await load(rows, supplier)).toMatchObject({ status: 1, stderr: expect.stringContaining("role dcc") });
  expect((await load(["mpan,postcode"])).stderr).toMatch(/No header was found/);
});

test("data-users makes a provider with a limit of its own, whose client checks in batches", async () => {
  const url = `http://127.0.0.1:${port}`;
  const command = async (...args: string[]) =>
    JSON.parse((await runCommand(["data-users", ...args], { CONSENT_ID_URL: url, ADMIN_TOKEN })).stdout);
  const { duid, secret } = await command("create", "--display-name", "Sample Provider", "--role", "provider");
  const limitAfter = async (limit: string) =>
    (await command("update", duid, "--requests-per-minute", limit))["data-user"]["requests-per-minute"];
  expect([await limitAfter("50000"), await limitAfter("default")]).toEqual([50_000, null]);
  const asked = { ak: "ak_unknown", mpxn: "9876543", "data-type": "HH-EXPORT", duid, from: "2026-01-01" } as const;
  expect((await new ConsentId({ url, duid, secret }).checkAccessBatch([asked])).results).toMatchObject([
    { reason: "unknown-key" },
  ]);
});
