import { describe, expect, test } from "vitest";
import { newEmail } from "../support/api.ts";
import { termsFor, unlimited, whoseTools } from "../support/whose.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld(unlimited);
const { owner, asker, dcc, account, agree, register, patch, start, check, stateOf, ...tools } = await whoseTools(world);
const { byCode, confirm, firstEnrolment, overview, aksOf, allSeenBy, wait } = tools;

const otherBases = ["uk-contract", "uk-legitimate-interests", "uk-public-task", "uk-legal-obligation"];
const renew = (company, ak: string, more) => company.call("PUT", `/v1/access-records/${ak}`, termsFor("Renewed", more));

describe("a token-ref from before a withdrawal", () => {
  test.each(["uk-consent", "uk-contract"])("cannot be spent on %s", async (basis) => {
    const home = await owner.addRecord();
    const [ak, token] = [await agree(asker, home), await world.confirmed(asker, home)];
    await account.withdraw(await byCode(home.email), ak);
    expect((await asker.spend(token, { basis })).outcome).toBe("409 CON001");
    expect((await asker.status(token))["spent-on"]).toBeNull();
  });

  test("cannot renew either", async () => {
    const home = await owner.addRecord();
    const [ak, token] = [await agree(owner, home), await world.confirmed(owner, home)];
    await account.withdraw(await byCode(home.email), ak);
    const ownWord = await register(owner, termsFor("On its own word", { ir: home.ir }));
    expect((await renew(owner, ownWord, { token })).outcome).toBe("409 CON001");
    expect(await check(ownWord, home)).toMatchObject({ covers: false, reason: "unconfirmed" });
  });

  test("is good at another company, at another meter and for another person, and so is a later one", async () => {
    const home = await owner.addRecord();
    const [gas, partner] = [await owner.addRecord({ email: home.email }), await owner.addRecord({ mpxn: home.mpxn })];
    const as = ({ email }) => ({ "expected-email": email });
    const ak = await agree(asker, home, as(home));
    const tokens = [
      [owner, await world.confirmed(owner, home, as(home))],
      [asker, await world.confirmed(asker, gas)],
      [asker, await world.confirmed(asker, partner, as(partner))],
    ];
    await account.withdraw(await byCode(home.email), ak);
    tokens.push([asker, await world.confirmed(asker, home, as(home))]);
    for (const [company, token] of tokens) expect((await company.spend(token)).outcome).toBe("201");
  });
});

describe("renewing", () => {
  test.each(["uk-consent", "uk-contract"])("someone else's token-ref cannot renew %s", async (basis) => {
    const record = await owner.addRecord();
    const ak = await register(asker, termsFor("First", { basis, token: await world.confirmed(asker, record) }));
    expect((await renew(asker, ak, { basis, token: await world.confirmed(asker, record) })).outcome).toBe("200");
    const next = { ...record, email: newEmail() };
    await patch(record, { email: next.email });
    const token = await world.confirmed(asker, next);
    expect((await renew(asker, ak, { basis, token })).outcome).toBe("409 CON001");
    expect((await asker.status(token))["spent-on"]).toBeNull();
    expect([await aksOf(await byCode(record.email)), await aksOf(await byCode(next.email))]).toEqual([[ak], []]);
  });

  test("nor can that of a passkey with no address, on the same record", async () => {
    const { record, passkey } = await firstEnrolment(owner);
    const ak = await agree(asker, record);
    const token = (await tools.assert(asker, record, passkey))["token-ref"];
    expect((await renew(asker, ak, { token })).outcome).toBe("409 CON001");
  });

  test("a start with `renews` goes to whoever confirmed those keys, and is 409 once they are not current", async () => {
    const home = await owner.addRecord();
    const ak = await agree(asker, home);
    // Of two current records, a plain start goes to the one whose address is newer.
    await wait(60);
    const partner = await owner.addRecord({ mpxn: home.mpxn });
    await asker.start(partner);
    expect(await agree(asker, home, { renews: [ak] })).toBe(ak);

    await owner.addRecord({ mpxn: home.mpxn, moveIn: "2025-01-01" });
    const renewal = { method: "magic-link", "access-record": termsFor("Renewed"), renews: [ak] };
    expect((await start(home, renewal)).outcome).toBe("409 CON001");
  });

  test("a start with `renews` takes the passkey of whoever confirmed those keys, and no partner's", async () => {
    const home = await owner.addRecord();
    const partners = await world.enrol(owner, await owner.addRecord({ mpxn: home.mpxn }));
    const passkey = await world.enrol(owner, home);
    const ak = await agree(asker, home, { passkey });
    const renewal = { "access-record": termsFor("Renewed"), renews: [ak] };
    expect((await tools.assert(asker, home, partners, renewal)).status).toBe("pending");
    expect(await agree(asker, home, { passkey, renews: [ak] })).toBe(ak);
  });

  test("a start with `renews` goes to whoever is current if nobody confirmed those keys", async () => {
    const home = await owner.addRecord();
    const ak = await register(owner, termsFor("On its own word", { ir: home.ir }));
    const next = await owner.addRecord({ mpxn: home.mpxn, moveIn: "2025-01-01" });
    expect(await agree(owner, next, { renews: [ak] })).not.toBe(ak);
  });
});

describe("`occupant-left`", () => {
  const leavings = {
    "a move-out date": (home) => patch(home, { "move-out-date": "2024-01-01" }),
    "a tenancy change": ({ mpxn }) =>
      dcc.ok("POST", "/v1/cot-events", { mpxn, "effective-date": "2024-01-01", "source-reference": mpxn }),
    "a later record": ({ mpxn }) => asker.addRecord({ mpxn, moveIn: "2024-01-01" }),
    async "the customer's own word"({ email }) {
      const session = await byCode(email);
      await account.reportMoveOut(session, (await overview(session)).meters[0].key);
    },
  };

  test.each(Object.entries(leavings))("applies on every basis after %s, confirmed or not", async (_, leave) => {
    const home = await owner.addRecord();
    const aks = [];
    for (const basis of otherBases) {
      aks.push(await register(owner, termsFor("On its own word", { basis, ir: home.ir })));
      aks.push(await register(asker, termsFor("Confirmed", { basis, token: await world.confirmed(asker, home) })));
    }
    for (const ak of aks) expect(await check(ak, home)).toMatchObject({ covers: true });
    await leave(home);
    for (const ak of aks) expect(await check(ak, home)).toMatchObject({ covers: false, reason: "occupant-left" });
  });

  test("follows the record where nobody confirmed, so a corrected address does not stop it", async () => {
    const home = await owner.addRecord();
    const ak = await register(owner, termsFor("To bill", { basis: "uk-contract", ir: home.ir }));
    await patch(home, { email: newEmail() });
    expect(await check(ak, home)).toMatchObject({ covers: true });
    await patch(home, { "move-out-date": "2024-01-01" });
    expect(await check(ak, home)).toMatchObject({ covers: false, reason: "occupant-left" });
  });
});

describe("access in another's name", () => {
  const othersOf = async (email: string) => (await overview(await byCode(email))).meters[0].othersAccess;
  const shown = (company: string, legalBasis: string) => ({ company, legalBasis, dataTypes: ["HH-CONSUMPTION"] });

  test("shows to a resident while it covers without consent: the company, the basis and the data, and no more", async () => {
    const home = await owner.addRecord();
    await confirm(owner, home);
    const { ir } = await asker.addRecord({ mpxn: home.mpxn, email: null });
    const ak = await register(asker, termsFor("a-hidden-purpose", { basis: "uk-legitimate-interests", ir }));
    expect(await check(ak, home)).toMatchObject({ covers: true });
    expect(await othersOf(home.email)).toEqual([shown("Sample Insights", "uk-legitimate-interests")]);
    const session = await byCode(home.email);
    for (const hidden of [ak, ir, "a-hidden-purpose"]) expect(await allSeenBy(session)).not.toContain(hidden);
    expect(await account.withdraw(session, ak)).toEqual({ problem: "gone" });
    expect(await stateOf(ak)).toBe("ACTIVE");
    await asker.ok("DELETE", `/v1/access-records/${ak}`);
    expect(await othersOf(home.email)).toEqual([]);
  });

  test("shows to whomever its record names now, until it no longer covers", async () => {
    const [record, email] = [await owner.addRecord(), newEmail()];
    await register(owner, termsFor("To bill", { basis: "uk-contract", ir: record.ir }));
    expect(await othersOf(record.email)).toEqual([]);
    await patch(record, { email });
    expect(await othersOf(email)).toEqual([shown("Sample Energy", "uk-contract")]);
    await patch(record, { "move-in-date": "2025-01-01" });
    expect(await othersOf(email)).toEqual([]);
  });

  test("does not show the next tenant's contract to the last, after a handover", async () => {
    const record = await owner.addRecord();
    await confirm(asker, record);
    await patch(record, { email: newEmail(), "move-in-date": "2025-01-01" });
    await register(owner, termsFor("To bill", { basis: "uk-contract", ir: record.ir }));
    expect(await othersOf(record.email)).toEqual([]);
  });

  test("does not show to someone whom only another record names, and a consent shows to no housemate", async () => {
    const home = await owner.addRecord();
    await agree(asker, home);
    await register(owner, termsFor("To bill", { basis: "uk-contract", ir: home.ir }));
    const stranger = await asker.addRecord({ mpxn: home.mpxn });
    expect(await othersOf(stranger.email)).toEqual([]);

    const session = await byCode(home.email);
    await account.reportHousemate(session, (await overview(session)).meters[0].key, stranger.email);
    await confirm(asker, stranger, { "expected-email": stranger.email });
    expect(await othersOf(stranger.email)).toEqual([shown("Sample Energy", "uk-contract")]);
    expect(await aksOf(await byCode(stranger.email))).toEqual([]);
  });
});
