import { AsyncLocalStorage } from "node:async_hooks";
import { PrismaPg } from "@prisma/adapter-pg";
import type pg from "pg";
import { Prisma, PrismaClient } from "./generated/client.ts";
import { retryOnLockTimeout } from "./lock-waits.ts";
import type { Log } from "./log.ts";
import { createPool, inDriverTransaction, keepsPlans, statementNamer, type Target } from "./pool.ts";

export type Sql = Prisma.Sql;
export const { sql, join, raw, empty } = Prisma;

/**
 * What hand-written SQL needs: the pool, or one open transaction. Code that is handed it need not know which. A
 * transaction's work runs again if it had to wait for a lock, so its effects outside the database go in `afterCommit`.
 */
export type SqlDatabase = {
  /** One statement. Select dates and bigints as text: the two drivers map them differently. */
  rows<Row>(statement: Sql): Promise<Row[]>;
  /** Opens a transaction for a busy path, or joins the one that is open. It costs far less than Prisma's. */
  sqlTransaction<T>(work: (db: SqlDatabase) => Promise<T>): Promise<T>;
  /** Runs at once outside a transaction, and never after a rollback. */
  afterCommit(effect: () => void): void;
};

/** The same, with Prisma's models. */
export type Database = SqlDatabase & {
  models: Prisma.TransactionClient;
  /** Opens a transaction, or joins the one that is open. */
  transaction<T>(work: (db: Database) => Promise<T>): Promise<T>;
};

type Enter<T> = (rows: SqlDatabase["rows"], work: (db: SqlDatabase) => Promise<T>) => Promise<T>;

/** The column behind one of a Prisma model's fields. */
export function columnOf(field: string): string {
  return field.replace(/[A-Z]/g, "_$&").toLowerCase();
}

/**
 * Joins writes into one statement, so that they cost one round trip and succeed or fail together. A part reads an
 * earlier one by its name.
 */
export function together(parts: Record<string, Sql | undefined>, result: Sql = sql`SELECT 1`): Sql {
  const named = Object.entries(parts).flatMap(([name, part]) => (part ? [sql`${raw(name)} AS (${part})`] : []));
  return sql`WITH ${join(named)} ${result}`;
}

export function openDatabase(target: Target, log: Log): { db: Database; close(): Promise<void> } {
  const pool = createPool(target, log);
  const nameOf = keepsPlans(target) ? statementNamer() : undefined;
  const prisma = new PrismaClient({
    adapter: new PrismaPg(pool, {
      schema: target.schema,
      statementNameGenerator: nameOf && ((query) => nameOf(`prisma ${query.sql}`)),
    }),
    errorFormat: "minimal",
    transactionOptions: { maxWait: target.embedded ? 15_000 : 5000, timeout: 20_000 },
  });

  // Inside a transaction it is the whole that is tried again, so only these models retry by themselves.
  const retry = retryOnLockTimeout();
  const retryingModels = prisma.$extends({
    query: { $allOperations: ({ args, query }) => retry(async () => query(args)) },
  }) as unknown as Prisma.TransactionClient;

  // Using the pool inside a transaction waits for a second connection, then commits alone. The embedded database
  // would stall every time, and the tests run on it, so that is where the mistake is made to throw.
  const inside = target.embedded ? new AsyncLocalStorage<{ open: boolean }>() : undefined;
  const outsideTransaction = (): void => {
    if (inside?.getStore()?.open) throw new Error("Inside a transaction, use the transaction's own Database");
  };

  const rowsFrom =
    (source: pg.Pool | pg.PoolClient) =>
    async <Row>({ text, values }: Sql): Promise<Row[]> =>
      (await source.query({ text, values, name: nameOf?.(text) })).rows;

  /** `begin` opens the transaction, and hands `enter` the way to run a statement in it. */
  async function transact<T>(begin: (enter: Enter<T>) => Promise<T>): Promise<T> {
    outsideTransaction();
    return retry(() => transactOnce(begin));
  }

  async function transactOnce<T>(begin: (enter: Enter<T>) => Promise<T>): Promise<T> {
    const effects: (() => void)[] = [];
    const scope = { open: true };
    const result = await begin((rows, work) => {
      const joined: SqlDatabase = {
        rows,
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
      return retryingModels;
    },
    async rows(statement) {
      outsideTransaction();
      return retry(() => rowsFrom(pool)(statement));
    },
    transaction: (work) =>
      transact((enter) =>
        prisma.$transaction((models) =>
          enter(
            (statement) => models.$queryRaw(statement),
            (statements) => {
              const joined: Database = { ...statements, models, transaction: (more) => more(joined) };
              return work(joined);
            },
          ),
        ),
      ),
    sqlTransaction: (work) => transact((enter) => inDriverTransaction(pool, (client) => enter(rowsFrom(client), work))),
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
