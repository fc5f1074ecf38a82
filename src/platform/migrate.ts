import { hash, randomUUID } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import type pg from "pg";
import { SetupError } from "./errors.ts";
import { packageRoot } from "./package-root.ts";

// Prisma's own ledger and lock number, so that `prisma migrate status` agrees with us. Its engine is a download, which
// many servers cannot make, so the SQL is applied here.
const MIGRATION_LOCK = 72707369;
const LEDGER = `CREATE TABLE IF NOT EXISTS _prisma_migrations (
  id VARCHAR(36) PRIMARY KEY, checksum VARCHAR(64) NOT NULL, finished_at TIMESTAMPTZ,
  migration_name VARCHAR(255) NOT NULL, logs TEXT, rolled_back_at TIMESTAMPTZ,
  started_at TIMESTAMPTZ NOT NULL DEFAULT now(), applied_steps_count INTEGER NOT NULL DEFAULT 0)`;

/** Applies every new migration in one transaction, and returns their names. Other instances wait their turn. */
export async function migrate(client: pg.Client): Promise<string[]> {
  const folder = join(packageRoot, "prisma", "migrations");
  const names = (await readdir(folder)).filter((name) => /^\d+_/.test(name)).sort();
  await client.query("BEGIN");
  await client.query("SELECT pg_advisory_xact_lock($1)", [MIGRATION_LOCK]);
  await client.query(LEDGER);
  const ledger = await client.query<{ migration_name: string; checksum: string }>(
    "SELECT migration_name, checksum FROM _prisma_migrations WHERE finished_at IS NOT NULL",
  );
  const applied: string[] = [];
  for (const name of names) {
    const script = (await readFile(join(folder, name, "migration.sql"), "utf8")).replaceAll("\r\n", "\n");
    const checksum = hash("sha256", script);
    const earlier = ledger.rows.find((row) => row.migration_name === name);
    if (earlier && earlier.checksum !== checksum) {
      throw new SetupError(`Migration ${name} differs from the one applied to this database. Reinstall the release.`);
    }
    if (earlier) continue;
    await client.query(script);
    await client.query(
      `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
       VALUES ($1, $2, $3, now(), 1)`,
      [randomUUID(), checksum, name],
    );
    applied.push(name);
  }
  await client.query("COMMIT");
  return applied;
}
