import { BEARER_SECONDS } from "../data-users/bearer-tokens.ts";
import { addSeconds, type Context, empty, MINUTE, pluck, raw, sql } from "../platform/index.ts";
import { boundTo } from "../platform/keyring.ts";
import { signingKeyOf } from "../platform/signing-key.ts";
import { type SealedColumn, tables } from "./tables.ts";

export type KeyContext = Pick<Context, "db" | "keyring" | "clock">;

type SealedTable = SealedColumn & { table: string; id: string };

/** One entry for each sealed column. */
export const sealedTables: SealedTable[] = tables.flatMap(({ name, key, sealed = [] }) =>
  sealed.map((column) => ({ ...column, table: name, id: key })),
);

/** Receipts verify for ever, so each key's public half is kept from the first start that has it. */
export async function publishKeys(ctx: KeyContext): Promise<void> {
  const data = ctx.keyring.keys.map((key) => ({ id: key.id, publicJwk: signingKeyOf(key).publicJwk }));
  await ctx.db.models.secretKey.createMany({ data, skipDuplicates: true });
}

/** Each instance says which key it writes with, as it runs. That is how `keys rotate` knows when an old one can go. */
export async function noteWritingKey({ db, keyring, clock }: KeyContext): Promise<void> {
  await db.models.secretKey.updateMany({ where: { id: keyring.writer.id }, data: { lastWroteAt: clock.now() } });
}

const BATCH = 500;

/** One pass over a table, re-encrypting under the first key. Each batch commits, so a stopped pass loses nothing. */
export async function* reseal(
  { db, keyring }: KeyContext,
  { table, id, column, hash }: SealedTable,
): AsyncGenerator<{ resealed: number; skipped: number }> {
  const [from, key] = [raw(table), raw(id)];
  for (let after = ""; ; ) {
    // Walking the primary key bounds each statement, however much is already done.
    const rows = await db.rows<{ id: string; sealed: string | null }>(sql`
      SELECT ${key} AS id, ${raw(column)} AS sealed FROM ${from} WHERE ${key} > ${after} ORDER BY ${key} LIMIT ${BATCH}`);
    const last = rows.at(-1);
    if (!last) return;
    after = last.id;
    const stale = rows.flatMap(({ id: rowId, sealed }) => {
      if (!sealed || sealed.startsWith(`${keyring.writer.id}.`)) return [];
      const opened = keyring.open<never>(boundTo(rowId, column), sealed);
      const hashed = hash?.of(opened);
      return [
        {
          id: rowId,
          was: sealed,
          sealed: keyring.seal(boundTo(rowId, column), opened),
          hash: hashed ? keyring.hash(hashed) : null,
        },
      ];
    });
    if (stale.length === 0) continue;
    // A row that the service has changed, or holds, is left for the next pass. So this never waits and never overwrites.
    const updated = await db.rows(sql`
      UPDATE ${from} t SET ${raw(column)} = n.sealed ${hash ? sql`, ${raw(hash.column)} = n.hash` : empty}
      FROM json_to_recordset(${JSON.stringify(stale)}::json) AS n (id text, was text, sealed text, hash text)
      WHERE t.${key} = n.id AND t.${raw(column)} = n.was AND t.${key} = ANY (ARRAY(
        SELECT ${key} FROM ${from} WHERE ${key} = ANY (${pluck(stale, "id")}::text[]) FOR NO KEY UPDATE SKIP LOCKED))
      RETURNING 1 AS updated`);
    yield { resealed: updated.length, skipped: stale.length - updated.length };
  }
}

/** Bearer tokens outlast everything else that is made with a key and not stored: codes, and the account's cookies. */
export async function whenKeyCanGo({ db }: KeyContext, id: string): Promise<Date | undefined> {
  const lastWroteAt = (await db.models.secretKey.findUnique({ where: { id } }))?.lastWroteAt;
  return lastWroteAt ? addSeconds(lastWroteAt, BEARER_SECONDS + MINUTE) : undefined;
}
