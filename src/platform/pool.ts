import pg from "pg";
import { ConnectionError, codesOf, isLockTimeout, READ_ONLY } from "./database-errors.ts";
import { sha256 } from "./ids.ts";
import { LOCK_TIMEOUT_MS } from "./lock-waits.ts";
import type { Log } from "./log.ts";

export type Connection = { url: string; poolSize: number; embedded: boolean };

/** A connection as start-up found it. Behind a `pooler` such as PgBouncer, no setting outlasts its transaction. */
export type Target = Connection & { schema: string; pooler: boolean };

type Query = (statement: string | pg.QueryConfig) => Promise<pg.QueryResult>;

export function connectionOptions({ url, embedded }: Connection): pg.ClientConfig {
  return { connectionString: url, connectionTimeoutMillis: embedded ? 15_000 : 4000, keepAlive: !embedded };
}

// The driver and Prisma's adapter read times as ISO text in UTC. PgBouncer carries both settings across its connections.
const FORMATS = "SET TIME ZONE 'UTC'; SET DateStyle = 'ISO, MDY'";

// Whoever waited for a lock must then see what its holder wrote. A stricter level, which a database may have as its
// default, would go on showing them the rows from before the wait.
const ISOLATION = "ISOLATION LEVEL READ COMMITTED";

// Our statements go by index whatever their values, so each is planned once. Scans are discouraged because a plan made
// while a table was empty, as the outbox often is, would go on scanning it when it is full.
const KEEP_PLANS = ["plan_cache_mode = force_generic_plan", "enable_seqscan = off", "jit = off"];

// The server keeps these, because an instance that has frozen cannot end its own transactions.
const TIMEOUTS = [
  `lock_timeout = ${LOCK_TIMEOUT_MS}`,
  "statement_timeout = 7000",
  "idle_in_transaction_session_timeout = 5000",
];

/** For a server that has stopped answering, and so keeps no timeout. */
const LONGEST_HOLD_MS = 8000;

export function keepsPlans({ embedded, pooler }: Target): boolean {
  return !embedded && !pooler;
}

function settingsOf(target: Target): string[] {
  const searchPath = `search_path = ${pg.escapeIdentifier(target.schema)}`;
  return [searchPath, ...(target.embedded ? [] : TIMEOUTS), ...(keepsPlans(target) ? KEEP_PLANS : [])];
}

/** The pool that Prisma and hand-written statements share. Its `connect` and `query` take no callback. */
export function createPool(target: Target, log: Log): pg.Pool {
  const { embedded, pooler, poolSize } = target;
  const settings = settingsOf(target).map((setting) => `SET ${pooler ? "LOCAL " : ""}${setting}`);
  const pool = new pg.Pool({
    ...connectionOptions(target),
    max: poolSize,
    idleTimeoutMillis: embedded ? 0 : 60_000,
    pipeline: pooler,
    async onConnect(client) {
      adapt(client, pooler ? [`BEGIN ${ISOLATION}`, ...settings].join("; ") : "BEGIN");
      const session = pooler ? [] : [`SET SESSION CHARACTERISTICS AS TRANSACTION ${ISOLATION}`, ...settings];
      await client.query([FORMATS, ...session].join("; "));
    },
  });
  let releasedAt = 0;
  if (!embedded) cutOffStalledConnections(pool);
  pool.on("error", (error) => log.warn({ error }, "an idle database connection was lost"));
  pool.on("release", (error) => {
    if (!error) releasedAt = performance.now();
  });

  const acquire = pool.connect.bind(pool);
  function connect(): Promise<pg.PoolClient> {
    const [askedAt, wasFull] = [performance.now(), pool.totalCount >= poolSize];
    return acquire().catch((cause: unknown) => {
      // If connections were coming back all the while, the database is well and we are overloaded.
      throw new ConnectionError(wasFull && releasedAt > askedAt ? "POOL_FULL" : "NO_CONNECTION", cause);
    });
  }

  const query: Query = async (statement) => {
    const client = await connect();
    try {
      const result = await (pooler ? inOwnTransaction(client, statement) : client.query(statement));
      client.release();
      return result;
    } catch (error) {
      client.release(!isLockTimeout(error));
      throw error;
    }
  };
  return Object.assign(pool, { connect, query });
}

/** Makes a new connection open its transactions with `begin`, and give a code to the errors that its loss causes. */
function adapt(client: pg.ClientBase, begin: string): void {
  const send: Query = client.query.bind(client);
  let loss: unknown;
  // Without a listener, the loss would also end the process.
  client.on("error", (error) => {
    loss ??= error;
  });
  const query: Query = (statement) => {
    const text = typeof statement === "string" ? statement : statement.text;
    return send(text === "BEGIN" ? begin : statement).catch((error: unknown) => {
      // After a failover, a new connection may reach the server that now takes writes.
      if (codesOf(error).includes(READ_ONLY)) socketOf(client).destroy();
      throw loss && !(error instanceof pg.DatabaseError) ? new ConnectionError("NO_CONNECTION", loss) : error;
    });
  };
  Object.assign(client, { query });
}

function socketOf(client: pg.ClientBase): pg.Connection["stream"] {
  return (client as pg.Client).connection.stream;
}

/** Gives a lone statement our settings behind a pooler. The three are written together, so it is one round trip. */
async function inOwnTransaction(client: pg.PoolClient, statement: string | pg.QueryConfig): Promise<pg.QueryResult> {
  socketOf(client).cork();
  const sent = [client.query("BEGIN"), client.query(statement), client.query("COMMIT")] as const;
  socketOf(client).uncork();
  await Promise.allSettled(sent);
  return (await Promise.all(sent))[1];
}

/** The driver's own query timeout would hand a connection back with its transaction still open. */
function cutOffStalledConnections(pool: pg.Pool): void {
  const timers = new WeakMap<pg.PoolClient, NodeJS.Timeout>();
  pool.on("acquire", (client) => {
    timers.set(client, setTimeout(() => socketOf(client).destroy(), LONGEST_HOLD_MS).unref());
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
