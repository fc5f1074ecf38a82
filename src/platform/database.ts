import { AsyncLocalStorage } from "node:async_hooks";
import { PrismaPg } from "@prisma/adapter-pg";
import type pg from "pg";
import { Prisma, PrismaClient } from "./generated/client.ts";
import type { Log } from "./log.ts";
import { type Connection, createPool, inDriverTransaction, statementNamer } from "./pool.ts";

export type Sql = Prisma.Sql;
export const { sql, join, raw, empty } = Prisma;

/** The pool, or one open transaction. Code that is handed a Database need not know which. */
export type Database = {
  models: Prisma.TransactionClient;
  /** One hand-written statement. Select dates and bigints as text: the two drivers map them differently. */
  rows<Row>(statement: Sql): Promise<Row[]>;
  /** Opens a transaction, or joins the one that is open. */
  transaction<T>(work: (db: Database) => Promise<T>): Promise<T>;
  /** The same, for busy paths. It costs far less, and has no `models`. */
  sqlTransaction<T>(work: (db: Database) => Promise<T>): Promise<T>;
  /** Runs at once outside a transaction, and never after a rollback. */
  afterCommit(effect: () => void): void;
};

type Begin = <T>(work: (models: () => Database["models"], rows: Database["rows"]) => Promise<T>) => Promise<T>;

/** The column behind one of a Prisma model's fields. */
export function columnOf(field: string): string {
  return field.replace(/[A-Z]/g, "_$&").toLowerCase();
}

/** Joins writes into one statement, so that they cost one round trip and succeed or fail together. */
export function together(writes: Sql[], result: Sql = sql`SELECT 1`): Sql {
  return sql`WITH ${join(writes.map((write, index) => sql`${raw(`write_${index}`)} AS (${write})`))} ${result}`;
}

/** `prepared` keeps each statement's plan on its connection, which only a direct connection to a server can do. */
export function openDatabase(
  connection: Connection,
  prepared: boolean,
  log: Log,
): { db: Database; close(): Promise<void> } {
  const pool = createPool(connection, prepared, log);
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

  const rowsFrom =
    (source: pg.Pool | pg.PoolClient) =>
    async <Row>({ text, values }: Sql): Promise<Row[]> =>
      (await source.query({ text, values, name: nameOf?.(text) })).rows;

  const throughPrisma: Begin = (work) =>
    prisma.$transaction((models) =>
      work(
        () => models,
        (statement) => models.$queryRaw(statement),
      ),
    );
  const throughDriver: Begin = (work) => inDriverTransaction(pool, (client) => work(noModels, rowsFrom(client)));

  async function transact<T>(begin: Begin, work: (db: Database) => Promise<T>): Promise<T> {
    outsideTransaction();
    const effects: (() => void)[] = [];
    const scope = { open: true };
    const result = await begin((models, rows) => {
      const joined: Database = {
        get models() {
          return models();
        },
        rows,
        transaction: (more) => more(joined),
        sqlTransaction: (more) => more(joined),
        afterCommit: (effect) => effects.push(effect),
      };
      return inside ? inside.run(scope, work, joined) : work(joined);
    }).finally(() => {
      scope.open = false;
    });
    for (const effect of effects) effect();
    return result;
  }

  const db: Database = {
    get models() {
      outsideTransaction();
      return prisma;
    },
    async rows(statement) {
      outsideTransaction();
      return rowsFrom(pool)(statement);
    },
    transaction: (work) => transact(throughPrisma, work),
    sqlTransaction: (work) => transact(throughDriver, work),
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

function noModels(): never {
  throw new Error("A sqlTransaction has no models. Write the statement, or use a transaction");
}
