// One side of each race is held before each of its hand-written statements in turn, while the other runs as far as it can.
import { describe, expect, test } from "vitest";
import { sweepPeople } from "../../src/chores/people.ts";
import { reviewMeters } from "../../src/chores/reviews.ts";
import { sql } from "../../src/platform/database.ts";
import { ADMIN_TOKEN } from "../support/api.ts";
import { openBrowser } from "../support/browser.ts";
import { pathOf } from "../support/household.ts";
import { callRoute } from "../support/in-process.ts";
import { until } from "../support/ports.ts";
import { termsFor, unlimited, whoseTools } from "../support/whose.ts";
import { ORIGIN, openWorld } from "../support/world.ts";

function intercepted(db, before: () => Promise<void>) {
  return {
    ...db,
    rows: (statement) => before().then(() => db.rows(statement)),
    transaction: (work) => db.transaction((inner) => work(intercepted(inner, before))),
    sqlTransaction: (work) => db.sqlTransaction((inner) => work(intercepted(inner, before))),
  };
}

async function post(ctx, token: string, path: string, body: object) {
  const headers = { Authorization: `Bearer ${token}`, "Content-Type": "application/json" };
  const request = new Request(ORIGIN + path, { method: "POST", headers, body: JSON.stringify(body) });
  const response = await callRoute(ctx, request);
  expect(response.status, await response.text()).toBeLessThan(500);
  return response.status;
}

// The embedded database has one connection, so nothing can race there.
describe.runIf(process.env.TEST_DATABASE_URL)("on PostgreSQL", { timeout: 300_000 }, async () => {
  if (!process.env.TEST_DATABASE_URL) return void test("needs PostgreSQL");
  const world = await openWorld(unlimited);
  const { owner, asker, confirm, check, eventsAt, wait } = await whoseTools(world);

  async function isAnyoneWaiting() {
    const waiting = await world.ctx().db.rows(sql`
      SELECT 1 AS waiting FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`);
    return waiting.length > 0;
  }

  /** Undefined if `held` has fewer statements than `place`. Otherwise, whether `other` had to wait for it. */
  async function race(held, other, place: number) {
    let [count, hasEnded, waited, running] = [0, false, undefined, undefined];
    const db = intercepted(world.ctx().db, async () => {
      count += 1;
      if (count !== place) return;
      running = other(world.ctx()).finally(() => {
        hasEnded = true;
      });
      running.catch(() => {});
      await until("the other to wait or end", async () => hasEnded || isAnyoneWaiting());
      waited = !hasEnded;
    });
    await held({ ...world.ctx(), db });
    await (running ?? other(world.ctx()));
    return waited;
  }

  /** `prepare` gives the two sides, and what must be true afterwards. */
  async function inEveryOrder(prepare) {
    for (const first of [0, 1]) {
      const waits = [];
      do {
        const { sides, verify } = await prepare();
        waits.push(await race(sides[first], sides[1 - first], waits.length + 1));
        await verify(`side ${first} held at statement ${waits.length}`);
      } while (waits.at(-1) !== undefined);
      expect(waits, `a lock of side ${first} makes the other wait`).toContain(true);
    }
  }

  const erasing = (email: string) => async (ctx) =>
    expect(await post(ctx, ADMIN_TOKEN, "/v1/admin/erasures", { email, reason: "Asked" })).toBe(200);

  const acts = {
    async agree(record) {
      const { url } = await asker.start(record, "magic-link", { "access-record": termsFor("A race") });
      return (ctx) => openBrowser(() => ctx, url).confirm();
    },
    async "have their token-ref spent"(record) {
      const body = termsFor("A race", { token: await world.confirmed(asker, record) });
      return (ctx) => post(ctx, asker.token, "/v1/access-records", body);
    },
  };

  test.each(Object.entries(acts))("someone erased as they %s is left with no active consent", async (_, act) => {
    const outcomes = new Set();
    await inEveryOrder(async () => {
      const record = await owner.addRecord();
      return {
        sides: [await act(record), erasing(record.email)],
        async verify(order: string) {
          const made = (await asker.ok("GET", `/v1/meter-points/${record.mpxn}/access-records`))["access-records"];
          expect(
            made.filter(({ state }) => state !== "REVOKED"),
            order,
          ).toEqual([]);
          outcomes.add(made.length > 0 ? "withdrawn" : "never made");
        },
      };
    });
    expect([...outcomes].sort()).toEqual(["never made", "withdrawn"]);
  });

  const removals = { swept: () => sweepPeople, erased: ({ email }) => erasing(email) };

  test.each(Object.entries(removals))(
    "a resident is %s under the meter's lock, and the holder of a newcomer's consent learns what came of it",
    (_, removal) =>
      inEveryOrder(async () => {
        const resident = await owner.addRecord();
        await confirm(owner, resident);
        // No record leads from the resident to the meter any more.
        await owner.ok("DELETE", pathOf(resident));
        await wait(2 * 3600);
        const newcomer = await asker.addRecord({ mpxn: resident.mpxn, moveIn: "2025-01-01" });
        const { url, tokenRef } = await asker.start(newcomer, "magic-link", { "access-record": termsFor("A race") });
        return {
          sides: [(ctx) => openBrowser(() => ctx, url).confirm(), removal(resident)],
          async verify(order: string) {
            const status = await asker.status(tokenRef);
            expect(status.status, order).toBe("confirmed");
            // The service's own review may have the meter in hand, and ours then passes over it.
            const lastTold = async () => {
              await reviewMeters(world.ctx());
              return [status, ...(await eventsAt(newcomer, "occupancy.changed"))].at(-1).occupancy;
            };
            await expect.poll(lastTold, { message: order }).toBe((await check(status["spent-on"], newcomer)).occupancy);
          },
        };
      }),
  );
});
