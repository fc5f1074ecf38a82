import { expect, test } from "vitest";
import { sql } from "../../src/platform/database.ts";
import { gathered } from "../../src/platform/gather.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld();
const [owner, other] = [await world.addDataUser(), await world.addDataUser()];

test("starts and statuses that arrive together each get their own answer", async () => {
  const records = await Promise.all([1, 2, 3, 4].map(() => owner.addRecord()));
  const started = await Promise.all(records.map((record) => owner.start(record)));
  await world.visit(started[0].url).confirm();
  const ask = (dataUser, tokenRef: string) => dataUser.call("GET", `/v1/identity-records/reidentify/${tokenRef}`);
  const [foreign, unknown, ...own] = await Promise.all([
    ask(other, started[0].tokenRef),
    ask(owner, "mlr_%22,%7D%5C"),
    ...started.map(({ tokenRef }) => ask(owner, tokenRef)),
  ]);
  expect([foreign.outcome, unknown.outcome]).toEqual(["403 AUTH003", "404 NOT001"]);
  expect(own.map(({ body }) => [body.mpxn, body.status])).toEqual(
    records.map(({ mpxn }, index) => [mpxn, index === 0 ? "confirmed" : "pending"]),
  );
});

test("look-ups share a statement only until it is sent", async () => {
  const sent: string[][] = [];
  const find = gathered((_ctx, keys) => {
    sent.push(keys);
    return sql`SELECT unnest(${keys}::text[]) AS key`;
  });
  const ctx = world.ctx();
  const first = Promise.all([find(ctx, "a"), find(ctx, "b"), find(ctx, "a")]);
  await new Promise(setImmediate);
  expect(await Promise.all([first, find(ctx, "a")])).toEqual([
    [{ key: "a" }, { key: "b" }, { key: "a" }],
    { key: "a" },
  ]);
  expect(sent).toEqual([["a", "b"], ["a"]]);
});
