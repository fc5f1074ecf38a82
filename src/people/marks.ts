// The only writer of mailboxes and unsubscribes: the two reasons why a campaign's mail is not sent to someone.

import type { SqlContext } from "../platform/context.ts";
import { type Sql, sql, together } from "../platform/database.ts";
import { pluck } from "../platform/lists.ts";

/** No row if they have just been erased, where a plain insert would fail. */
function ifStored(personId: string): Sql {
  return sql`FROM people WHERE person_id = ${personId} FOR KEY SHARE`;
}

/** For a mail that left at `sentAt` and came back. It gives way to a proof that has just committed. */
export async function markDead(ctx: SqlContext, personId: string, sentAt: Date): Promise<void> {
  await ctx.db.rows(sql`
    INSERT INTO mailboxes AS b (person_id, is_dead) SELECT person_id, true ${ifStored(personId)}
    ON CONFLICT (person_id) DO UPDATE SET is_dead = true WHERE b.reached_at IS NULL OR b.reached_at < ${sentAt}`);
}

/** For when a mail that left at `sentAt` is seen to have reached them. A passkey says nothing of that. */
export function unmarkWrite(personId: string, sentAt: Sql): Sql {
  return sql`
    INSERT INTO mailboxes AS b (person_id, is_dead, reached_at) SELECT person_id, false, ${sentAt} ${ifStored(personId)}
    ON CONFLICT (person_id) DO UPDATE SET is_dead = false, reached_at = greatest(b.reached_at, excluded.reached_at)`;
}

/** For a code, which is used within minutes of leaving. */
export async function unmark(ctx: SqlContext, personId: string): Promise<void> {
  await ctx.db.rows(unmarkWrite(personId, sql`${ctx.clock.now()}::timestamptz`));
}

/** Whether a mail that left at this time or later is known to have reached them. */
export async function wasReachedSince(ctx: SqlContext, personId: string, time: Date): Promise<boolean> {
  const rows = await ctx.db.rows(
    sql`SELECT person_id FROM mailboxes WHERE person_id = ${personId} AND reached_at >= ${time}`,
  );
  return rows.length > 0;
}

/** Those of these people whose address is marked. */
export async function markedAmong(ctx: SqlContext, personIds: (string | null)[]): Promise<Set<string | null>> {
  const marked = await ctx.db.rows<{ personId: string }>(sql`
    SELECT person_id AS "personId" FROM mailboxes WHERE is_dead AND person_id = ANY (${personIds.filter(Boolean)}::text[])`);
  return new Set(pluck(marked, "personId"));
}

export type Stop = "unsubscribed" | "dead";

/** An SQL expression for what stops this company's campaign mail to this person, or NULL. */
export function stopSql(personId: string, duid: string): Sql {
  return sql`CASE
    WHEN EXISTS (SELECT FROM unsubscribes WHERE person_id = ${personId} AND duid = ${duid}) THEN 'unsubscribed'
    WHEN EXISTS (SELECT FROM mailboxes WHERE person_id = ${personId} AND is_dead) THEN 'dead' END`;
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
        INSERT INTO mailboxes (person_id, is_dead, reached_at)
        SELECT ${into}, is_dead, reached_at FROM mailboxes WHERE person_id = ${from} ON CONFLICT DO NOTHING`,
    }),
  );
}
