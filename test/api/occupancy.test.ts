import { describe, expect, test, vi } from "vitest";
import { sweepPeople } from "../../src/chores/people.ts";
import { reviewDataUsers, reviewMeters } from "../../src/chores/reviews.ts";
import { readMeter } from "../../src/occupancy/store.ts";
import { householdView, peopleIn } from "../../src/occupancy/views.ts";
import { askForALook, moveOut, nameHousemate, takeNamingBack } from "../../src/operations/household.ts";
import { DAY } from "../../src/platform/clock.ts";
import { newEmail, newMeter, recordBody, verification } from "../support/api.ts";
import { pathOf, read } from "../support/household.ts";
import { moveTools } from "../support/moves.ts";
import { startReceiver } from "../support/receiver.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld({ EMAILS_PER_QUARTER_HOUR: "1000" });
const { honest, rival, asker, dcc, occupancy, voiding, store, move, ...tools } = await moveTools(world);
const { wait, confirm, assert, firstEnrolment, noticesTo, answer, byPasskey, person } = tools;

const expecting = (record) => occupancy(record, { "expected-email": record.email });
const disputesAt = async ({ mpxn }) =>
  (await world.admin("GET", "/v1/admin/disputes")).body.disputes.filter((dispute) => dispute.mpxn === mpxn);

async function householdOf({ email, mpxn }) {
  const meter = await readMeter(world.ctx(), mpxn);
  return householdView(meter, await person(email), await peopleIn(world.ctx(), [meter]));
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
    const irs = [later.ir];
    const another = async (moveIn: string) => {
      const record = await rival.addRecord({ mpxn: later.mpxn, moveIn });
      irs.push(record.ir);
      return occupancy(record);
    };
    expect(await another("2024-02-01")).toBe("unsettled");
    await world.admin("POST", "/v1/admin/erasures", { email: later.email, reason: "Asked" });
    await answer(notice, "nobody-else");
    expect(await disputesAt(later)).toHaveLength(1);
    await wait(15 * DAY);
    expect([await another("2024-03-01"), await noticesTo(earlier.email)]).toEqual(["disputed", [notice]]);
    const last = await rival.addRecord({ mpxn: later.mpxn, moveIn: "2024-04-01" });
    await rival.ok("DELETE", pathOf(last));
    expect(await disputesAt(later)).toMatchObject([{ "disputed-irs": [...irs, last.ir].sort() }]);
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
