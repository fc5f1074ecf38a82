import { setImmediate as endOfTurn } from "node:timers/promises";
import type { SqlContext } from "./context.ts";
import type { Sql, SqlDatabase } from "./database.ts";

type Batch<Row> = { keys: Set<string>; rows: Promise<Map<string, Row>> };

/**
 * A look-up by key whose calls in one turn of the event loop share a statement, which must select each row's `key`.
 * Nothing is cached: a call only ever joins a statement that has yet to be sent, so it reads as fresh as its own would.
 */
export function gathered<Row>(
  statement: (ctx: SqlContext, keys: string[]) => Sql,
): (ctx: SqlContext, key: string) => Promise<Row | undefined> {
  // A transaction is a Database of its own, so its reads stay inside it.
  const waiting = new WeakMap<SqlDatabase, Batch<Row>>();

  async function send(ctx: SqlContext, keys: Set<string>): Promise<Map<string, Row>> {
    await endOfTurn();
    waiting.delete(ctx.db);
    const rows = await ctx.db.rows<Row & { key: string }>(statement(ctx, [...keys]));
    return new Map(rows.map((row) => [row.key, row]));
  }

  return async (ctx, key) => {
    let batch = waiting.get(ctx.db);
    if (!batch) {
      const keys = new Set<string>();
      batch = { keys, rows: send(ctx, keys) };
      waiting.set(ctx.db, batch);
    }
    batch.keys.add(key);
    return (await batch.rows).get(key);
  };
}
