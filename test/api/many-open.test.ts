import { expect, test } from "vitest";
import { inTransaction, sql } from "../../src/platform/index.ts";
import { leavePendingWrite } from "../../src/reidentification/store.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld();

test("a request is found by its key, though thousands have opened since the statistics were taken", async () => {
  const [{ db }, owner] = [world.ctx(), await world.addDataUser()];
  const tokenRef = await world.confirmed(owner, await owner.addRecord());
  await db.rows(sql`
    INSERT INTO reidentifications SELECT copy.* FROM reidentifications r, generate_series(1, 10000) n,
      jsonb_populate_record(r, jsonb_build_object('token_ref', 'copy' || n, 'secret_hash', n, 'mpxn', n)) copy
    WHERE r.token_ref = ${tokenRef}`);
  await db.rows(sql`ANALYZE reidentifications`);
  const rowsRead = await inTransaction(world.ctx(), async (ctx) => {
    const change = () => ctx.db.rows(leavePendingWrite(ctx, "copy1", sql`mail_failed = false`));
    await change();
    await ctx.db.rows(sql`UPDATE reidentifications SET status = 'pending' WHERE token_ref ^@ 'copy'`);
    const soFar = () =>
      ctx.db.rows<{ read: number }>(sql`
        SELECT sum(pg_stat_get_xact_tuples_returned(oid))::int AS read FROM pg_class WHERE relname ^@ 'reidentifications'`);
    const [before] = await soFar();
    expect(await change()).toHaveLength(1);
    const [after] = await soFar();
    return after.read - before.read;
  });
  expect(rowsRead).toBeLessThan(10);
});
