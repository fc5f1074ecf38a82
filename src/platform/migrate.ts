import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import type { Clock } from "./clock.ts";
import type { Sql } from "./database.ts";
import { codesOf, isLockTimeout } from "./database-errors.ts";
import { SetupError } from "./errors.ts";
import type { Keyring } from "./keyring.ts";
import type { Log } from "./log.ts";
import type { Migration } from "./migration-files.ts";
import { connectionOptions, type Target } from "./pool.ts";

// Prisma's own ledger and lock number, so that `prisma migrate status` agrees with us. Its engine is a download, which
// many servers cannot make, so the SQL is applied here.
const LEDGER_LOCK = 72707369;
const LEDGER = `CREATE TABLE IF NOT EXISTS _prisma_migrations (
  id VARCHAR(36) PRIMARY KEY, checksum VARCHAR(64) NOT NULL, finished_at TIMESTAMPTZ,
  migration_name VARCHAR(255) NOT NULL, logs TEXT, rolled_back_at TIMESTAMPTZ,
  started_at TIMESTAMPTZ NOT NULL DEFAULT now(), applied_steps_count INTEGER NOT NULL DEFAULT 0)`;
/** Held for a whole run. It is not Prisma's, because an index build would wait for ever for whoever queued for that. */
const RUN_LOCK = LEDGER_LOCK + 1;
const DEADLOCK = "40P01";

/** What SQL alone cannot do to stored data. It is finished before the migration that it names is applied. */
export type Conversion = {
  before: string;
  /** Converts a batch and notes how far it has got, in one transaction. Says where that is, or nothing once it is done. */
  next(tools: { keyring: Keyring; now: Date; rows<Row>(statement: Sql): Promise<Row[]> }): Promise<object | undefined>;
};

export type Migrating = { conversion: Conversion; keyring: Keyring; clock: Clock; log: Log };

type Run = Migrating & { client: pg.Client; target: Target; schema: string };
/** `begun`: its script has committed, and its indexes are still to be built. */
type Pending = Migration & { begun: boolean };

/** Applies whichever migrations are new, and gives their names. With none, it changes nothing and needs to own nothing. */
export async function migrate(
  client: pg.Client,
  target: Target,
  migrations: Migration[],
  tools: Migrating,
): Promise<string[]> {
  const run = { ...tools, client, target, schema: pg.escapeIdentifier(target.schema) };
  if ((await pendingOf(run, migrations)).length === 0) return [];
  const endTurn = target.embedded ? undefined : await takeTurn(run);
  try {
    const pending = await pendingOf(run, migrations);
    const isInUse = !target.embedded && pending[0]?.name !== migrations[0]?.name;
    for (const migration of pending) {
      if (migration.name === run.conversion.before && !migration.begun) await convert(run);
      await apply(run, isInUse ? migration : withIndexesInScript(migration));
      run.log.info({ migration: migration.name }, "applied a migration");
    }
    return pending.map(({ name }) => name);
  } finally {
    await endTurn?.();
  }
}

async function pendingOf({ client, schema }: Run, migrations: Migration[]): Promise<Pending[]> {
  const ledger = `${schema}._prisma_migrations`;
  const exists = (await client.query("SELECT WHERE to_regclass($1) IS NOT NULL", [ledger])).rowCount === 1;
  const entries = `SELECT migration_name AS name, checksum, finished_at IS NOT NULL AS finished FROM ${ledger}
    WHERE finished_at IS NOT NULL OR (applied_steps_count > 0 AND rolled_back_at IS NULL)`;
  const rows = exists ? (await client.query<{ name: string; checksum: string; finished: boolean }>(entries)).rows : [];
  const unknown = rows.find(({ name }) => !migrations.some((migration) => migration.name === name));
  if (unknown) {
    throw new SetupError(
      `A later release has upgraded this database (migration ${unknown.name}), and this one would misread it. Run that release, or restore the backup from before the upgrade.`,
    );
  }
  return migrations.flatMap((migration) => {
    const earlier = rows.find(({ name }) => name === migration.name);
    if (earlier && earlier.checksum !== migration.checksum) {
      throw new SetupError(
        `Migration ${migration.name} differs from the one applied to this database. Reinstall the release.`,
      );
    }
    return earlier?.finished ? [] : [{ ...migration, begun: earlier !== undefined }];
  });
}

/** The lock is a transaction's, on a connection of its own, so it holds behind a pooler and ends if we do. */
async function takeTurn({ target, log }: Run): Promise<() => Promise<void>> {
  const holder = new pg.Client(connectionOptions(target)).on("error", () => {});
  await holder.connect();
  for (let tries = 0; ; tries += 1) {
    await holder.query("BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL idle_in_transaction_session_timeout = 0");
    if ((await holder.query(`SELECT WHERE pg_try_advisory_xact_lock(${RUN_LOCK})`)).rowCount === 1) break;
    await holder.query("ROLLBACK");
    if (tries % 50 === 5) log.info("waiting for another instance to apply the migrations");
    await sleep(200);
  }
  return () => holder.end();
}

// Tables fill faster than their statistics are gathered, and one plan that read a whole table would do so in every batch.
const BY_INDEX = ["enable_seqscan", "enable_hashjoin", "enable_mergejoin", "jit"].map((name) => `${name} = off`);

async function convert({ client, schema, conversion, keyring, clock, log }: Run): Promise<void> {
  const settings = [`search_path = ${schema}`, "TIME ZONE 'UTC'", "statement_timeout = 0", ...BY_INDEX];
  const begin = ["BEGIN ISOLATION LEVEL READ COMMITTED", ...settings].join("; SET LOCAL ");
  const rows = async <Row>({ text, values }: Sql): Promise<Row[]> => (await client.query(text, values)).rows;
  for (let loggedAt = Number.NEGATIVE_INFINITY; ; ) {
    await client.query(begin);
    const place = await conversion.next({ keyring, now: clock.now(), rows });
    await client.query("COMMIT");
    if (!place) return;
    if (performance.now() - loggedAt < 10_000) continue;
    log.info(place, "converting stored data");
    loggedAt = performance.now();
  }
}

/** Where nothing else can be using the tables, a plain build is quicker. */
function withIndexesInScript(migration: Pending): Pending {
  if (migration.begun) return migration;
  const plain = migration.indexes.map(({ statement }) => statement.replace(" CONCURRENTLY", ""));
  return { ...migration, script: [migration.script, ...plain].join("\n"), indexes: [] };
}

async function apply(run: Run, migration: Pending): Promise<void> {
  if (!migration.begun) await untilUnblocked(run, (lockMs) => applyScript(run, migration, lockMs));
  for (const index of migration.indexes) await untilUnblocked(run, () => buildIndex(run, index));
  await run.client.query(
    `UPDATE ${run.schema}._prisma_migrations SET finished_at = now()
     WHERE migration_name = $1 AND applied_steps_count > 0 AND finished_at IS NULL`,
    [migration.name],
  );
}

/**
 * Everyone who wants a table queues behind a statement that is waiting to alter it, so that wait is kept short and made
 * again. Now and then it is long enough for PostgreSQL to move an autovacuum out of the way.
 */
async function untilUnblocked({ client, log }: Run, step: (lockMs: number) => Promise<void>): Promise<void> {
  for (let tries = 1; ; tries += 1) {
    try {
      return await step(tries % 20 === 0 ? 1200 : 150);
    } catch (error) {
      if (!isLockTimeout(error) && !codesOf(error).includes(DEADLOCK)) throw error;
      await client.query("ROLLBACK");
      if (tries % 20 === 5) log.warn("a migration is waiting for a table that another transaction holds");
      await sleep(500);
    }
  }
}

async function applyScript({ client, target, schema }: Run, migration: Migration, lockMs: number): Promise<void> {
  await client.query(`BEGIN; SET LOCAL search_path = ${schema}; SET LOCAL statement_timeout = 0`);
  if (!target.embedded)
    await client.query(`SET LOCAL lock_timeout = ${lockMs}; SET LOCAL idle_in_transaction_session_timeout = 5000`);
  await client.query(`SELECT pg_advisory_xact_lock(${LEDGER_LOCK})`);
  // IF NOT EXISTS would need the right to create a schema even when it does.
  const { rowCount } = await client.query("SELECT FROM pg_namespace WHERE nspname = $1", [target.schema]);
  if (rowCount === 0) await client.query(`CREATE SCHEMA ${schema}`);
  await client.query(LEDGER);
  await client.query(
    "INSERT INTO _prisma_migrations (id, checksum, migration_name, applied_steps_count) VALUES ($1, $2, $3, 1)",
    [randomUUID(), migration.checksum, migration.name],
  );
  await client.query(migration.script);
  await client.query("COMMIT");
}

/** Reads and writes go on meanwhile. A build that was cut short leaves an invalid index, which is made again. */
async function buildIndex({ client, target, schema, log }: Run, index: Migration["indexes"][number]): Promise<void> {
  const name = `${schema}.${index.name}`;
  const found = await client.query("SELECT indisvalid FROM pg_index WHERE indexrelid = to_regclass($1)", [name]);
  if (found.rows[0]?.indisvalid) return;
  log.info({ index: index.name }, "building an index");
  if (!target.pooler) await client.query("SET statement_timeout = 0; SET lock_timeout = 0");
  await client.query(`DROP INDEX CONCURRENTLY IF EXISTS ${name}`);
  // Outside a transaction no search path can be relied on.
  await client.query(index.statement.replace(/\sON\s+/, () => ` ON ${schema}.`));
}
