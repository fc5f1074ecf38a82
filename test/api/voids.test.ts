import { expect, test } from "vitest";
import { DAY } from "../../src/platform/clock.ts";
import { newEmail, newMeter, recordBody } from "../support/api.ts";
import { pathOf, read } from "../support/household.ts";
import { moveTools } from "../support/moves.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld({ EMAILS_PER_QUARTER_HOUR: "1000" });
const { honest, rival, asker, dcc, occupancy, voiding, store, move, ...tools } = await moveTools(world);
const { wait, confirm, noticesTo } = tools;

const importing = async (records, more) =>
  (await rival.ok("POST", "/v1/identity-records/batch", { "identity-records": records, ...more })).results;

test("an import says whom it displaces, and its owner can undo it and import again", async () => {
  const occupant = await honest.addRecord();
  const records = [recordBody(occupant.mpxn, "2024-01-01", { email: newEmail() }), recordBody(newMeter())];
  const [first] = await importing(records, { "import-id": "wrong dates/1" });
  expect([first.displaces, (await read(honest, occupant)).standing]).toEqual([true, "displaced"]);
  const undo = async (who) => (await who.ok("DELETE", "/v1/imports/wrong%20dates%2F1")).voided;
  expect([await undo(honest), await undo(rival), await undo(rival)]).toEqual([0, 2, 0]);
  expect([(await read(honest, occupant)).standing, (await read(rival, first)).standing]).toEqual(["current", "void"]);
  expect((await rival.call("POST", `${pathOf(first)}/re-identify`, { method: "magic-link" })).status).toBe(409);
  expect(await importing(records, { "dry-run": true })).toMatchObject([
    { result: "created", displaces: true },
    { displaces: false },
  ]);
});

test("a void of many slices does what its dry run said, and can be taken back", async () => {
  const careless = await world.addDataUser();
  const occupant = await honest.addRecord();
  const meters = [occupant.mpxn, ...Array.from({ length: 598 }, newMeter), occupant.mpxn];
  await store(
    careless,
    meters.map((mpxn) => ({ mpxn, moveInDate: "2024-01-01", personal: {} })),
  );
  const [dry, done] = [await voiding({ duid: careless.duid, "dry-run": true }), await voiding({ duid: careless.duid })];
  expect([dry.status, dry.body.vid, done.status]).toEqual([200, null, 201]);
  for (const { body } of [dry, done]) expect(body).toMatchObject({ voided: 600, meters: 599, restored: 1 });
  const takeBack = () => world.admin("DELETE", `/v1/admin/voids/${done.body.vid}`);
  expect([
    (await takeBack()).body["taken-back"],
    (await takeBack()).status,
    (await read(honest, occupant)).standing,
  ]).toEqual([600, 409, "displaced"]);
  expect((await voiding({ duid: careless.duid, "created-from": "2999-01-01" })).body.voided).toBe(0);
  expect((await voiding({ ir: occupant.ir, duid: careless.duid })).status).toBe(400);
});

test("voiding a false resident restores the one whom they ousted, and tells nobody", async () => {
  const { earlier, later } = await move({ confirmedBefore: true });
  await wait(14 * DAY);
  expect(await occupancy(later)).toBe("claimed");
  await voiding({ ir: later.ir });
  expect([await occupancy(earlier), await noticesTo(later.email)]).toEqual(["claimed", []]);
});

test("voiding a wrong import leaves a resident whom another record names, and their predecessor stays gone", async () => {
  const { earlier, later } = await move({ confirmedBefore: true });
  await wait(14 * DAY);
  const wrong = await asker.addRecord({ ...later, moveIn: "2025-01-01" });
  await confirm(asker, later);
  await voiding({ ir: wrong.ir });
  expect([await occupancy(later), (await noticesTo(earlier.email)).length]).toEqual(["claimed", 1]);
});

test("a voided newcomer who is posted again is announced again", async () => {
  const { earlier, later } = await move();
  await voiding({ ir: later.ir });
  await wait(15 * DAY);
  await rival.addRecord({ ...later, moveIn: "2024-01-01" });
  expect([await occupancy(later), (await noticesTo(earlier.email)).length]).toEqual(["unsettled", 2]);
});

test("a wrong tenancy change names its cure, which works", async () => {
  const record = await honest.addRecord();
  const change = { mpxn: record.mpxn, "effective-date": "2024-01-01", "source-reference": `wrong ${record.mpxn}` };
  expect(await dcc.ok("POST", "/v1/cot-events", change)).toMatchObject({ ...change, "data-users": [] });
  const again = await dcc.call("POST", "/v1/cot-events", { ...change, "effective-date": "2020-01-01" });
  expect([again.outcome, again.text]).toEqual(["409 CON001", expect.stringContaining("/v1/admin/voids")]);
  expect((await voiding({ "source-reference": change["source-reference"] })).body).toMatchObject({
    voided: 1,
    restored: 1,
  });
  expect((await read(honest, record)).standing).toBe("current");
});
