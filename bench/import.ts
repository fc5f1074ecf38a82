// npm run bench:import -- [ROWS]. Times `consent-id import` into PostgreSQL, then again when every row exists.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { baseSettings, connectApi } from "../test/support/api.ts";
import { freePort } from "../test/support/ports.ts";
import { createDatabase, query, startPostgres } from "../test/support/postgres.ts";
import { builtCommand, startCommand } from "../test/support/processes.ts";
import { emailOf } from "./load.ts";
import { meterOf } from "./seed.ts";
import { residentMiB, startServer } from "./servers.ts";

const count = Number(process.argv[2] ?? 200_000);
const folder = mkdtempSync(join(tmpdir(), "consent-id-import-"));
const file = join(folder, "customers.csv");
const rows = Array.from(
  { length: count },
  (_, n) => `${meterOf(n)},01/06/2021,${emailOf(n)},${n} Sample Street,Sampleton,ZZ99 9ZZ\r\n`,
);
writeFileSync(file, `MPAN,Move in date,Email,Address line 1,Town city,Postcode\r\n${rows.join("")}`);

const [postgres, port] = [await startPostgres(), await freePort()];
process.once("exit", postgres.remove);
const env = {
  ...baseSettings(`http://localhost:${port}`, await freePort()),
  DATABASE_URL: await createDatabase(postgres.url),
  HOST: "127.0.0.1",
};
const server = await startServer([builtCommand, "serve"], ".", env, port, "/readyz");
const { duid, secret } = await (
  await connectApi((path, init) => fetch(server.url + path, init), { messages: [] })
).addDataUser();

for (const _ of ["first", "again"]) {
  const running = startCommand(["import", file], {
    CONSENT_ID_URL: server.url,
    CONSENT_ID_DUID: duid,
    CONSENT_ID_SECRET: secret,
  });
  const peak = { command: 0, service: 0 };
  const watch = setInterval(() => {
    peak.command = Math.max(peak.command, residentMiB(running.child.pid) || 0);
    peak.service = Math.max(peak.service, server.residentMiB());
  }, 100);
  const { stderr } = await running.exited;
  clearInterval(watch);
  const [{ stored }] = await query(env.DATABASE_URL, "SELECT count(*) AS stored FROM identity_records");
  console.log(
    `${stderr.trim().split("\n").at(-1)} ${stored} stored. Peak MiB: command ${peak.command.toFixed(0)}, service ${peak.service.toFixed(0)}.`,
  );
}
await server.stop();
rmSync(folder, { recursive: true });
