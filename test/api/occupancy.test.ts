import { describe, expect, test, vi } from "vitest";
import { sweepPeople } from "../../src/chores/people.ts";
import { reviewDataUsers, reviewMeters } from "../../src/chores/reviews.ts";
import { insertRecords } from "../../src/identity/store.ts";
import { readMeter } from "../../src/occupancy/store.ts";
import { householdView, peopleIn } from "../../src/occupancy/views.ts";
import { askForALook, moveOut, nameHousemate, takeNamingBack } from "../../src/operations/household.ts";
import { personAt } from "../../src/people/store.ts";
import { DAY } from "../../src/platform/clock.ts";
import { inTransaction } from "../../src/platform/context.ts";
import { newId } from "../../src/platform/ids.ts";
import { newEmail, newMeter, recordBody, verification } from "../support/api.ts";
import { householdTools, pathOf, read } from "../support/household.ts";
import { startReceiver } from "../support/receiver.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld({ EMAILS_PER_QUARTER_HOUR: "1000" });
const companies = [await world.addDataUser(), await world.addDataUser(), await world.addDataUser()];
const [honest, rival, asker] = companies;
const dcc = await world.addDataUser({ role: "dcc" });
const { wait, confirm, assert, firstEnrolment, noticesTo, answer, byPasskey, person } = householdTools(world, [
  ...companies,
  dcc,
]);

const occupancy = async (record, more = {}) => (await confirm(asker, record, more)).occupancy;
const expecting = (record) => occupancy(record, { "expected-email": record.email });
const voiding = (body: object) => world.admin("POST", "/v1/admin/voids", { reason: "A sample reason", ...body });
const disputesAt = async ({ mpxn }) =>
  (await world.admin("GET", "/v1/admin/disputes")).body.disputes.filter((dispute) => dispute.mpxn === mpxn);

async function householdOf({ email, mpxn }) {
  const meter = await readMeter(world.ctx(), mpxn);
  return householdView(meter, await person(email), await peopleIn(world.ctx(), [meter]));
}

/** Stores records directly, past the limits of the API. */
function store({ duid }, records) {
  return inTransaction(world.ctx(), async (ctx) => {
    const added = [];
    for (const record of records) {
      const personId = record.personal.email ? await personAt(ctx, record.personal.email) : null;
      added.push({ ...record, ir: newId("ir"), expressedBy: "data-subject", personId });
    }
    await insertRecords(ctx, duid, added);
  });
}

/** One company's occupant, and another company's later record, whose person has confirmed. */
async function move({ confirmedBefore = false } = {}) {
  const earlier = await honest.addRecord();
  if (confirmedBefore) await confirm(asker, earlier);
  const later = await rival.addRecord({ mpxn: earlier.mpxn, moveIn: "2024-01-01" });
  expect(await noticesTo(earlier.email)).toEqual([]);
  expect(await occupancy(later)).toBe("unsettled");
  const [notice] = await noticesTo(earlier.email);
  return { earlier, later, notice };
}

describe("occupancy", () => {
  test("one company's word is claimed, two active ones corroborate, and the owner's route can be not-current", async () => {
    const record = await honest.addRecord();
    expect(await occupancy(record)).toBe("claimed");
    const second = await world.addDataUser();
    await second.addRecord({ ...record, moveIn: "2021-07-01" });
    expect(await occupancy(record)).toBe("corroborated");
    await world.admin("PATCH", `/v1/admin/data-users/${second.duid}`, { status: "suspended" });
    expect(await occupancy(record)).toBe("claimed");
    await rival.addRecord({ mpxn: record.mpxn, moveIn: "2024-01-01" });
    expect((await confirm(honest, record, { own: true })).occupancy).toBe("not-current");
  });

  test("an incumbent is told once, of nobody in particular, and silence settles it in 14 days", async () => {
    const { earlier, later, notice } = await move();
    await wait(14 * DAY - 60);
    expect([await occupancy(later), await noticesTo(earlier.email)]).toEqual(["unsettled", [notice]]);
    const { text } = await world.mailTo(earlier.email);
    for (const secret of [later.email, "Sample Energy", earlier.mpxn]) expect(text).not.toContain(secret);
    await wait(60);
    await answer(notice, "nobody-else");
    expect([await occupancy(later), (await world.service.occupancy.viewNotice(notice)).state]).toEqual([
      "claimed",
      "expired",
    ]);
  });

  test("moving out settles it at once, ends their records and withdraws their consents", async () => {
    const earlier = await honest.addRecord();
    const ak = (await asker.spend(await world.confirmed(asker, earlier))).body["access-token"].key;
    const later = await honest.addRecord({ mpxn: earlier.mpxn, moveIn: "2024-01-01" });
    expect(await occupancy(later)).toBe("unsettled");
    await answer((await noticesTo(earlier.email))[0], "moved-out");
    await honest.ok("PATCH", pathOf(earlier), { "move-out-date": null });
    expect([await occupancy(later), (await read(honest, earlier)).standing]).toEqual(["claimed", "ended"]);
    expect((await asker.ok("GET", `/v1/access-records/${ak}`))["access-record"].state).toBe("REVOKED");
  });

  test("a record whose customer has moved out stays ended until it is handed over", async () => {
    const record = await honest.addRecord();
    await moveOut(world.ctx(), await person(record.email), record.mpxn);
    await honest.ok("PATCH", pathOf(record), { email: newEmail() });
    expect((await read(honest, record)).standing).toBe("ended");
    await honest.ok("PATCH", pathOf(record), { "move-in-date": "2025-01-01" });
    expect((await read(honest, record)).standing).toBe("current");
  });

  test("a tenancy change settles it, and a company's word does not", async () => {
    const { earlier, later } = await move();
    await honest.ok("PATCH", pathOf(earlier), { "move-out-date": "2023-12-01" });
    await honest.ok("DELETE", pathOf(earlier));
    expect(await occupancy(later)).toBe("unsettled");
    await dcc.ok("POST", "/v1/cot-events", {
      mpxn: later.mpxn,
      "effective-date": "2024-01-01",
      "source-reference": later.mpxn,
    });
    expect(await occupancy(later)).toBe("claimed");
  });

  test("an objection outlasts silence and erasure, sleeps under a void, and ends when it is dismissed", async () => {
    const { earlier, later, notice } = await move();
    await answer(notice, "nobody-else");
    await answer(notice, "moved-out");
    await rival.ok("DELETE", `${pathOf(later)}?reason=created-in-error`);
    await wait(20 * DAY);
    await sweepPeople(world.ctx());
    const again = await rival.addRecord({ ...later, moveIn: "2024-01-01" });
    expect([await occupancy(again), await disputesAt(later)]).toMatchObject([
      "disputed",
      [{ "disputed-irs": [again.ir] }],
    ]);

    const { body } = await voiding({ ir: again.ir });
    expect([await disputesAt(later), await occupancy(earlier)]).toEqual([[], "claimed"]);
    await world.admin("DELETE", `/v1/admin/voids/${body.vid}`);
    const [dispute] = await disputesAt(later);
    const dismiss = () =>
      world.admin("POST", `/v1/admin/disputes/${dispute["dispute-id"]}/dismiss`, { reason: "Checked" });
    expect([(await dismiss()).status, (await dismiss()).status, await disputesAt(later)]).toEqual([200, 404, []]);
  });

  test("further mailboxes join a notice, and its objection holds against the rest, with no more mail", async () => {
    const { earlier, later, notice } = await move();
    const another = async (moveIn: string) => occupancy(await rival.addRecord({ mpxn: later.mpxn, moveIn }));
    expect(await another("2024-02-01")).toBe("unsettled");
    await world.admin("POST", "/v1/admin/erasures", { email: later.email, reason: "Asked" });
    await answer(notice, "nobody-else");
    expect(await disputesAt(later)).toHaveLength(1);
    await wait(15 * DAY);
    expect([await another("2024-03-01"), await noticesTo(earlier.email)]).toEqual(["disputed", [notice]]);
    const last = await rival.addRecord({ mpxn: later.mpxn, moveIn: "2024-04-01" });
    await rival.ok("DELETE", pathOf(last));
    expect(await disputesAt(later)).toMatchObject([{ "disputed-irs": [last.ir] }]);
  });

  test("partners with different dates name each other, and stay confirmed after one moves out", async () => {
    const { earlier, later, notice } = await move({ confirmedBefore: true });
    const start = () =>
      asker.call("POST", "/v1/identity-records/reidentify", {
        mpxn: earlier.mpxn,
        method: "passkey-register",
        "expected-email": earlier.email,
      });
    await answer(notice, "housemate", ` ${later.email.toUpperCase()}`);
    expect([await occupancy(later), (await start()).status, (await householdOf(later)).namedBy.length]).toEqual([
      "claimed",
      404,
      1,
    ]);
    await nameHousemate(world.ctx(), await person(later.email), later.mpxn, earlier.email);
    expect([await expecting(earlier), await noticesTo(later.email)]).toEqual(["claimed", []]);
    const [{ namingId }] = (await householdOf(later)).namings;
    await moveOut(world.ctx(), await person(later.email), later.mpxn);
    await takeNamingBack(world.ctx(), await person(later.email), namingId);
    await rival.ok("DELETE", pathOf(later));
    expect(await expecting(earlier)).toBe("claimed");
    await rival.addRecord({ mpxn: later.mpxn, moveIn: "2025-01-01" });
    expect((await start()).status).toBe(404);
  });

  test("someone who guesses at the newcomer's address learns nothing, and makes nobody current", async () => {
    const seen = [];
    for (const isRight of [true, false]) {
      const { earlier, later, notice } = await move({ confirmedBefore: true });
      const accomplice = await honest.addRecord({ mpxn: earlier.mpxn, moveIn: "2010-01-01" });
      const answered = await answer(notice, "housemate", isRight ? later.email : accomplice.email);
      const { namings, ...household } = await householdOf(earlier);
      const { state, answer: shown } = await world.service.occupancy.viewNotice(notice);
      seen.push([answered, household, namings.length, state, shown, (await noticesTo(earlier.email)).length]);
      expect([await occupancy(later), (await householdOf(accomplice)).isCurrent]).toEqual([
        isRight ? "claimed" : "disputed",
        false,
      ]);
    }
    expect(seen[0]).toEqual(seen[1]);
  });

  test("a resident who is given a later date is a newcomer again, only to whoever that displaces", async () => {
    const { earlier, later } = await move();
    await wait(14 * DAY);
    await rival.ok("PATCH", pathOf(later), { "move-in-date": "2024-02-01" });
    expect([await occupancy(later), (await noticesTo(earlier.email)).length]).toEqual(["claimed", 1]);
    const next = await honest.addRecord({ mpxn: later.mpxn, moveIn: "2025-01-01" });
    await rival.ok("PATCH", pathOf(later), { "move-in-date": "2025-06-01" });
    expect([
      await occupancy(later),
      (await noticesTo(next.email)).length,
      (await noticesTo(earlier.email)).length,
    ]).toEqual(["unsettled", 1, 1]);
  });

  test("a date that is taken away and put back counts as a later one", async () => {
    const planted = await rival.addRecord({ moveIn: "2025-01-01" });
    await confirm(asker, planted);
    await rival.ok("PATCH", pathOf(planted), { "principal-verification": verification("failed") });
    const occupant = await honest.addRecord({ mpxn: planted.mpxn });
    await rival.ok("PATCH", pathOf(planted), { "principal-verification": null });
    expect([await occupancy(planted), (await noticesTo(occupant.email)).length]).toEqual(["unsettled", 1]);
  });

  test("a record with no address is an incumbent who cannot be told", async () => {
    const { mpxn } = await honest.addRecord({ email: null });
    const later = await rival.addRecord({ mpxn, moveIn: "2024-01-01" });
    expect(await occupancy(later)).toBe("unsettled");
    await wait(14 * DAY);
    expect(await occupancy(later)).toBe("claimed");
  });

  test("the person whom a passkey's record names is asked about it only if they are otherwise known", async () => {
    const alone = await firstEnrolment(honest);
    expect([alone.status.occupancy, await noticesTo(alone.record.email)]).toEqual(["claimed", []]);
    for (const said of ["was-me", "not-me"]) {
      const home = await honest.addRecord();
      const { record, passkey, status } = await firstEnrolment(rival, { mpxn: home.mpxn, email: home.email });
      const [notice] = await noticesTo(home.email);
      expect([status.occupancy, (await world.service.occupancy.viewNotice(notice)).kind]).toEqual([
        "unsettled",
        "passkey",
      ]);
      await answer(notice, said);
      if (said === "was-me") expect((await assert(asker, record, passkey)).occupancy).toBe("claimed");
      else expect([(await read(rival, record)).credentials, await byPasskey(passkey)]).toEqual([[], undefined]);
    }
  });

  test("a displaced person can only ask for a look", async () => {
    const { earlier, later } = await move();
    for (const _ of [1, 2]) await askForALook(world.ctx(), await person(earlier.email), earlier.mpxn);
    expect([await disputesAt(earlier), await occupancy(later)]).toMatchObject([[{ kind: "look" }], "unsettled"]);
    await voiding({ ir: later.ir });
    expect(await disputesAt(earlier)).toEqual([]);
  });

  test("a holder hears when the clock, or a suspension, changes its customer's occupancy", async () => {
    const [receiver, second] = [await startReceiver(), await world.addDataUser()];
    const { wid } = await asker.ok("POST", "/v1/webhooks", {
      "callback-url": receiver.url,
      "event-types": ["occupancy.changed"],
    });
    const { later } = await move();
    await second.addRecord({ ...later, moveIn: "2024-01-01" });
    const ak = (await asker.spend(await world.confirmed(asker, later))).body["access-token"].key;
    const heard = async () => {
      await reviewDataUsers(world.ctx());
      await reviewMeters(world.ctx());
      return receiver
        .events()
        .flatMap(({ payload }) => (payload["affected-aks"].includes(ak) ? payload.occupancy : []));
    };
    await wait(14 * DAY);
    await expect.poll(heard).toEqual(["corroborated"]);
    await world.admin("PATCH", `/v1/admin/data-users/${second.duid}`, { status: "suspended" });
    await expect.poll(heard).toEqual(["corroborated", "claimed"]);
    await asker.ok("DELETE", `/v1/webhooks/${wid}`);
    receiver.stop();
  });
});

describe("voids", () => {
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
    const [dry, done] = [
      await voiding({ duid: careless.duid, "dry-run": true }),
      await voiding({ duid: careless.duid }),
    ];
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
});

describe("a crowded meter", () => {
  const crowd = (mpxn: string, count: number, personalOf: (index: number) => object) => {
    const recordAt = (_, index: number) => ({ mpxn, moveInDate: `202${index % 2}-01-01`, personal: personalOf(index) });
    return store(rival, Array.from({ length: count }, recordAt));
  };

  test("a company may have 100 records there, and more that are stored still open", async () => {
    const mpxn = newMeter();
    await crowd(mpxn, 101, () => ({ email: newEmail() }));
    expect((await rival.call("POST", "/v1/identity-records", recordBody(mpxn))).outcome).toBe("409 CON001");
    const { results } = await rival.ok("POST", "/v1/identity-records/batch", {
      "identity-records": [recordBody(mpxn), recordBody(newMeter())],
    });
    expect(results).toMatchObject([{ result: "refused", errors: [{ "error-code": "CON001" }] }, { result: "created" }]);
    expect((await rival.ok("GET", `/v1/identity-records?mpxn=${mpxn}`))["identity-records"]).toHaveLength(101);
    await honest.addRecord({ mpxn });
  });

  test("a look-up never parses a verification", async () => {
    const [mpxn, email] = [newMeter(), newEmail()];
    const bulky = { ...verification("verified"), detail: Array(20_000).fill({}), reference: "sample-mark" };
    await crowd(mpxn, 30, () => ({ email, verification: bulky }));
    const parse = vi.spyOn(JSON, "parse");
    const { exists } = await asker.ok("GET", `/v1/identity-records/exists?mpxn=${mpxn}`);
    const parsed = parse.mock.calls.map(([text]) => String(text));
    parse.mockRestore();
    expect([exists, parsed.some((text) => text.includes(email)), parsed.some((text) => text.length > 60_000)]).toEqual([
      true,
      true,
      false,
    ]);
  });
});
