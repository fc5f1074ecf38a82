import pg from "pg";
import { SetupError } from "./errors.ts";
import type { Keyring } from "./keyring.ts";

/** Refuses keys that cannot read this database. It comes before any migration, so it asks the database what is sealed. */
export async function checkKeys(client: pg.Client, schemaName: string, keyring: Keyring): Promise<void> {
  const schema = pg.escapeIdentifier(schemaName);
  if ((await client.query("SELECT WHERE to_regclass($1) IS NULL", [`${schema}.secret_keys`])).rowCount === 1) return;
  const { rows: known } = await client.query<{ id: string; wroteAt: string | null }>(
    `SELECT id, extract(epoch FROM last_wrote_at)::text AS "wroteAt" FROM ${schema}.secret_keys`,
  );
  const missing = known.filter(({ id }) => !keyring.find(id));
  if (known.length > 0 && missing.length === known.length) {
    throw new SetupError(
      "SECRET_KEYS holds none of the keys that this database was written with. Put them back, or check DATABASE_URL.",
    );
  }
  for (const { id, wroteAt } of missing.filter((key) => key.wroteAt)) {
    await client.query("BEGIN; SET LOCAL statement_timeout = 0");
    if (await holdsDataUnder(client, schemaName, id)) {
      await client.query("ROLLBACK");
      throw new SetupError(
        `The database holds data sealed with key ${id}, which is not in SECRET_KEYS. Add it back after the first key, and run \`consent-id keys rotate\` before removing it.`,
      );
    }
    // Nothing is under it, so later starts need not search again.
    await client.query(
      `UPDATE ${schema}.secret_keys SET last_wrote_at = NULL WHERE id = $1 AND extract(epoch FROM last_wrote_at) = $2`,
      [id, wroteAt],
    );
    await client.query("COMMIT");
  }
}

async function holdsDataUnder(client: pg.Client, schema: string, keyId: string): Promise<boolean> {
  const { rows: searches } = await client.query<{ search: string }>(
    `SELECT format('SELECT FROM %I.%I WHERE starts_with(%I, $1) LIMIT 1', table_schema, table_name, column_name) AS search
     FROM information_schema.columns WHERE table_schema = $1 AND column_name ~ '^sealed(_|$)' AND data_type = 'text'`,
    [schema],
  );
  for (const { search } of searches) if ((await client.query(search, [`${keyId}.`])).rowCount === 1) return true;
  return false;
}
