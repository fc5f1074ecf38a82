import { describe, expect, test } from "vitest";
import { newEmail } from "../support/api.ts";
import { read } from "../support/household.ts";
import { termsFor, unlimited, verified, whoseTools } from "../support/whose.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld(unlimited);
const { owner, asker, account, agree, register, patch, start, check, stateOf, days, ...tools } =
  await whoseTools(world);
const { byCode, byPasskey, assert, confirm, firstEnrolment, overview, aksOf, allSeenBy, itemOf } = tools;

const LATER = "2025-01-01";
const contractOn = ({ ir }) => register(owner, termsFor("To bill", { ir, basis: "uk-contract" }));

describe("a record that is reused for the next tenant", () => {
  test("shows neither tenant anything of the other, and lets neither change it", async () => {
    const record = await owner.addRecord({
      ...verified("passport-of-first"),
      "customer-reference": "account-of-first",
    });
    const passkey = await world.enrol(owner, record);
    const { credentialId } = await itemOf(passkey);
    const firsts = [
      await agree(owner, record, { purpose: "purpose-of-first" }),
      await agree(asker, record, { purpose: "purpose-of-first" }),
      await register(owner, termsFor("purpose-of-first", { ir: record.ir })),
    ];
    const next = { ...record, email: newEmail() };
    await patch(record, { email: next.email, "move-in-date": LATER });
    const second = await byCode(next.email);
    for (const hidden of [...firsts, credentialId, record.email, "-of-first"])
      expect(await allSeenBy(second)).not.toContain(hidden);
    expect((await overview(second)).requests.items).toEqual([]);
    for (const ak of firsts) expect(await account.withdraw(second, ak)).toEqual({ problem: "gone" });
    expect(await account.remove(second, credentialId)).toEqual({ problem: "gone" });

    await patch(record, verified("passport-of-second"));
    const seconds = await agree(owner, next, { purpose: "purpose-of-second" });
    for (const first of [await byCode(record.email), await byPasskey(passkey)]) {
      for (const hidden of [seconds, next.email, LATER, "-of-second"])
        expect(await allSeenBy(first)).not.toContain(hidden);
      expect(await aksOf(first)).toEqual(firsts.toSorted());
      expect(await account.withdraw(first, seconds)).toEqual({ problem: "gone" });
    }
    await account.withdraw(await byCode(record.email), firsts[0]);
    expect(await Promise.all([...firsts, seconds].map(stateOf))).toEqual(["REVOKED", "ACTIVE", "REVOKED", "ACTIVE"]);
  });

  test("takes no passkey of the first tenant's, even at a request that was already open", async () => {
    const record = await owner.addRecord();
    const passkey = await world.enrol(owner, record);
    const open = await asker.start(record, "passkey-assert");
    const answer = passkey.get((await world.visit(open.url).press("use-passkey")).options);
    await patch(record, { email: newEmail(), "move-in-date": LATER });
    await world.visit(open.url).press("use-passkey", { answer });
    expect((await asker.status(open.tokenRef)).status).toBe("expired");
    expect((await start(record)).outcome).toBe("422 VAL003");
    await days(15);
    expect((await start(record)).outcome).toBe("422 VAL003");
  });

  test("leaves its earlier access records `occupant-left`, unless their customer is current in another way", async () => {
    const [left, stayed] = [await owner.addRecord(), await owner.addRecord()];
    const aks = [await agree(asker, left), await contractOn(left)];
    await asker.addRecord({ mpxn: stayed.mpxn, email: stayed.email, moveIn: LATER });
    const kept = await agree(asker, stayed);
    for (const record of [left, stayed]) await patch(record, { email: newEmail(), "move-in-date": LATER });
    for (const ak of aks) expect(await check(ak, left)).toMatchObject({ covers: false, reason: "occupant-left" });
    expect(await check(kept, stayed)).toMatchObject({ covers: true });
    expect(await check(await contractOn(left), left)).toMatchObject({ covers: true });
  });

  test("is judged as if it had ended and a new one had been made", async () => {
    const results = [];
    for (const isReused of [true, false]) {
      const [record, email] = [await owner.addRecord(), newEmail()];
      const { mpxn } = record;
      const firsts = await agree(asker, record);
      await patch(record, isReused ? { email, "move-in-date": LATER } : { "move-out-date": LATER });
      if (!isReused) await owner.addRecord({ mpxn, email, moveIn: LATER });
      const seconds = await agree(asker, { mpxn, email });
      const reasons = async () => [(await check(firsts, record)).reason, (await check(seconds, record)).reason];
      const [atOnce, notices] = [await reasons(), (await tools.noticesTo(record.email)).length];
      await days(15);
      results.push({ atOnce, notices, later: await reasons() });
    }
    const expected = { atOnce: ["occupant-left", "occupant-unsettled"], notices: 1, later: ["occupant-left", null] };
    expect(results).toEqual([expected, expected]);
  });

  test("drops its verification and its move-out date, unless they came with the change", async () => {
    const [bare, filled] = [await owner.addRecord(verified("first")), await owner.addRecord(verified("first"))];
    for (const record of [bare, filled]) await patch(record, { "move-out-date": "2024-12-01" });
    await patch(bare, { email: newEmail(), "move-in-date": LATER });
    await patch(filled, {
      email: newEmail(),
      "move-in-date": LATER,
      "move-out-date": "2089-01-01",
      ...verified("next"),
    });
    const shown = await read(owner, bare);
    expect(shown).toMatchObject({ standing: "current", "principal-verification": null });
    expect(shown["pii-principal"]).not.toHaveProperty("move-out-date");
    expect(await read(owner, filled)).toMatchObject({
      "principal-verification": { reference: "next" },
      "pii-principal": { "move-out-date": "2089-01-01" },
    });
  });

  test("stays ended after its customer has moved out, until it is handed over", async () => {
    const record = await owner.addRecord();
    await confirm(asker, record);
    const session = await byCode(record.email);
    await account.reportMoveOut(session, (await overview(session)).meters[0].key);
    const standings = [];
    for (const change of [{ email: newEmail() }, { "move-in-date": LATER }]) {
      await patch(record, change);
      standings.push((await read(owner, record)).standing);
    }
    expect(standings).toEqual(["ended", "current"]);
  });
});

describe("what makes a handover", () => {
  const address = () => ({ email: newEmail() });
  const date = (day: string) => () => ({ "move-in-date": day });
  const both = (day: string) => () => ({ ...address(), ...date(day)() });

  // The record's date is 2021-06-01. A number is a wait in days.
  test.each([
    ["an address and a date 31 days later", true, [both("2021-07-02")]],
    ["an address and a date 30 days later", false, [both("2021-07-01")]],
    ["an address and an earlier date", false, [both("2019-01-01")]],
    ["an address alone", false, [address]],
    ["a date alone", false, [date(LATER)]],
    ["an address, and a date 29 days on", true, [address, 29, date(LATER)]],
    ["an address, and a date 31 days on", false, [address, 31, date(LATER)]],
    ["a date, and an address 29 days on", true, [date(LATER), 29, address]],
    ["a date, and an address 31 days on", false, [date(LATER), 31, address]],
    ["an address, and a date moved 20 days twice", true, [address, date("2021-06-21"), date("2021-07-11")]],
    ["a date that is put back, and an address", false, [date(LATER), date("2021-06-01"), address]],
    ["no address and a date", true, [() => ({ email: null, "move-in-date": LATER })]],
  ])("%s: %s", async (_, isHandover, changes) => {
    const { record } = await firstEnrolment(owner, { email: null });
    await patch(record, { ...address(), ...verified("first") });
    await days(31);
    const contract = await contractOn(record);
    for (const change of changes) await (typeof change === "number" ? days(change) : patch(record, change()));
    expect({
      passkey: (await start(record)).status,
      reason: (await check(contract, record)).reason,
      isVerified: (await read(owner, record))["principal-verification"] !== null,
    }).toEqual(
      isHandover
        ? { passkey: 422, reason: "occupant-left", isVerified: false }
        : { passkey: 200, reason: null, isVerified: true },
    );
  });

  test("a first address with a later date is one too", async () => {
    const { record } = await firstEnrolment(owner, { email: null, ...verified("passport-of-first") });
    const [consent, email] = [await register(owner, termsFor("purpose-of-first", { ir: record.ir })), newEmail()];
    await patch(record, { email, "move-in-date": LATER });
    expect([(await start(record)).status, (await check(consent, record)).reason]).toEqual([422, "occupant-left"]);
    const session = await byCode(email);
    expect(await allSeenBy(session)).not.toContain("-of-first");
    expect((await overview(session)).passkeys).toEqual([]);
  });

  test("in two steps, what was written for the next tenant in between stays theirs", async () => {
    const record = await owner.addRecord(verified("first"));
    const next = { ...record, email: newEmail() };
    await patch(record, { email: next.email, ...verified("next") });
    const passkey = await world.enrol(owner, next);
    const ak = await agree(asker, next);
    await patch(record, { "move-in-date": LATER });
    expect((await read(owner, record))["principal-verification"]).toMatchObject({ reference: "next" });
    expect([await aksOf(await byCode(next.email)), await aksOf(await byCode(record.email))]).toEqual([[ak], []]);
    expect((await assert(asker, next, passkey)).status).toBe("confirmed");
  });
});

describe("a record that is given another address", () => {
  test("names another person: the earlier one's passkey stops answering there alone, and both are told", async () => {
    const record = await owner.addRecord();
    const passkey = await world.enrol(owner, record);
    const [gas, email] = [await owner.addRecord({ email: record.email }), newEmail()];
    await tools.drained();
    const before = world.inbox.messages.length;
    await patch(record, { email });
    await tools.drained();
    const told = world.inbox.messages.slice(before);
    expect(told.map(({ to }) => to).sort()).toEqual([record.email, email].sort());
    for (const { to, text } of told) expect(text).not.toContain(to === email ? record.email : email);
    expect((await start(record)).outcome).toBe("422 VAL003");
    expect((await assert(asker, gas, passkey)).status).toBe("confirmed");
  });

  test("leaves its verification, and what nobody confirmed, with the person whom it named then", async () => {
    const record = await owner.addRecord(verified("passport-of-first"));
    const consent = await register(owner, termsFor("purpose-of-first", { ir: record.ir }));
    const email = newEmail();
    await patch(record, { email });
    const later = await register(owner, termsFor("purpose-of-second", { ir: record.ir }));
    const [first, second] = [await byCode(record.email), await byCode(email)];
    expect([await aksOf(first), await aksOf(second)]).toEqual([[consent], [later]]);
    expect(await allSeenBy(second)).not.toContain("-of-first");
    expect(await allSeenBy(first)).toContain("passport-of-first");
    expect(await allSeenBy(first)).not.toContain(email);
  });

  test("is the first person's again if the mistake is put right", async () => {
    const record = await owner.addRecord(verified("passport-of-first"));
    const passkey = await world.enrol(owner, record);
    const [{ subject }, ak] = [await confirm(asker, record), await agree(asker, record)];
    for (const email of [newEmail(), record.email]) await patch(record, { email });
    expect(await assert(asker, record, passkey)).toMatchObject({ status: "confirmed", subject });
    expect(await check(ak, record)).toMatchObject({ covers: true });
    expect(await allSeenBy(await byCode(record.email))).toContain("passport-of-first");
  });

  test("changes nobody if it is a first address", async () => {
    const { record, passkey, status } = await firstEnrolment(owner, { email: null, ...verified("a-passport") });
    const [ak, email] = [await agree(asker, record, { passkey }), newEmail()];
    await patch(record, { email });
    expect(await assert(owner, record, passkey)).toMatchObject({ status: "confirmed", subject: status.subject });
    expect(await check(ak, record)).toMatchObject({ covers: true });
    expect([await aksOf(await byPasskey(passkey)), await aksOf(await byCode(email))]).toEqual([[ak], []]);
  });

  test("lets a first address withdraw what was registered while it named nobody", async () => {
    const [record, email] = [await owner.addRecord({ email: null }), newEmail()];
    const ak = await register(owner, termsFor("On its own word", { ir: record.ir }));
    await patch(record, { email });
    await account.withdraw(await byCode(email), ak);
    expect(await stateOf(ak)).toBe("REVOKED");
  });

  test("changes nobody if it is the same address spelt another way, even with a later date", async () => {
    const record = await owner.addRecord(verified("first"));
    const passkey = await world.enrol(owner, record);
    await patch(record, { email: record.email.toUpperCase(), "move-in-date": LATER });
    expect((await assert(asker, record, passkey)).status).toBe("confirmed");
    expect((await read(owner, record))["principal-verification"]).toMatchObject({ reference: "first" });
  });

  test("with its address removed, takes its person's passkeys only if one was made on it", async () => {
    const home = await owner.addRecord();
    const passkey = await world.enrol(owner, home);
    const [gas, { subject }] = [await owner.addRecord({ email: home.email }), await confirm(asker, home)];
    for (const record of [home, gas]) await patch(record, { email: null });
    expect(await assert(asker, home, passkey)).toMatchObject({ status: "confirmed", subject });
    expect((await start(gas)).outcome).toBe("422 VAL003");
    await patch(home, { email: newEmail() });
    expect((await start(home)).outcome).toBe("422 VAL003");
  });
});

test("a request belongs to those to whom it was put, and then to the one who answered it", async () => {
  const one = await owner.addRecord();
  const other = await owner.addRecord({ mpxn: one.mpxn });
  const [passkey] = [await world.enrol(owner, one), await world.enrol(owner, other)];
  const outcomes = async (email: string) =>
    (await overview(await byCode(email))).requests.items
      .filter(({ company }) => company === "Sample Insights")
      .map(({ outcome }) => outcome);
  const { url } = await asker.start(one, "passkey-assert");
  expect([await outcomes(one.email), await outcomes(other.email)]).toEqual([["pending"], ["pending"]]);
  await world.visit(url).use(passkey);
  const email = newEmail();
  await patch(one, { email });
  expect([await outcomes(one.email), await outcomes(other.email), await outcomes(email)]).toEqual([
    ["confirmed"],
    [],
    [],
  ]);
});
