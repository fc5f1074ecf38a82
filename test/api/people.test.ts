import { describe, expect, test } from "vitest";
import { sweepPeople } from "../../src/chores/people.ts";
import { findPerson, personById } from "../../src/people/store.ts";
import { newEmail } from "../support/api.ts";
import { SoftPasskey } from "../support/authenticator.ts";
import { householdTools, pathOf, read } from "../support/household.ts";
import { ORIGIN, openWorld } from "../support/world.ts";

const world = await openWorld({ EMAILS_PER_QUARTER_HOUR: "1000" });
const companies = [await world.addDataUser(), await world.addDataUser(), await world.addDataUser()];
const [honest, rival, asker] = companies;
const { wait, confirm, assert, firstEnrolment, byCode, byPasskey, person } = householdTools(world, companies);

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

  test("after a change of address, the record is another person's, and the passkey no longer answers for it", async () => {
    const record = await honest.addRecord();
    const passkey = await world.enrol(honest, record);
    const [before, email] = [await confirm(asker, record), newEmail()];
    await honest.ok("PATCH", pathOf(record), { email });
    const start = { mpxn: record.mpxn, method: "passkey-assert" };
    expect((await asker.call("POST", "/v1/identity-records/reidentify", start)).outcome).toBe("422 VAL003");
    const after = await confirm(asker, { ...record, email });
    expect([after.status, after.subject === before.subject]).toEqual(["confirmed", false]);
    expect((await assert(asker, await rival.addRecord({ email: record.email }), passkey)).subject).toBe(before.subject);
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

  test("a passkey that was set up with no proof opens none of the named person's consents, and they can remove it", async () => {
    const { record, passkey } = await firstEnrolment(rival);
    const ak = (await asker.spend(await world.confirmed(asker, record))).body["access-token"].key;
    const overview = await world.service.account.overview(await byPasskey(passkey));
    expect([overview.passkeys.length, JSON.stringify(overview).includes(ak)]).toEqual([1, false]);
    const session = await byCode(record.email);
    await world.service.account.remove(
      session,
      (await world.service.account.overview(session)).passkeys[0].credentialId,
    );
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
    const personId = await person(home.email);
    await wait(3600);
    await sweepPeople(world.ctx());
    expect(await personById(world.ctx(), personId)).toBeUndefined();
    // Their requests stay under the digest of their address.
    expect(await findPerson(world.ctx(), home.email)).toMatchObject({ email: null, hasProved: false });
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
    expect(await findPerson(world.ctx(), home.email)).toBeUndefined();
  });
});
