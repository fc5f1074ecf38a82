// npm run bench:import -- [ROWS]. Times an import, again when every row exists, a sync with no change, and a void.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { query } from "../test/support/postgres.ts";
import { startCommand } from "../test/support/processes.ts";
import { emailOf } from "./load.ts";
import { meterOf } from "./seed.ts";
import { residentMiB } from "./servers.ts";
import { startService } from "./service.ts";

const count = Number(process.argv[2] ?? 200_000);
const folder = mkdtempSync(join(tmpdir(), "consent-id-import-"));
const file = join(folder, "customers.csv");
const rows = Array.from(
  { length: count },
  (_, n) => `${meterOf(n)},01/06/2021,${emailOf(n)},${n} Sample Street,Sampleton,ZZ99 9ZZ,A${n}\r\n`,
);
writeFileSync(file, `MPAN,Move in date,Email,Address line 1,Town city,Postcode,Account number\r\n${rows.join("")}`);

const { env, server, api } = await startService();
const [{ duid, secret }, bystander] = [await api.addDataUser(), await api.addDataUser()];
const caller = {
  CONSENT_ID_URL: server.url,
  CONSENT_ID_DUID: duid,
  CONSENT_ID_SECRET: secret,
  ADMIN_TOKEN: env.ADMIN_TOKEN,
};

for (const args of [
  ["import", file, "--import-id", "sample"],
  ["import", file],
  ["import", file, "--sync"],
  ["voids", "create", "--duid", duid, "--import-id", "sample", "--reason", "A benchmark"],
]) {
  const [began, running] = [performance.now(), startCommand(args, caller)];
  const peak = { command: 0, service: 0, bystanderMs: 0 };
  while (running.child.exitCode === null) {
    const asked = performance.now();
    await bystander.ok("GET", `/v1/identity-records/exists?mpxn=${meterOf(0)}`);
    peak.bystanderMs = Math.max(peak.bystanderMs, performance.now() - asked);
    peak.command = Math.max(peak.command, residentMiB(running.child.pid) || 0);
    peak.service = Math.max(peak.service, server.residentMiB());
    await sleep(100);
  }
  const seconds = (performance.now() - began) / 1000;
  const { stderr } = await running.exited;
  const [{ stored }] = await query(env.DATABASE_URL, "SELECT count(*) AS stored FROM identity_records");
  console.log(`${stderr.trim().split("\n").at(-1)} ${stored} stored.`);
  console.log(
    `  ${seconds.toFixed(0)} s. Peak MiB: command ${peak.command.toFixed(0)}, service ${peak.service.toFixed(0)}. Another company's slowest look-up: ${peak.bystanderMs.toFixed(0)} ms.`,
  );
}
await server.stop();
rmSync(folder, { recursive: true });
