import { describe, expect, test } from "vitest";
import { standsOut } from "../../src/console/pages/standing-out.ts";
import { HOUR, MINUTE } from "../../src/platform/clock.ts";
import { sql } from "../../src/platform/database.ts";
import { recordTimeouts } from "../../src/reidentification/timeouts.ts";
import { rollUpCounts } from "../../src/staff/counts.ts";
import { consoleTools } from "../support/console.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld();
const { ctx } = world;
const { member } = consoleTools(world);

describe("Today", () => {
  test("is current before, between and after roll-ups, and counts nothing twice", async () => {
    const [owner, bystander] = [await world.addDataUser(), await world.addDataUser()];
    await bystander.start(await bystander.addRecord());
    const started = [];
    for (let index = 0; index < 4; index += 1) started.push(await owner.start(await owner.addRecord()));
    const engineer = await member("data-user", owner.duid);
    const total = async () => (await engineer.data("/console")).total;
    const rollUp = async (seconds: number) => {
      world.advance(seconds);
      await Promise.all([rollUpCounts(ctx()), rollUpCounts(ctx())]);
    };
    await world.visit(started[0].url).confirm();
    expect(await total()).toEqual({ started: 4, confirmed: 1, pending: 3 });
    await rollUp(MINUTE);
    // The service's own chore may have the work, and these two then leave it.
    const counted = () => rollUp(0).then(() => ctx().db.models.requestCount.count({ where: { duid: owner.duid } }));
    await expect.poll(counted, { timeout: 10_000 }).toBeGreaterThan(1);
    await world.visit(started[1].url).confirm();
    await owner.ok("DELETE", `/v1/identity-records/reidentify/${started[2].tokenRef}`);
    expect(await total()).toEqual({ started: 4, confirmed: 2, cancelled: 1, pending: 1 });
    await rollUp(20 * MINUTE);
    await recordTimeouts(ctx());
    await rollUp(MINUTE);
    expect(await total()).toEqual({ started: 4, confirmed: 2, cancelled: 1, "timed-out": 1, pending: 0 });
    world.advance(25 * HOUR);
    const later = await member("data-user", owner.duid);
    expect((await later.data("/console")).total.started).toBe(0);
    expect((await later.data("/console", { span: "week" })).total.started).toBe(4);
  });

  test("a company stands out by its share, not by its size or by chance", () => {
    const activity = [
      { key: "large", started: 10_000, confirmed: 8000, declined: 100 },
      { key: "declined", started: 40, confirmed: 20, declined: 10 },
      { key: "tiny", started: 2, declined: 2 },
      { key: "usurping", started: 30, confirmed: 30 },
    ];
    const newcomers = [
      { duid: "large", newcomers: 80 },
      { duid: "usurping", newcomers: 12 },
    ];
    expect(standsOut(activity, newcomers).map(({ duid, kind }) => `${duid} ${kind}`)).toEqual([
      "declined declines",
      "usurping newcomers",
    ]);
  });
});

test("the deliveries that Today links to are found without reading those that went through", async () => {
  const { duid } = await world.addDataUser();
  const { db } = ctx();
  await db.rows(sql`
    INSERT INTO webhook_events (event_id, job_id, wid, duid, event_type, sealed, state, attempts, attempted_at)
    SELECT 'evt_' || n, 'job', 'wid', ${duid}, 'webhook.test', '', 'delivered', 1, now() FROM generate_series(1, 3000) n`);
  await db.rows(sql`ANALYZE webhook_events`);
  const plan = await db.rows(sql`
    EXPLAIN SELECT * FROM webhook_events WHERE state = ${"retrying"} ORDER BY attempted_at DESC LIMIT 200`);
  expect(JSON.stringify(plan)).toContain("webhook_events_undelivered_idx");
});
