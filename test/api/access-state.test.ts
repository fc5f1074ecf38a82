import { expect, test } from "vitest";
import { inStateSql, stateAt } from "../../src/access/state.ts";
import { accessStates } from "../../src/access/terms.ts";
import { sql } from "../../src/platform/database.ts";
import { consentTools, terms } from "../support/consents.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld({ EMAILS_PER_QUARTER_HOUR: "100" });
const { parties, registered } = consentTools(world);

test("lists filter by expiry, state and basis, and every page has the total", async () => {
  const { owner, asker } = await parties();
  await registered(asker, terms({ ir: (await asker.addRecord()).ir }));
  const { ir, mpxn } = await owner.addRecord();
  const aks: string[] = [];
  for (const more of [
    { expiry: "2080-01-01T00:00:00Z" },
    { expiry: null },
    { expiry: "2020-01-01T00:00:00Z", basis: "uk-contract" },
    {},
  ])
    aks.push(await registered(owner, terms({ ir, ...more })));
  const listed = async (path: string) => {
    const reply = await owner.ok("GET", path);
    return (reply.records ?? reply["access-records"]).map(({ ak }) => aks.indexOf(ak));
  };
  const atMeter = `/v1/meter-points/${mpxn}/access-records`;
  expect(await listed("/v1/records?expires-before=2090-01-01")).toEqual([0, 2]);
  expect(await listed("/v1/records?state=ACTIVE&expires-before=2080-01-01T01:00:01+01:00")).toEqual([0]);
  expect([await listed(`${atMeter}?state=ACTIVE`), await listed(`${atMeter}?legal-basis=uk-contract`)]).toEqual([
    [0, 1, 3],
    [2],
  ]);
  expect((await owner.call("GET", "/v1/records?expires-before=soon")).fields).toEqual(["expires-before"]);
  const first = await owner.ok("GET", "/v1/records?limit=3");
  expect(await owner.ok("GET", `/v1/records?limit=3&cursor=${first["next-cursor"]}`)).toMatchObject({
    total: 4,
    records: [{ ak: aks[3] }],
    "next-cursor": null,
  });
});

test("an access record's state is the same in TypeScript and in SQL", async () => {
  const now = new Date("2026-06-01T12:00:00Z");
  const times = [null, ...[-1, 0, 1].map((ms) => new Date(now.getTime() + ms))];
  for (const expiry of times) {
    for (const revokedAt of times) {
      const inSql: string[] = [];
      for (const state of accessStates) {
        const row = sql`SELECT ${expiry}::timestamptz AS expiry, ${revokedAt}::timestamptz AS revoked_at`;
        if ((await world.ctx().db.rows(sql`SELECT 1 FROM (${row}) a WHERE ${inStateSql(now, state)}`)).length > 0)
          inSql.push(state);
      }
      expect(inSql).toEqual([stateAt(now, { expiry, revokedAt })]);
    }
  }
});
