// The only writer of lane_holds. While a lane is held, its bulk jobs are not claimed.
import type { SqlContext } from "../platform/context.ts";
import { type Sql, sql } from "../platform/database.ts";

/** An SQL expression for whether this lane's bulk jobs must wait. */
export function isHeldSql(lane: Sql): Sql {
  return sql`EXISTS (SELECT FROM lane_holds h WHERE h.lane = ${lane} AND h.held_at IS NOT NULL)`;
}

/** False if it was held already. */
export async function holdLane(ctx: SqlContext, lane: string): Promise<boolean> {
  const held = await ctx.db.rows(sql`
    INSERT INTO lane_holds AS h (lane, held_at) VALUES (${lane}, ${ctx.clock.now()})
    ON CONFLICT (lane) DO UPDATE SET held_at = excluded.held_at WHERE h.held_at IS NULL RETURNING lane`);
  return held.length > 0;
}

/** False if it was not held. */
export async function releaseLane(ctx: SqlContext, lane: string): Promise<boolean> {
  const released = await ctx.db.rows(sql`
    UPDATE lane_holds SET held_at = NULL, released_at = ${ctx.clock.now()}
    WHERE lane = ${lane} AND held_at IS NOT NULL RETURNING lane`);
  return released.length > 0;
}

/** The longest held first. With `lane`, only that one. */
export function heldLanes(ctx: SqlContext, lane?: string): Promise<{ lane: string; heldAt: Date }[]> {
  return ctx.db.rows(sql`
    SELECT lane, held_at AS "heldAt" FROM lane_holds
    WHERE held_at IS NOT NULL AND lane = coalesce(${lane ?? null}, lane) ORDER BY held_at`);
}
