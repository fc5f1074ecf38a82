import { expect, test } from "vitest";
import { inTransaction, sql } from "../../src/platform/index.ts";
import { recordTimeouts } from "../../src/reidentification/timeouts.ts";
import * as staff from "../../src/staff/index.ts";
import { SoftPasskey } from "../support/authenticator.ts";
import { consoleTools } from "../support/console.ts";
import { ORIGIN, openWorld } from "../support/world.ts";

const world = await openWorld({ HTTPS_PROXY: "http://127.0.0.1:9" });

test("Today shows the start's warnings to operators alone", async () => {
  const { member } = consoleTools(world);
  const shownTo = async (role, duid?: string) => (await (await member(role, duid)).data("/console")).warnings;
  expect(await shownTo("operator")).toEqual([expect.stringContaining("HTTPS_PROXY is set")]);
  expect([await shownTo("support"), await shownTo("data-user", (await world.addDataUser()).duid)]).toEqual([[], []]);
});

test("the time-out sweep does not read requests that are not due", async () => {
  const owner = await world.addDataUser();
  const { tokenRef } = await owner.start(await owner.addRecord());
  await world.ctx().db.rows(sql`
    INSERT INTO reidentifications SELECT copy.* FROM reidentifications r, generate_series(1, 10000) n,
      jsonb_populate_record(r, jsonb_build_object('token_ref', 'mlr_' || n, 'secret_hash', n, 'mpxn', n)) copy
    WHERE r.token_ref = ${tokenRef}`);
  await world.ctx().db.rows(sql`ANALYZE reidentifications`);
  const pagesRead = await inTransaction(world.ctx(), async (ctx) => {
    const soFar = () =>
      ctx.db.rows<{ pages: number }>(sql`
        SELECT sum(pg_stat_get_xact_blocks_fetched(oid))::int AS pages FROM pg_class WHERE relname ^@ 'reidentifications'`);
    // The first run also reads each index's own description, to plan.
    await recordTimeouts(ctx);
    const [before] = await soFar();
    await recordTimeouts(ctx);
    const [after] = await soFar();
    return after.pages - before.pages;
  });
  expect(pagesRead).toBeGreaterThan(0);
  expect(pagesRead).toBeLessThan(20);
});

test("a stranger's posts to the staff sign-in store nothing, and take no lock", async () => {
  const { invitation } = await consoleTools(world).invite("support");
  const stranger = new SoftPasskey(ORIGIN);
  const made = stranger.create(await staff.beginJoining(world.ctx(), invitation));
  const [left] = await inTransaction(world.ctx(), async (ctx) => {
    for (const answer of [stranger.get(await staff.beginSignIn(ctx)), made, "not an answer"]) {
      expect(await staff.signIn(ctx, answer)).toBeUndefined();
      expect(await staff.join(ctx, "not an invitation", answer)).toBeUndefined();
    }
    return ctx.db.rows(sql`
      SELECT pg_current_xact_id_if_assigned() IS NOT NULL AS "hasWritten",
        EXISTS (SELECT FROM pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid()) AS "hasLock"`);
  });
  expect(left).toEqual({ hasWritten: false, hasLock: false });
});
