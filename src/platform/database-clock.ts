import type { Clock } from "./clock.ts";
import { type SqlDatabase, sql } from "./database.ts";
import type { Log } from "./log.ts";

const CHECK_MS = 2000;
const WORTH_A_WARNING_MS = 1000;

/**
 * `local`, corrected by how far this machine's time is from the database's, so that every instance agrees on when a
 * lease or a deadline has passed. Whatever `local` adds to the machine's time, as a test's clock does, is kept.
 */
export async function followDatabaseClock(
  db: SqlDatabase,
  local: Clock,
  log: Log,
): Promise<{ clock: Clock; stop(): void }> {
  let offset = 0;
  async function measure(): Promise<void> {
    const sentAt = Date.now();
    const [row] = await db.rows<{ ms: number }>(sql`
      SELECT floor(extract(epoch FROM clock_timestamp()) * 1000)::float8 AS ms`);
    if (!row) return;
    // It read its clock at some time between ours. An offset that fits stays, so a slow answer moves nothing.
    const corrected = Math.min(Math.max(offset, row.ms - Date.now()), row.ms - sentAt);
    if (Math.abs(corrected - offset) > WORTH_A_WARNING_MS)
      log.warn(
        { "seconds-ahead": -corrected / 1000 },
        "this machine's clock differs from the database's, which is used",
      );
    offset = corrected;
  }
  // The first answer waits for a connection, so it says less than the second.
  await measure().then(measure);
  // While the database is away the last offset stands, and everything else reports the fault.
  const timer = setInterval(() => measure().catch(() => {}), CHECK_MS).unref();
  const corrected = (clock: Clock): Clock => ({ now: () => new Date(clock.now().getTime() + offset) });
  return {
    clock: { ...corrected(local), callers: local.callers && corrected(local.callers) },
    stop: () => clearInterval(timer),
  };
}
