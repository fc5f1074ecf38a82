import { addSeconds } from "./clock.ts";
import type { SqlContext } from "./context.ts";
import { type Sql, sql } from "./database.ts";

/**
 * An allowance shared by all instances. Its period starts at its first use. A budget about an address has one id for
 * each key in the keyring, and all are spent together, so that a key rotation does not refill it.
 */
export type Budget = { ids: string[]; limit: number; periodSeconds: number };

/** A write that returns a row for each id that had something left. */
export function spendWrite(ctx: SqlContext, { ids, limit, periodSeconds }: Budget, when: Sql = sql`true`): Sql {
  const now = ctx.clock.now();
  return sql`
    INSERT INTO budgets AS b (id, used, resets_at)
    SELECT unnest(${ids.toSorted()}::text[]), 1, ${addSeconds(now, periodSeconds)}::timestamptz WHERE ${when}
    ON CONFLICT (id) DO UPDATE SET
      used = CASE WHEN b.resets_at <= ${now} THEN 1 ELSE b.used + 1 END,
      resets_at = CASE WHEN b.resets_at <= ${now} THEN excluded.resets_at ELSE b.resets_at END
    WHERE b.resets_at <= ${now} OR b.used < ${limit}
    RETURNING id`;
}

export async function spend(ctx: SqlContext, budget: Budget): Promise<boolean> {
  return (await ctx.db.rows(spendWrite(ctx, budget))).length === budget.ids.length;
}

/** Adds `amount` to what is used, whatever the limit, for a caller that shares a budget out itself. */
export async function draw(ctx: SqlContext, id: string, amount: number, periodSeconds: number) {
  const now = ctx.clock.now();
  const [row] = await ctx.db.rows<{ used: number; resetsAt: Date }>(sql`
    INSERT INTO budgets AS b (id, used, resets_at) VALUES (${id}, ${amount}, ${addSeconds(now, periodSeconds)})
    ON CONFLICT (id) DO UPDATE SET
      used = excluded.used + CASE WHEN b.resets_at <= ${now} THEN 0 ELSE b.used END,
      resets_at = CASE WHEN b.resets_at <= ${now} THEN excluded.resets_at ELSE b.resets_at END
    RETURNING used, resets_at AS "resetsAt"`);
  if (!row) throw new Error("The budget returned no row");
  return row;
}

/** Uses one for each time that an id is listed, whatever the limit. Gives how much of each is now used. */
export async function drawEach(ctx: SqlContext, ids: string[], periodSeconds: number): Promise<Map<string, number>> {
  const now = ctx.clock.now();
  const rows = await ctx.db.rows<{ id: string; used: number }>(sql`
    INSERT INTO budgets AS b (id, used, resets_at)
    SELECT id, count(*), ${addSeconds(now, periodSeconds)}::timestamptz FROM unnest(${ids}::text[]) AS id GROUP BY id ORDER BY id
    ON CONFLICT (id) DO UPDATE SET
      used = excluded.used + CASE WHEN b.resets_at <= ${now} THEN 0 ELSE b.used END,
      resets_at = CASE WHEN b.resets_at <= ${now} THEN excluded.resets_at ELSE b.resets_at END
    RETURNING id, used`);
  return new Map(rows.map(({ id, used }) => [id, used]));
}

export async function refund(ctx: SqlContext, { ids }: Budget): Promise<void> {
  await ctx.db.rows(sql`UPDATE budgets SET used = used - 1 WHERE id = ANY (${ids}::text[]) AND used > 0`);
}

/** Seconds until something is left: 0 if something is left now. */
export async function waitFor(ctx: SqlContext, { ids, limit }: Budget): Promise<number> {
  const spent = await ctx.db.rows<{ resetsAt: Date }>(sql`
    SELECT resets_at AS "resetsAt" FROM budgets WHERE id = ANY (${ids}::text[]) AND used >= ${limit}`);
  const now = ctx.clock.now().getTime();
  return Math.max(0, ...spent.map(({ resetsAt }) => Math.ceil((resetsAt.getTime() - now) / 1000)));
}

export async function dropBudgets(ctx: SqlContext, ids: string[]): Promise<void> {
  if (ids.length > 0) await ctx.db.rows(sql`DELETE FROM budgets WHERE id = ANY (${ids}::text[])`);
}
