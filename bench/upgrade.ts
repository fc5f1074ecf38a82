// npm run bench:upgrade -- [RECORDS]... Times `consent-id migrate` on databases that 0.2.0 might have left.
import { setTimeout as sleep } from "node:timers/promises";
import { grownRelease } from "../test/compatibility/grown.ts";
import { createDatabase, query, startPostgres } from "../test/support/postgres.ts";
import { startCommand } from "../test/support/processes.ts";
import { residentMiB } from "./servers.ts";

const sizes = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [100_000, 1_000_000];
const postgres = await startPostgres();
try {
  for (const records of sizes) {
    const DATABASE_URL = await createDatabase(postgres.url);
    const { SECRET_KEYS } = await grownRelease(DATABASE_URL, records);
    await query(DATABASE_URL, "VACUUM ANALYZE");
    const size = async () =>
      (await query(DATABASE_URL, "SELECT pg_size_pretty(pg_database_size(current_database())) AS size"))[0].size;
    const before = await size();
    const [began, running] = [performance.now(), startCommand(["migrate"], { DATABASE_URL, SECRET_KEYS })];
    let peak = 0;
    for (; running.child.exitCode === null; await sleep(100))
      peak = Math.max(peak, residentMiB(running.child.pid) || 0);
    const seconds = (performance.now() - began) / 1000;
    const { status, stderr } = await running.exited;
    if (status !== 0) throw new Error(stderr);
    const [{ people }] = await query(DATABASE_URL, "SELECT count(*) AS people FROM people");
    console.log(
      `${records} records: ${seconds.toFixed(0)} s, peak ${peak.toFixed(0)} MiB, ${people} people, database ${before} to ${await size()}`,
    );
  }
} finally {
  postgres.remove();
}
