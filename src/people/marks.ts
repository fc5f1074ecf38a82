// The only writer of dead_addresses and unsubscribes: the two reasons why a campaign's mail is not sent to someone.

import type { SqlContext } from "../platform/context.ts";
import { type Sql, sql, together } from "../platform/database.ts";
import { pluck } from "../platform/lists.ts";

/** No row if they have just been erased, where a plain insert would fail. */
function ifStored(personId: string): Sql {
  return sql`FROM people WHERE person_id = ${personId} FOR KEY SHARE`;
}

export async function markDead(ctx: SqlContext, personId: string): Promise<void> {
  await ctx.db.rows(sql`
    INSERT INTO dead_addresses (person_id, marked_at)
    SELECT person_id, ${ctx.clock.now()}::timestamptz ${ifStored(personId)} ON CONFLICT DO NOTHING`);
}

/** For when mail is seen to have reached them. A passkey says nothing of that. */
export function unmarkWrite(personId: string): Sql {
  return sql`DELETE FROM dead_addresses WHERE person_id = ${personId}`;
}

export async function unmark(ctx: SqlContext, personId: string): Promise<void> {
  await ctx.db.rows(unmarkWrite(personId));
}

/** Those of these people whose address is marked. */
export async function markedAmong(ctx: SqlContext, personIds: (string | null)[]): Promise<Set<string | null>> {
  const marked = await ctx.db.rows<{ personId: string }>(sql`
    SELECT person_id AS "personId" FROM dead_addresses WHERE person_id = ANY (${personIds.filter(Boolean)}::text[])`);
  return new Set(pluck(marked, "personId"));
}

export type Stop = "unsubscribed" | "dead";

/** An SQL expression for what stops this company's campaign mail to this person, or NULL. */
export function stopSql(personId: string, duid: string): Sql {
  return sql`CASE
    WHEN EXISTS (SELECT FROM unsubscribes WHERE person_id = ${personId} AND duid = ${duid}) THEN 'unsubscribed'
    WHEN EXISTS (SELECT FROM dead_addresses WHERE person_id = ${personId}) THEN 'dead' END`;
}

/** False if nothing changed. */
export async function addUnsubscribe(ctx: SqlContext, personId: string, duid: string): Promise<boolean> {
  const added = await ctx.db.rows(sql`
    INSERT INTO unsubscribes (person_id, duid, created_at)
    SELECT person_id, ${duid}, ${ctx.clock.now()}::timestamptz ${ifStored(personId)} ON CONFLICT DO NOTHING RETURNING duid`);
  return added.length > 0;
}

/** False if nothing changed. */
export async function dropUnsubscribe(ctx: SqlContext, personId: string, duid: string): Promise<boolean> {
  const dropped = await ctx.db.rows(sql`
    DELETE FROM unsubscribes WHERE person_id = ${personId} AND duid = ${duid} RETURNING duid`);
  return dropped.length > 0;
}

export function unsubscribesOf(ctx: SqlContext, personId: string): Promise<{ duid: string; since: Date }[]> {
  return ctx.db.rows(sql`
    SELECT duid, created_at AS since FROM unsubscribes WHERE person_id = ${personId} ORDER BY created_at, duid`);
}

/** Call before `from` is deleted, which takes their own rows. */
export async function copyMarks(ctx: SqlContext, from: string, into: string): Promise<void> {
  await ctx.db.rows(
    together({
      stopped: sql`
        INSERT INTO unsubscribes (person_id, duid, created_at)
        SELECT ${into}, duid, created_at FROM unsubscribes WHERE person_id = ${from} ON CONFLICT DO NOTHING`,
      marked: sql`
        INSERT INTO dead_addresses (person_id, marked_at)
        SELECT ${into}, marked_at FROM dead_addresses WHERE person_id = ${from} ON CONFLICT DO NOTHING`,
    }),
  );
}
