import { describe, expect, test } from "vitest";
import { sweepPeople } from "../../src/chores/people.ts";
import { newEmail } from "../support/api.ts";
import { SoftPasskey } from "../support/authenticator.ts";
import { pathOf, read } from "../support/household.ts";
import { unlimited, whoseTools } from "../support/whose.ts";
import { ORIGIN, openWorld } from "../support/world.ts";

const world = await openWorld(unlimited);
const { owner, asker, account, agree, patch, start, stateOf, days, eventsAt, ...tools } = await whoseTools(world);
const { byCode, byPasskey, assert, firstEnrolment, overview, aksOf, allSeenBy, itemOf } = tools;

const shutOut = async (record, passkey) =>
  owner.ok("DELETE", `${pathOf(record)}/credentials/${(await itemOf(passkey)).credentialId}`);

async function addInAccount(session) {
  const [passkey, { options }] = [new SoftPasskey(ORIGIN), await account.beginAddingPasskey(session, "en")];
  expect(await account.finishAddingPasskey(session, passkey.create(options), "en")).toEqual({});
  return passkey;
}

/** A phone that has given its code, and has the options for a passkey that it is yet to make. */
async function halfEnrolled(record) {
  const { url, tokenRef } = await asker.start(record, "passkey-register");
  const [phone, passkey] = [world.visit(url), new SoftPasskey(ORIGIN)];
  await phone.press("send-code");
  await phone.press("check-code", (await world.mailTo(record.email, /Your code/)).code);
  const answer = passkey.create((await phone.press("create-passkey")).options);
  return async () => {
    await phone.press("create-passkey", { answer });
    const { status, reason } = await asker.status(tokenRef);
    return { status, reason, signsIn: (await byPasskey(passkey)) !== undefined };
  };
}
const cancelled = { status: "expired", reason: "cancelled", signsIn: false };

describe("a passkey that a customer removes", () => {
  test("is dead if it was set up at sign-up while the record named them, and its consents go with it", async () => {
    const { record, passkey } = await firstEnrolment(owner);
    const [ak, own] = [await agree(asker, record, { passkey }), await agree(asker, record)];
    const unspent = (await assert(owner, record, passkey))["token-ref"];
    const [phone, session] = [await byPasskey(passkey), await byCode(record.email)];
    const [item] = (await overview(session)).passkeys;
    expect(item).toMatchObject({ company: "Sample Energy", removal: "remove", consentsAtStake: 1 });
    expect(await aksOf(session)).toEqual([own]);

    expect(await account.remove(session, item.credentialId)).toEqual({});
    expect([await account.overview(phone), await byPasskey(passkey)]).toEqual([undefined, undefined]);
    expect([(await start(record)).status, (await owner.spend(unspent)).status]).toEqual([422, 422]);
    expect([await stateOf(ak), await stateOf(own)]).toEqual(["REVOKED", "ACTIVE"]);
    expect(await eventsAt(record, "consent.withdrawal")).toMatchObject([{ ak, reason: "passkey-removed" }]);
  });

  test("is dead if it was made before the company changed the address, and their consents stay", async () => {
    const record = await owner.addRecord();
    const passkey = await world.enrol(owner, record);
    const [ak, email] = [await agree(asker, record, { passkey }), newEmail()];
    await patch(record, { email });
    expect((await overview(await byCode(email))).passkeys).toEqual([]);
    const [phone, session] = [await byPasskey(passkey), await byCode(record.email)];
    const [item] = (await overview(session)).passkeys;
    expect(item).toMatchObject({ removal: "remove", consentsAtStake: 0 });
    await account.remove(session, item.credentialId);
    await patch(record, { email: record.email });
    expect([await account.overview(phone), await byPasskey(passkey)]).toEqual([undefined, undefined]);
    expect([(await start(record)).status, await stateOf(ak)]).toEqual([422, "ACTIVE"]);
  });

  test("can be removed by whomever the record named at its sign-up, after a handover too", async () => {
    const { record, passkey } = await firstEnrolment(owner);
    const ak = await agree(asker, record, { passkey });
    const { credentialId } = await itemOf(passkey);
    await patch(record, { email: newEmail(), "move-in-date": "2025-01-01" });
    expect(await account.remove(await byCode(record.email), credentialId)).toEqual({});
    expect([await byPasskey(passkey), await stateOf(ak)]).toEqual([undefined, "REVOKED"]);
  });

  test("is only shut out of the record if it was set up before the record named them", async () => {
    const { record, passkey } = await firstEnrolment(owner, { email: null });
    const [ak, email] = [await agree(asker, record, { passkey }), newEmail()];
    await account.rename(await byPasskey(passkey), (await itemOf(passkey)).credentialId, "a-private-name");
    await patch(record, { email });
    const session = await byCode(email);
    const [item] = (await overview(session)).passkeys;
    expect(item).toMatchObject({ removal: "shut-out", consentsAtStake: 0 });
    for (const hidden of [ak, "a-private-name"]) expect(await allSeenBy(session)).not.toContain(hidden);

    expect(await account.remove(session, item.credentialId)).not.toHaveProperty("problem");
    expect([(await start(record)).status, (await overview(session)).passkeys]).toEqual([422, []]);
    expect(await stateOf(ak)).toBe("ACTIVE");
    await account.withdraw(await byPasskey(passkey), ak);
    expect(await stateOf(ak)).toBe("REVOKED");
  });

  test("withdraws its person's consents only if it was their last way in", async () => {
    const { record, passkey: first } = await firstEnrolment(owner, { email: null });
    const ak = await agree(asker, record, { passkey: first });
    const second = await addInAccount(await byPasskey(first));
    const remove = async (passkey) => {
      const { credentialId, consentsAtStake } = await itemOf(passkey);
      await account.remove(await byPasskey(second), credentialId);
      return [consentsAtStake, await stateOf(ak), await byPasskey(passkey)];
    };
    expect(await remove(first)).toEqual([0, "ACTIVE", undefined]);
    expect(await aksOf(await byPasskey(second))).toEqual([ak]);
    expect(await remove(second)).toEqual([1, "REVOKED", undefined]);
    expect(await eventsAt(record, "consent.withdrawal")).toMatchObject([{ ak, reason: "passkey-removed" }]);
  });

  test("ends the requests that it had half finished", async () => {
    const record = await owner.addRecord();
    const passkey = await world.enrol(owner, record);
    const { url, tokenRef } = await asker.start(record, "passkey-register");
    const [phone, spare] = [world.visit(url), new SoftPasskey(ORIGIN)];
    await phone.use(passkey);
    const answer = spare.create((await phone.press("create-passkey")).options);
    await account.remove(await byCode(record.email), (await itemOf(passkey)).credentialId);
    await phone.press("create-passkey", { answer });
    const { status, reason } = await asker.status(tokenRef);
    expect({ status, reason, signsIn: (await byPasskey(spare)) !== undefined }).toEqual(cancelled);
  });
});

describe('"Sign out everywhere"', () => {
  test("ends the session of a passkey that was set up at sign-up, or before the address changed", async () => {
    const { record, passkey } = await firstEnrolment(owner);
    const gas = await owner.addRecord({ email: record.email });
    const earlier = await world.enrol(owner, gas);
    await patch(gas, { email: newEmail() });
    const phones = [await byPasskey(passkey), await byPasskey(earlier)];
    for (const phone of phones) await overview(phone);
    await account.signOutEverywhere(await byCode(record.email));
    for (const phone of phones) expect(await account.overview(phone)).toBeUndefined();
  });

  test("stops a phone that has given a code from making a passkey", async () => {
    const record = await owner.addRecord();
    expect(await (await halfEnrolled(record))()).toEqual({ status: "confirmed", reason: null, signsIn: true });
    const finish = await halfEnrolled(record);
    await account.signOutEverywhere(await byCode(record.email));
    expect(await finish()).toEqual(cancelled);
  });

  test("leaves the session of a passkey that was set up before the record named them", async () => {
    const [{ record, passkey }, email] = [await firstEnrolment(owner, { email: null }), newEmail()];
    const ak = await agree(asker, record, { passkey });
    await patch(record, { email });
    const phone = await byPasskey(passkey);
    await account.signOutEverywhere(await byCode(email));
    expect(await aksOf(phone)).toEqual([ak]);
  });
});

describe("what a company deletes", () => {
  const deletions = { passkey: shutOut, record: (record) => owner.ok("DELETE", pathOf(record)) };

  test.each([
    ["passkey", "itself", owner],
    ["passkey", "another", asker],
    ["record", "another", asker],
  ])("the only %s still signs in to withdraw from %s, and no longer afterwards", async (what, _, holder) => {
    const { record, passkey } = await firstEnrolment(owner, { email: null });
    const ak = await agree(holder, record, { passkey });
    await deletions[what](record, passkey);
    expect((await start(record)).status).toBe(what === "record" ? 404 : 422);
    await days(110);
    await sweepPeople(world.ctx());
    await account.withdraw(await byPasskey(passkey), ak);
    expect(await stateOf(ak)).toBe("REVOKED");
    await days(31);
    await sweepPeople(world.ctx());
    expect(await byPasskey(passkey)).toBeUndefined();
  });

  test("a passkey that is shut out cannot make another that answers there", async () => {
    const { record, passkey } = await firstEnrolment(owner, { email: null });
    await agree(asker, record, { passkey });
    await shutOut(record, passkey);
    expect(await account.beginAddingPasskey(await byPasskey(passkey), "en")).toEqual({ problem: "gone" });
  });

  test("enrolling again on the same device does not overwrite a passkey that was shut out", async () => {
    const record = await owner.addRecord();
    const first = await world.enrol(owner, record);
    await shutOut(record, first);
    const second = await world.enrol(owner, record);
    // A device keeps one passkey for each user handle.
    expect(second.userHandle).not.toBe(first.userHandle);
    for (const passkey of [first, second]) expect((await overview(await byPasskey(passkey))).passkeys).toHaveLength(2);
    expect((await assert(asker, record, second)).status).toBe("confirmed");
    expect((await read(owner, record)).credentials).toHaveLength(1);
  });
});

test("another company's 64 passkeys at a meter do not stop the occupant's, and no page lists them", async () => {
  const home = await owner.addRecord();
  const passkey = await world.enrol(owner, home);
  const listed = async (method: string, more = {}) => {
    const { options } = await world.visit((await asker.start(home, method, more)).url).press("use-passkey");
    return (options.allowCredentials ?? []).map(({ id }) => id);
  };
  const own = [passkey.id.toString("base64url")];
  expect(await listed("passkey-assert")).toEqual(own);
  for (let made = 0; made < 64; made += 1) await firstEnrolment(asker, { mpxn: home.mpxn, email: null });
  expect([await listed("passkey-assert"), await listed("passkey-register")]).toEqual([[], []]);
  expect(await listed("passkey-assert", { "expected-email": home.email })).toEqual(own);
  expect((await assert(asker, home, passkey)).status).toBe("confirmed");
}, 180_000);

test("someone with no consent, whom a record stops naming, is kept with their passkey for 30 days and no longer", async () => {
  const record = await owner.addRecord();
  const passkey = await world.enrol(owner, record);
  await patch(record, { email: newEmail() });
  const signsInAfter = async (count: number) => {
    await days(count);
    await sweepPeople(world.ctx());
    return (await byPasskey(passkey)) !== undefined;
  };
  expect([await signsInAfter(29), await signsInAfter(2)]).toEqual([true, false]);
});
