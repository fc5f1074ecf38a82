import pg from "pg";
import { sha256 } from "./ids.ts";
import type { Log } from "./log.ts";

export type Connection = { url: string; poolSize: number; embedded: boolean };

export function connectionOptions({ url, embedded }: Connection): pg.ClientConfig {
  return { connectionString: url, connectionTimeoutMillis: embedded ? 15_000 : 4000, keepAlive: !embedded };
}

// Our statements go by index whatever their values, so each is planned once. Scans are discouraged because a plan made
// while a table was empty, as the outbox often is, would go on scanning it when it is full.
const KEEP_PLANS = "SET plan_cache_mode = force_generic_plan; SET enable_seqscan = off; SET jit = off";

export function createPool(connection: Connection, prepared: boolean, log: Log): pg.Pool {
  const pool = new pg.Pool({
    ...connectionOptions(connection),
    max: connection.poolSize,
    idleTimeoutMillis: connection.embedded ? 0 : 60_000,
    // Prisma's adapter reads and writes times as if the session were in UTC, so a server on British time would be an
    // hour out all summer. PgBouncer carries this setting across its connections.
    onConnect: (client) => client.query(`SET TIME ZONE 'UTC'; ${prepared ? KEEP_PLANS : ""}`),
  });
  if (!connection.embedded) cutOffStalledConnections(pool);
  pool.on("error", (error) => log.warn({ error }, "an idle database connection was lost"));
  // The query in progress reports the loss. Without a listener it would also end the process.
  pool.on("connect", (client) => client.on("error", () => {}));

  return pool;
}

const LONGEST_HOLD_MS = 8000;

/** The driver's own query timeout would hand a connection back with its transaction still open. */
function cutOffStalledConnections(pool: pg.Pool): void {
  const timers = new WeakMap<pg.PoolClient, NodeJS.Timeout>();
  pool.on("acquire", (client) => {
    const cutOff = (): unknown => (client as unknown as pg.Client).connection.stream.destroy();
    timers.set(client, setTimeout(cutOff, LONGEST_HOLD_MS).unref());
  });
  pool.on("release", (_error, client) => clearTimeout(timers.get(client)));
}

const MOST_PREPARED_STATEMENTS = 300;

/** An empty name leaves a statement unprepared, which bounds what each server process has to keep. */
export function statementNamer(): (text: string) => string {
  const names = new Map<string, string>();
  return (text) => {
    if (!names.has(text) && names.size < MOST_PREPARED_STATEMENTS) names.set(text, sha256(text));
    return names.get(text) ?? "";
  };
}

export async function inDriverTransaction<T>(pool: pg.Pool, work: (client: pg.PoolClient) => Promise<T>): Promise<T> {
  const client = await pool.connect();
  try {
    await client.query("BEGIN");
    const result = await work(client);
    // After an error that was caught and ignored, COMMIT rolls back without complaint.
    if ((await client.query("COMMIT")).command !== "COMMIT") throw new Error("The transaction was rolled back");
    client.release();
    return result;
  } catch (error) {
    const isBroken = await client.query("ROLLBACK").then(
      () => false,
      () => true,
    );
    client.release(isBroken);
    throw error;
  }
}
