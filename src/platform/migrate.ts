import { hash, randomUUID } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import type { Clock } from "./clock.ts";
import type { Sql } from "./database.ts";
import { SetupError } from "./errors.ts";
import type { Keyring } from "./keyring.ts";
import type { Log } from "./log.ts";
import { packageRoot } from "./package-root.ts";
import { connectionOptions, type Target } from "./pool.ts";

// Prisma's own ledger and lock number, so that `prisma migrate status` agrees with us. Its engine is a download, which
// many servers cannot make, so the SQL is applied here.
const LEDGER_LOCK = 72707369;
const LEDGER = `CREATE TABLE IF NOT EXISTS _prisma_migrations (
  id VARCHAR(36) PRIMARY KEY, checksum VARCHAR(64) NOT NULL, finished_at TIMESTAMPTZ,
  migration_name VARCHAR(255) NOT NULL, logs TEXT, rolled_back_at TIMESTAMPTZ,
  started_at TIMESTAMPTZ NOT NULL DEFAULT now(), applied_steps_count INTEGER NOT NULL DEFAULT 0)`;
/** Held for a whole run, which is many transactions. */
const RUN_LOCK = LEDGER_LOCK + 1;

/** What SQL alone cannot do to stored data. It is finished before the migration that it names is applied. */
export type Conversion = {
  before: string;
  /** Converts a batch and notes how far it has got, in one transaction. Says where that is, or nothing once it is done. */
  next(tools: { keyring: Keyring; now: Date; rows<Row>(statement: Sql): Promise<Row[]> }): Promise<object | undefined>;
};

export type Migrating = { conversion: Conversion; keyring: Keyring; clock: Clock; log: Log };

type Run = Migrating & { client: pg.Client; target: Target; schema: string };

export type Migration = { name: string; checksum: string; script: string };

/** This release's migrations, in order. Nothing serves while they run, so each is one transaction, indexes and all. */
export async function readMigrations(): Promise<Migration[]> {
  const folder = join(packageRoot, "prisma", "migrations");
  const names = (await readdir(folder)).filter((name) => /^\d+_/.test(name)).sort();
  return Promise.all(
    names.map(async (name) => {
      const text = (await readFile(join(folder, name, "migration.sql"), "utf8")).replaceAll("\r\n", "\n");
      return { name, checksum: hash("sha256", text), script: text.replaceAll("INDEX CONCURRENTLY", "INDEX") };
    }),
  );
}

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

    for (const migration of pending) {
      if (migration.name === run.conversion.before) await convert(run);
      await apply(run, migration);
    }
    return pending.map(({ name }) => name);
  } finally {
    await endTurn?.();
  }
}

async function pendingOf({ client, schema }: Run, migrations: Migration[]): Promise<Migration[]> {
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
    if (!earlier || earlier.finished) return earlier ? [] : [migration];
    // Its tables were committed, and then the building of its indexes was cut short.
    const builds = [...migration.script.matchAll(/^CREATE (?:UNIQUE )?INDEX (\w+)[^;]+;/gm)];
    return [
      { ...migration, script: builds.map(([build, name]) => `DROP INDEX IF EXISTS ${name}; ${build}`).join("\n") },
    ];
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

async function apply({ client, target, schema, log }: Run, { name, checksum, script }: Migration): Promise<void> {
  log.info(
    { migration: name },
    "applying a migration, which waits for any backup or instance that is using its tables",
  );
  await client.query(`BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL search_path = ${schema};
    SET LOCAL statement_timeout = 0; SET LOCAL lock_timeout = 0; SELECT pg_advisory_xact_lock(${LEDGER_LOCK})`);
  // IF NOT EXISTS would need the right to create a schema even when it does.
  const { rowCount } = await client.query("SELECT FROM pg_namespace WHERE nspname = $1", [target.schema]);
  if (rowCount === 0) await client.query(`CREATE SCHEMA ${schema}`);
  await client.query(`${LEDGER}; ${script}`);
  await client.query("DELETE FROM _prisma_migrations WHERE migration_name = $1", [name]);
  await client.query(
    "INSERT INTO _prisma_migrations (id, checksum, migration_name, applied_steps_count, finished_at) VALUES ($1, $2, $3, 1, now())",
    [randomUUID(), checksum, name],
  );
  await client.query("COMMIT");
}
