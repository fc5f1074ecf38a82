import { describe, expect, test, vi } from "vitest";
import { insertRecords, newRecordRow } from "../../src/identity/records.ts";
import { reviewDataUsers, reviewMeters } from "../../src/lifecycle/meters.ts";
import { sweepPeople } from "../../src/lifecycle/people.ts";
import { newEmail, newMeter, recordBody, verification } from "../support/api.ts";
import { SoftPasskey } from "../support/authenticator.ts";
import { DAY, householdTools } from "../support/household.ts";
import { startReceiver } from "../support/receiver.ts";
import { ORIGIN, openWorld } from "../support/world.ts";

const world = await openWorld({ EMAILS_PER_QUARTER_HOUR: "1000" });
const companies = [await world.addDataUser(), await world.addDataUser(), await world.addDataUser()];
const [honest, rival, asker] = companies;
const dcc = await world.addDataUser({ role: "dcc" });
const { wait, confirm, assert, firstEnrolment, noticesTo, answer, byCode, byPasskey } = householdTools(world, [
  ...companies,
  dcc,
]);

const pathOf = ({ ir }) => `/v1/identity-records/${ir}`;
const read = async (owner, record) => (await owner.ok("GET", pathOf(record)))["identity-record"];
const occupancy = async (record, more = {}) => (await confirm(asker, record, more)).occupancy;
const expecting = (record) => occupancy(record, { "expected-email": record.email });
const voiding = (body: object) => world.admin("POST", "/v1/admin/voids", { reason: "A sample reason", ...body });
const disputesAt = async ({ mpxn }) =>
  (await world.admin("GET", "/v1/admin/disputes")).body.disputes.filter((dispute) => dispute.mpxn === mpxn);
const householdOf = async ({ email, mpxn }) => (await world.run("householdViews", email, [mpxn])).get(mpxn);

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

describe("people", () => {
  test("one passkey answers at another meter and company, with one subject for each Data User", async () => {
    const home = await honest.addRecord();
    const passkey = await world.enrol(honest, home);
    const gas = await rival.addRecord({ mpxn: "7654321098", email: home.email });
    const [byLink, atGas] = [await confirm(asker, home), await assert(asker, gas, passkey)];
    expect(atGas).toMatchObject({ status: "confirmed", subject: byLink.subject, evidence: { factor: "passkey" } });
    expect(byLink.subject).toMatch(/^sub_[0-9a-f]{24}$/);
    expect((await confirm(rival, home)).subject).not.toBe(byLink.subject);
    expect((await read(rival, gas)).credentials).toEqual([]);
  });

  test("a password manager shows the masked address for a person's passkey, and the meter for a record's", async () => {
    const home = await honest.addRecord({ email: "sample.shown@example.com" });
    const users = [];
    for (const record of [home, await rival.addRecord({ email: home.email })])
      users.push((await world.visit((await asker.start(record)).url).press("create-passkey")).options.user);
    expect(users).toMatchObject([{ name: "s*****n@example.com" }, { id: users[0].id }]);
    const { url } = await honest.start(
      await honest.addRecord({ mpxn: "1234560123", email: null }),
      "passkey-register",
      { own: true },
    );
    expect((await world.visit(url).press("create-passkey")).options.user.name).toBe("Gas meter ending 0123");
  });

  test("a record's passkey answers there alone, as itself, and an address that is given later is told", async () => {
    const { record, passkey, status } = await firstEnrolment(rival, { email: null });
    const elsewhere = await honest.addRecord();
    await rival.ok("PATCH", pathOf(record), { email: elsewhere.email });
    expect((await world.mailTo(elsewhere.email)).subject).toMatch(/which has a passkey/);
    expect((await assert(rival, record, passkey)).subject).toBe(status.subject);
    expect((await confirm(rival, elsewhere)).subject).not.toBe(status.subject);
    const start = (body) =>
      asker.call("POST", "/v1/identity-records/reidentify", { method: "passkey-assert", ...body });
    expect((await start({ mpxn: elsewhere.mpxn })).outcome).toBe("422 VAL003");
    expect((await start({ mpxn: record.mpxn, "expected-email": elsewhere.email })).outcome).toBe("422 VAL003");
  });

  test("after a change of address, a person's passkey counts there as neither person's", async () => {
    const record = await honest.addRecord();
    const passkey = await world.enrol(honest, record);
    const [before, email] = [await confirm(asker, record), newEmail()];
    await honest.ok("PATCH", pathOf(record), { email });
    const subjects = [before, await assert(asker, record, passkey), await confirm(asker, { ...record, email })];
    expect(new Set(subjects.map(({ subject }) => subject ?? before.subject)).size).toBe(3);
  });

  test("the owner's DELETE shuts a person's passkey out of its own records only, and tells them", async () => {
    const home = await honest.addRecord();
    const passkey = await world.enrol(honest, home);
    const [same, other] = [await honest.addRecord({ email: home.email }), await rival.addRecord({ email: home.email })];
    const path = `${pathOf(home)}/credentials/${(await read(honest, home)).credentials[0]["credential-id"]}`;
    expect([(await honest.call("DELETE", path)).status, (await honest.call("DELETE", path)).status]).toEqual([
      204, 404,
    ]);
    await world.mailTo(home.email, /no longer accepts/);
    for (const { mpxn } of [home, same])
      expect((await asker.ok("GET", `/v1/identity-records/exists?mpxn=${mpxn}`))["available-methods"]).not.toContain(
        "passkey-assert",
      );
    expect((await assert(asker, other, passkey)).status).toBe("confirmed");
  });

  test("a company's passkey from 0.1.0, once removed, no longer opens the customer's consents", async () => {
    const { record, passkey } = await firstEnrolment(rival);
    const ak = (await asker.spend(await world.confirmed(asker, record))).body["access-token"].key;
    const { models } = world.ctx().db;
    await models.passkey.updateMany({ where: { ir: record.ir }, data: { isLegacy: true } });
    await models.accessRecord.update({ where: { ak }, data: { isLegacy: true } });
    expect(JSON.stringify(await world.run("account.overview", await byPasskey(passkey)))).toContain(ak);
    const session = await byCode(record.email);
    await world.run("account.remove", session, (await world.run("account.overview", session)).passkeys[0].credentialId);
    expect(await byPasskey(passkey)).toBeUndefined();
  });

  test("a person and their passkeys last while a record names them, and are then swept", async () => {
    const home = await honest.addRecord();
    const passkey = await world.enrol(honest, home);
    const next = await rival.addRecord({ email: home.email });
    await honest.ok("DELETE", pathOf(home));
    expect([(await read(honest, home)).credentials, (await assert(asker, next, passkey)).status]).toEqual([
      [],
      "confirmed",
    ]);
    await rival.ok("DELETE", pathOf(next));
    expect(await byPasskey(passkey)).toBeUndefined();
    await wait(3600);
    await sweepPeople(world.ctx());
    expect(await world.run("findPerson", home.email)).toBeUndefined();
  });

  test("one mailbox has two spellings", async () => {
    const stored = await honest.addRecord({ email: "sample.g@xn--mn-8ja.example" });
    await rival.addRecord({ mpxn: stored.mpxn, email: "sample.g@môn.example", moveIn: "2024-01-01" });
    expect((await read(honest, stored)).standing).toBe("current");
    expect(
      (await honest.ok("GET", "/v1/identity-records?email=sample.g@môn.example"))["identity-records"],
    ).toHaveLength(1);
  });

  test("a key that could never be used is refused at enrolment", async () => {
    const passkey = new SoftPasskey(ORIGIN);
    const offTheCurve = Buffer.alloc(32, 1).toString("base64url");
    Object.assign(passkey, { key: { export: () => ({ x: offTheCurve, y: offTheCurve }) } });
    const { url } = await asker.start(await honest.addRecord());
    expect(await world.visit(url).create(passkey)).toEqual({ problem: "passkey-not-saved" });
  });

  test("the operator erases a person at every company, and their consents with them", async () => {
    const home = await honest.addRecord();
    const passkey = await world.enrol(honest, home);
    const gas = await rival.addRecord({ email: home.email });
    const ak = (await asker.spend(await world.confirmed(asker, home))).body["access-token"].key;
    const erase = async (more) =>
      (await world.admin("POST", "/v1/admin/erasures", { email: home.email, reason: "Asked", ...more })).body;
    for (const more of [{ "dry-run": true }, {}])
      expect(await erase(more)).toMatchObject({ "records-erased": 2, "consents-withdrawn": 1 });
    expect([(await read(rival, gas))["pii-principal"], await byPasskey(passkey)]).toEqual([null, undefined]);
    expect((await asker.ok("GET", `/v1/access-records/${ak}`))["access-record"].state).toBe("REVOKED");
    expect(await world.run("findPerson", home.email)).toBeUndefined();
  });
});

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
    expect([await occupancy(later), (await world.run("viewNotice", notice)).state]).toEqual(["claimed", "expired"]);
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

  test("a stranger at a mistyped address cannot end the record for the person who was meant", async () => {
    const record = await honest.addRecord();
    await world.run("moveOut", record.email, record.mpxn);
    await honest.ok("PATCH", pathOf(record), { email: newEmail() });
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
    await world.run("nameHousemate", later.email, later.mpxn, earlier.email);
    expect([await expecting(earlier), await noticesTo(later.email)]).toEqual(["claimed", []]);
    const [{ namingId }] = (await householdOf(later)).namings;
    await world.run("moveOut", later.email, later.mpxn);
    await world.run("takeNamingBack", later.email, namingId);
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
      const { state, answer: shown } = await world.run("viewNotice", notice);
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
      expect([status.occupancy, (await world.run("viewNotice", notice)).kind]).toEqual(["unsettled", "passkey"]);
      await answer(notice, said);
      if (said === "was-me") expect((await assert(asker, record, passkey)).occupancy).toBe("claimed");
      else expect([(await read(rival, record)).credentials, await byPasskey(passkey)]).toEqual([[], undefined]);
    }
  });

  test("a displaced person can only ask for a look", async () => {
    const { earlier, later } = await move();
    for (const _ of [1, 2]) await world.run("askForALook", earlier.email, earlier.mpxn);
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
    const ctx = world.ctx();
    await insertRecords(
      ctx,
      meters.map((mpxn) =>
        newRecordRow(ctx, careless.duid, { mpxn, moveInDate: "2024-01-01", expressedBy: "data-subject", personal: {} }),
      ),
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
    const ctx = world.ctx();
    const recordAt = (index: number) => ({
      mpxn,
      moveInDate: `202${index % 2}-01-01`,
      expressedBy: "data-subject",
      personal: personalOf(index),
    });
    return insertRecords(
      ctx,
      Array.from({ length: count }, (_, index) => newRecordRow(ctx, rival.duid, recordAt(index))),
    );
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
