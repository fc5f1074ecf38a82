import pg from "pg";
import { type Database, openDatabase } from "./database.ts";
import { startEmbeddedDatabase } from "./embedded-database.ts";
import { messageOf, SetupError } from "./errors.ts";
import type { Log } from "./log.ts";
import { migrate } from "./migrate.ts";
import { type Connection, connectionOptions } from "./pool.ts";
import type { StorageSettings } from "./settings.ts";

export type Storage = { db: Database; close(): Promise<void> };

/** Connects to PostgreSQL, or starts the embedded database, and brings its tables up to date. */
export async function openStorage(settings: StorageSettings, log: Log): Promise<Storage> {
  const connection = settings.databaseUrl
    ? { url: settings.databaseUrl, poolSize: settings.databasePoolSize, embedded: false, stop: async () => {} }
    : await startEmbeddedDatabase(settings.dataDir);
  try {
    const { direct } = await prepare(connection, log);
    const { db, close } = openDatabase(connection, direct, log);
    return { db, close: () => close().finally(connection.stop) };
  } catch (error) {
    await connection.stop();
    throw error;
  }
}

async function prepare(connection: Connection, log: Log): Promise<{ direct: boolean }> {
  const client = new pg.Client(connectionOptions(connection));
  client.on("error", () => {});
  await client.connect().catch((cause: unknown) => {
    throw new SetupError(
      `Cannot connect to the database (${messageOf(cause)}). Check DATABASE_URL, and that it is running.`,
    );
  });
  try {
    const { rows } = await client.query<{ version: number; pid: number }>(
      `SELECT current_setting('server_version_num')::int AS version, pg_backend_pid() AS pid`,
    );
    if ((rows[0]?.version ?? 0) < 150_000) throw new SetupError("DATABASE_URL must name PostgreSQL 15 or later.");
    for (const migration of await migrate(client)) log.info({ migration }, "applied a migration");
    // A pooler such as PgBouncer greets us with a process id of its own.
    return { direct: !connection.embedded && "processID" in client && client.processID === rows[0]?.pid };
  } finally {
    await client.end();
  }
}
