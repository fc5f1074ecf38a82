import type { SqlContext } from "./context.ts";
import { sql } from "./database.ts";

/** Undefined if it was never written. */
export async function readFact(ctx: SqlContext, name: string): Promise<string | undefined> {
  return (await ctx.db.rows<{ fact: string }>(sql`SELECT fact FROM installation WHERE name = ${name}`))[0]?.fact;
}

/** With `once`, a value that is already there stays. */
export async function writeFact(ctx: SqlContext, name: string, value: string, { once = false } = {}): Promise<void> {
  await ctx.db.rows(sql`
    INSERT INTO installation (name, fact) VALUES (${name}, ${value})
    ON CONFLICT (name) DO UPDATE SET fact = excluded.fact WHERE NOT ${once}::boolean`);
}

/** Throws unless the database is there and takes writes. This one changes no row, and a standby still refuses it. */
export async function checkReady(ctx: SqlContext): Promise<void> {
  await ctx.db.rows(sql`UPDATE installation SET fact = fact WHERE false`);
}
