import { AsyncLocalStorage } from "node:async_hooks";
import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import { Prisma, PrismaClient } from "./generated/client.ts";
import { sha256 } from "./ids.ts";
import type { Log } from "./log.ts";

export type Sql = Prisma.Sql;
export const { sql, join, raw, empty } = Prisma;

/** The pool, or one open transaction. Code that is handed a Database need not know which. */
export type Database = {
  models: Prisma.TransactionClient;
  /** One hand-written statement. Select dates and bigints as text: the two drivers map them differently. */
  rows<Row>(statement: Sql): Promise<Row[]>;
  /** Opens a transaction, or joins the one that is open. */
  transaction<T>(work: (db: Database) => Promise<T>): Promise<T>;
  /** Runs at once outside a transaction, and never after a rollback. */
  afterCommit(effect: () => void): void;
};

export type Connection = { url: string; poolSize: number; embedded: boolean };

/** Joins writes into one statement, so that they cost one round trip and succeed or fail together. */
export function together(writes: Sql[], result: Sql = sql`SELECT 1`): Sql {
  return sql`WITH ${join(writes.map((write, index) => sql`${raw(`write_${index}`)} AS (${write})`))} ${result}`;
}

export function connectionOptions({ url, embedded }: Connection): pg.ClientConfig {
  return { connectionString: url, connectionTimeoutMillis: embedded ? 15_000 : 4000, keepAlive: !embedded };
}

/** `prepared` keeps each statement's plan on its connection, which only a direct connection to a server can do. */
export function openDatabase(
  connection: Connection,
  prepared: boolean,
  log: Log,
): { db: Database; close(): Promise<void> } {
  const pool = new pg.Pool({
    ...connectionOptions(connection),
    max: connection.poolSize,
    idleTimeoutMillis: connection.embedded ? 0 : 60_000,
    // Plans made for small tables must not outlive them.
    maxLifetimeSeconds: connection.embedded ? 0 : 300,
    // Prisma's adapter reads and writes times as if the session were in UTC, so a server on British time would be an
    // hour out all summer. PgBouncer carries this setting across its connections.
    onConnect: (client) => client.query("SET TIME ZONE 'UTC'"),
  });
  if (!connection.embedded) cutOffStalledConnections(pool);
  pool.on("error", (error) => log.warn({ error }, "an idle database connection was lost"));
  // The query in progress reports the loss. Without a listener it would also end the process.
  pool.on("connect", (client) => client.on("error", () => {}));

  const nameOf = prepared ? statementNamer() : undefined;
  const prisma = new PrismaClient({
    adapter: new PrismaPg(pool, { statementNameGenerator: nameOf && ((query) => nameOf(`prisma ${query.sql}`)) }),
    errorFormat: "minimal",
    transactionOptions: { maxWait: connection.embedded ? 15_000 : 5000, timeout: 20_000 },
  });

  // Using the pool inside a transaction waits for a second connection, then commits alone. The embedded database
  // would stall every time, and the tests run on it, so that is where the mistake is made to throw.
  const inside = connection.embedded ? new AsyncLocalStorage<{ open: boolean }>() : undefined;
  const outsideTransaction = (): void => {
    if (inside?.getStore()?.open) throw new Error("Inside a transaction, use the transaction's own Database");
  };

  const db: Database = {
    get models() {
      outsideTransaction();
      return prisma;
    },
    async rows<Row>({ text, values }: Sql) {
      outsideTransaction();
      return (await pool.query({ text, values, name: nameOf?.(text) })).rows as Row[];
    },
    async transaction(work) {
      outsideTransaction();
      const effects: (() => void)[] = [];
      const result = await prisma.$transaction((models) => {
        const transaction: Database = {
          models,
          rows: (statement) => models.$queryRaw(statement),
          transaction: (more) => more(transaction),
          afterCommit: (effect) => effects.push(effect),
        };
        const scope = { open: true };
        const run = () =>
          work(transaction).finally(() => {
            scope.open = false;
          });
        return inside ? inside.run(scope, run) : run();
      });
      for (const effect of effects) effect();
      return result;
    },
    afterCommit: (effect) => effect(),
  };

  return {
    db,
    async close() {
      await prisma.$disconnect();
      await pool.end();
    },
  };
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
function statementNamer(): (text: string) => string {
  const names = new Map<string, string>();
  return (text) => {
    if (!names.has(text) && names.size < MOST_PREPARED_STATEMENTS) names.set(text, sha256(text));
    return names.get(text) ?? "";
  };
}
