import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { query } from "../test/support/postgres.ts";
import { takeTurn, type Work } from "./load.ts";
import { cpuMs } from "./servers.ts";

async function usage(url: string): Promise<{ cpu: number; wal: number }> {
  const [{ pid, wal }] = await query(
    url,
    `SELECT split_part(pg_read_file('postmaster.pid'), E'\\n', 1) AS pid, (pg_current_wal_lsn() - '0/0')::float8 AS wal`,
  );
  // Lets that query's own process end, so that none vanishes between the listing and the reading.
  await sleep(200);
  const children = readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").trim().split(" ");
  return { wal, cpu: [pid, ...children].reduce((sum, each) => sum + cpuMs(each), 0) };
}

/** What one unit of work costs PostgreSQL. Just after a checkpoint, a page's first change logs the whole page. */
export async function databaseCost(url: string, work: Work, seconds: number): Promise<string> {
  await query(url, "CHECKPOINT");
  const before = await usage(url);
  const count = (await takeTurn(work, seconds)).latencies.length;
  const after = await usage(url);
  return `${((after.cpu - before.cpu) / count).toFixed(2)} ms of CPU and ${((after.wal - before.wal) / count / 1000).toFixed(1)} kB of WAL`;
}
