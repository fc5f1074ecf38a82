import type pg from "pg";
import { SetupError } from "./errors.ts";
import type { Log } from "./log.ts";

type Found = { current: string | null; pathIsDefault: boolean; installed: { name: string; onPath: boolean }[] };

const LOOK = `
  SELECT current_schema() AS current, (SELECT source = 'default' FROM pg_settings WHERE name = 'search_path') AS "pathIsDefault",
    (SELECT coalesce(json_agg(json_build_object('name', nspname, 'onPath', nspname = ANY (current_schemas(false)))
        ORDER BY array_position(current_schemas(false), nspname)), '[]')
      FROM pg_namespace n WHERE has_schema_privilege(n.oid, 'USAGE') AND 2 = (
        SELECT count(*) FROM pg_class WHERE relnamespace = n.oid AND relname IN ('identity_records', 'secret_keys'))
    ) AS installed`;

/** The schema that holds this installation's tables, or is to. */
export async function findSchema(client: pg.Client, url: string, log: Log): Promise<string> {
  const asked = new URLSearchParams(url.split("?")[1]).get("schema") || undefined;
  const [found] = (await client.query<Found>(LOOK)).rows;
  const installed = found?.installed ?? [];
  // Release 0.1.0 ignored ?schema=, so tables on the search path come before a schema that is asked for and empty.
  const existing =
    installed.find(({ name }) => name === asked) ??
    installed.find(({ onPath }) => onPath) ??
    (!asked && found?.pathIsDefault && installed.length === 1 ? installed[0] : undefined);
  const schema = existing?.name ?? asked ?? found?.current;
  if (!schema) throw new SetupError("No schema on this role's search path exists. Add ?schema=NAME to DATABASE_URL.");
  if (asked && schema !== asked) log.warn({ schema, asked }, "the tables are in another schema, and stay there");
  return schema;
}
