// npm run bench:directory -- [ROWS]. Streams a file into the directory, then sets a postcode look-up against a small directory's.
import assert from "node:assert/strict";
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { homesAt } from "../src/directory/homes.ts";
import { putMeterPoints } from "../src/directory/store.ts";
import { systemClock } from "../src/platform/clock.ts";
import { createLog } from "../src/platform/log.ts";
import { readSettings } from "../src/platform/settings.ts";
import { openCore } from "../src/server/core.ts";
import { createDatabase, query } from "../test/support/postgres.ts";
import { startCommand } from "../test/support/processes.ts";
import { meterOf } from "./seed.ts";
import { residentMiB } from "./servers.ts";
import { startService } from "./service.ts";

const [SMALL, IN_A_POSTCODE, LOOK_UPS] = [1000, 40, 1000];
const count = Number(process.argv[2] ?? 1_000_000);
assert.ok(count >= SMALL && count % SMALL === 0, `Give a multiple of ${SMALL}.`);

/** Enough for 26 million meters. */
function postcodeOf(place: number): string {
  const letter = (n: number): string => String.fromCharCode(65 + (Math.floor(n) % 26));
  return `ZZ${Math.floor(place / 6760)} ${place % 10}${letter(place / 10)}${letter(place / 260)}`;
}

/** Two meters to a home. */
function pointOf(n: number) {
  const home = Math.floor(n / 2);
  const postcode = postcodeOf(Math.floor(n / IN_A_POSTCODE));
  const address = { addressLine1: `${(home % 200) + 1} Sample Street`, townCity: "Sampleton", postcode };
  return { mpxn: meterOf(n), address, uprn: String(home + 1), supplier: null };
}

const thousandFrom = (first: number) => Array.from({ length: SMALL }, (_, n) => pointOf(first + n));

const folder = mkdtempSync(join(tmpdir(), "consent-id-directory-"));
const file = join(folder, "meters.csv");
writeFileSync(file, "mpxn,addressLine1,townCity,postcode,uprn\n12,A bad row,Sampleton,ZZ1 1ZZ,\n");
for (let first = 0; first < count; first += SMALL) {
  const rows = thousandFrom(first).map(({ mpxn, address, uprn }) => `${[mpxn, ...Object.values(address), uprn]}\n`);
  appendFileSync(file, rows.join(""));
}

const { env, server, api } = await startService();
const { duid, secret } = await api.addDataUser({ role: "dcc" });
const began = performance.now();
const running = startCommand(["meters", "import", file], {
  CONSENT_ID_URL: server.url,
  CONSENT_ID_DUID: duid,
  CONSENT_ID_SECRET: secret,
});
const samples: { command: number; service: number }[] = [];
for (; running.child.exitCode === null; await sleep(100))
  samples.push({ command: residentMiB(running.child.pid) || 0, service: server.residentMiB() });
const seconds = (performance.now() - began) / 1000;
const { stderr } = await running.exited;
const [{ stored }] = await query(env.DATABASE_URL, "SELECT count(*)::int AS stored FROM meter_points");
assert.equal(stored, count, stderr);
const megabytes = (statSync(file).size / 1e6).toFixed(0);
console.log(`${stderr.trim().split("\n").at(-1)} ${megabytes} MB in ${seconds.toFixed(0)} s.`);
for (const who of ["command", "service"] as const) {
  const peaks = [0, 1, 2, 3].map((quarter) => {
    const part = samples.slice((quarter * samples.length) / 4, ((quarter + 1) * samples.length) / 4);
    return Math.max(...part.map((sample) => sample[who])).toFixed(0);
  });
  console.log(`  Peak MiB of the ${who}, in each quarter of that time: ${peaks.join(", ")}.`);
}
await server.stop();

async function directoryAt(DATABASE_URL: string, meters: number) {
  const core = await openCore(readSettings({ ...env, DATABASE_URL }), systemClock, createLog("error"));
  return { core, postcodes: meters / IN_A_POSTCODE, ms: [] as number[] };
}
const large = await directoryAt(env.DATABASE_URL, count);
const small = await directoryAt(await createDatabase(env.DATABASE_URL), SMALL);
await putMeterPoints(small.core.ctx, "operator", thousandFrom(0));
// In turns, so that whatever else the machine is doing slows both alike.
for (let turn = 0; turn < LOOK_UPS; turn += 1) {
  for (const { core, postcodes, ms } of [small, large]) {
    const asked = performance.now();
    const homes = await homesAt(core.ctx, postcodeOf((turn * 7919) % postcodes));
    ms.push(performance.now() - asked);
    assert.equal(homes.length, IN_A_POSTCODE / 2);
  }
}
const [few = 0, many = 0] = [small, large].map(({ ms }) => ms.sort((a, b) => a - b)[LOOK_UPS / 2]);
console.log(
  `Finding a postcode's ${IN_A_POSTCODE / 2} homes, median: ${many.toFixed(2)} ms among ${count} meters, ${few.toFixed(2)} ms among ${SMALL}. Ratio ${(many / few).toFixed(2)}.`,
);
await Promise.all([small.core.stop(), large.core.stop()]);
rmSync(folder, { recursive: true });
