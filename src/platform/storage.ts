import pg from "pg";
import { type Clock, systemClock } from "./clock.ts";
import { type Database, openDatabase } from "./database.ts";
import { followDatabaseClock } from "./database-clock.ts";
import { codesOf, READ_ONLY } from "./database-errors.ts";
import { startEmbeddedDatabase } from "./embedded-database.ts";
import { messageOf, SetupError } from "./errors.ts";
import { checkKeys } from "./key-check.ts";
import { Keyring } from "./keyring.ts";
import type { Log } from "./log.ts";
import { type Conversion, type Migrating, migrate, readMigrations } from "./migrate.ts";
import { type Connection, connectionOptions, type Target } from "./pool.ts";
import { findSchema } from "./schema.ts";
import { ENCODE_PASSWORD, type StorageSettings } from "./settings.ts";

/** `applied` names the migrations that opening it applied. `clock` is the one that every instance shares. */
export type Storage = {
  db: Database;
  keyring: Keyring;
  clock: Clock;
  schema: string;
  applied: string[];
  close(): Promise<void>;
};

const NOT_PERMITTED = "42501";

/** Connects to PostgreSQL, or starts the embedded database, checks the keys, and brings its tables up to date. */
export async function openStorage(
  settings: StorageSettings,
  conversion: Conversion,
  log: Log,
  local: Clock = systemClock,
): Promise<Storage> {
  const keyring = new Keyring(settings.secretKeys);
  const connection = settings.databaseUrl
    ? { url: settings.databaseUrl, poolSize: settings.databasePoolSize, embedded: false, stop: async () => {} }
    : await startEmbeddedDatabase(settings.dataDir);
  try {
    const { target, applied } = await prepare(connection, { conversion, keyring, clock: local, log });
    const { db, close } = openDatabase(target, log);
    const { clock, stop } = connection.embedded
      ? { clock: local, stop() {} }
      : await followDatabaseClock(db, local, log);
    return {
      db,
      keyring,
      clock,
      applied,
      schema: target.schema,
      close() {
        stop();
        return close().finally(connection.stop);
      },
    };
  } catch (error) {
    await connection.stop();
    throw error;
  }
}

async function connect(connection: Connection): Promise<pg.Client> {
  try {
    const client = new pg.Client(connectionOptions(connection)).on("error", () => {});
    await client.connect();
    return client;
  } catch (error) {
    throw new SetupError(`Cannot connect to the database (${messageOf(error)}). ${cureFor(codesOf(error))}`);
  }
}

function cureFor(codes: string[]): string {
  if (codes.includes("ERR_INVALID_URL")) return `Check DATABASE_URL. ${ENCODE_PASSWORD}`;
  if (codes.includes("ERR_TLS_CERT_ALTNAME_INVALID"))
    return "In DATABASE_URL, use a host name that its certificate gives, with sslrootcert=FILE if its authority is private.";
  if (codes.some((code) => /SELF_SIGNED|^UNABLE_TO_(VERIFY|GET_ISSUER)/.test(code)))
    return "Its certificate is from an authority that is not trusted here. Add sslrootcert=FILE to DATABASE_URL, naming that authority's certificate.";
  return "Check DATABASE_URL, and that it is running.";
}

async function prepare(connection: Connection, tools: Migrating): Promise<{ target: Target; applied: string[] }> {
  const client = await connect(connection);
  try {
    const { rows } = await client.query<{ version: number; pid: number }>(
      `SELECT current_setting('server_version_num')::int AS version, pg_backend_pid() AS pid`,
    );
    if ((rows[0]?.version ?? 0) < 150_000) throw new SetupError("DATABASE_URL must name PostgreSQL 15 or later.");
    // A pooler such as PgBouncer greets us with a process id of its own.
    const pooler = !connection.embedded && !("processID" in client && client.processID === rows[0]?.pid);
    const target = { ...connection, pooler, schema: await findSchema(client, connection.url, tools.log) };
    const migrations = await readMigrations();
    const applied = await checkKeys(client, target.schema, tools.keyring)
      .then(() => migrate(client, target, migrations, tools))
      .catch((error: unknown) => {
        throw explained(error);
      });
    const scripts = migrations.map(({ script }) => script).join("\n");
    await checkGrants(client, target.schema, scripts.match(/(?<=^CREATE TABLE "?)\w+/gm) ?? []);
    return { target, applied };
  } finally {
    await client.end();
  }
}

const GRANTS = 'the grants under "A role that owns nothing" in docs/operating.md';

function explained(error: unknown): unknown {
  const codes = codesOf(error);
  if (codes.includes(READ_ONLY)) return new SetupError("The database is read-only. Point DATABASE_URL at the primary.");
  if (!codes.includes(NOT_PERMITTED)) return error;
  return new SetupError(
    `This role may not bring the tables up to date (${messageOf(error)}). Run \`consent-id migrate\` as a role that may create and alter them, and give this one ${GRANTS}.`,
  );
}

/** A table that an upgrade added, and nobody granted, would otherwise fail only when a customer first needed it. */
async function checkGrants(client: pg.Client, schema: string, tables: string[]): Promise<void> {
  const { rows } = await client.query<{ relname: string }>(
    `SELECT relname FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
     WHERE nspname = $1 AND relname = ANY ($2)
       AND NOT (has_table_privilege(c.oid, 'SELECT') AND has_table_privilege(c.oid, 'INSERT')) ORDER BY 1`,
    [schema, tables],
  );
  if (rows.length === 0) return;
  throw new SetupError(`This role may not use ${rows.map((row) => row.relname).join(", ")}. Give it ${GRANTS}.`);
}
