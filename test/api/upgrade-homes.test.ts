// What people find in homes that an earlier release stored. test/fixtures/homes says what happened in each.
import { afterAll, describe, expect, test } from "vitest";
import { homesDump, homesFacts } from "../fixtures/homes/index.ts";
import { SoftPasskey } from "../support/authenticator.ts";
import { householdTools, pathOf, read } from "../support/household.ts";
import { startReceiver } from "../support/receiver.ts";
import { openWorld } from "../support/world.ts";

/** Who signs in, by address or as "passkey NAME", and the access records that they find. */
const since010 = {
  settled: ["settled", "settled-own-word", "settled-revoked", "settled-withdrawn"],
  "corrected.right": ["corrected"],
  erased: ["erased"],
  displaced: ["displaced"],
  "displaced.next": [],
  leaving: ["leaving"],
  "own-route": ["own-route"],
  "reused-later": ["reused-later"],
  "passkey passkey-only": ["passkey-only", "passkey-only-own-word"],
  "sample@bücher.example": ["encoded", "encoded-erased", "unicode"],
  // 0.1.0 moved these to the next tenant's address, and kept nothing of the last one's but a passkey.
  "passkey reused": ["reused", "reused-own-word"],
  "reused.next": [],
  "reused-bare.next": [],
  "passkey settled": [],
};
const since020 = {
  "address-removed": ["address-removed"],
  "erased-person": ["erased-person"],
  "two-confirmers.second": ["two-confirmers"],
  "passkey records-passkey": ["records-passkey"],
  "passkey shut-out": ["shut-out"],
  "passkey passkey-handed-over": ["passkey-handed-over"],
  "passkey-handed-over.next": [],
  "reused-later.next": [],
  "handed-over": ["handed-over", "handed-over-contract", "handed-over-own-word"],
  "passkey handed-over": ["handed-over", "handed-over-contract", "handed-over-own-word"],
  "handed-over.next": ["handed-over.next"],
  "never-confirmed.next": [],
  readdressed: ["readdressed", "readdressed-own-word"],
  "readdressed.right": [],
  "two-confirmers": [],
  "deleted-with-address": ["deleted-with-address"],
  "passkey voucher.passkey": ["voucher.passkey"],
  "passkey adopted": ["adopted"],
  adopted: ["adopted"],
  widened: ["widened"],
  objector: ["objector"],
  "objector.newcomer": ["objector.newcomer"],
};

async function open(version: string) {
  const facts = homesFacts(version);
  const receiver = await startReceiver();
  afterAll(receiver.stop);
  const world = await openWorld(
    { SECRET_KEYS: facts.SECRET_KEYS, EMAILS_PER_QUARTER_HOUR: "100" },
    { dump: homesDump(version, receiver.url), time: facts.time },
  );
  const owner = await world.signIn(facts.owner.duid, facts.owner.secret);
  const asker = await world.signIn(facts.asker.duid, facts.asker.secret);
  const tools = householdTools(world, [owner, asker]);
  const { account } = world.service;
  const passkey = (name: string) => SoftPasskey.from(facts.passkeys[name]);
  const nameOf = (ak: string) => Object.keys(facts.aks).find((name) => facts.aks[name] === ak);

  async function signIn(who: string) {
    if (who.startsWith("passkey ")) return tools.byPasskey(passkey(who.slice("passkey ".length)));
    const [browser, email] = ["0".repeat(48), who.includes("@") ? who : `${who}@example.com`];
    await account.sendSignInCode(browser, { email }, "en");
    return (await account.signInByCode(browser, (await world.mailTo(email, /sign in/)).code)).sessionId;
  }
  const seenIn = async (sessionId) =>
    (await account.overview(sessionId)).meters.flatMap(({ access }) => access.map(({ ak }) => nameOf(ak))).sort();
  async function check(name: string) {
    const { mpxn } = await world.ctx().db.models.accessRecord.findUniqueOrThrow({ where: { ak: facts.aks[name] } });
    return owner.ok("GET", `/v1/access-records/${facts.aks[name]}/check?mpxn=${mpxn}&data-type=HH-CONSUMPTION`);
  }
  return { facts, world, owner, asker, tools, account, passkey, signIn, seenIn, check, receiver };
}

const opened = { "0.1.0": await open("0.1.0"), "0.2.0": await open("0.2.0") };
const holdings = { "0.1.0": since010, "0.2.0": { ...since010, ...since020 } };

test("each check says what 0.2.0 said, unless its customer has left or cannot withdraw", async () => {
  const { facts, check } = opened["0.2.0"];
  const left = { covers: false, reason: "occupant-left", occupancy: "not-current" };
  const ended = { covers: false, reason: "revoked", occupancy: expect.toBeOneOf([null, expect.any(String)]) };
  const changed = {
    // Its passkey is now known to be the one that confirmed.
    "passkey-only": { occupancy: "claimed" },
    ...Object.fromEntries(["deleted", "passkey-gone", "reused-bare"].map((name) => [name, ended])),
    ...Object.fromEntries(
      [
        "reused",
        "reused-own-word",
        "reused-bare-own-word",
        "handed-over-own-word",
        "handed-over-contract",
        "never-confirmed",
        "passkey-handed-over",
      ].map((name) => [name, left]),
    ),
  };
  for (const [name, { mpxn: _, state: __, ...said }] of Object.entries(facts.checks))
    expect.soft(await check(name), name).toMatchObject({ ...said, ...changed[name] });
});

describe.each(Object.entries(opened))("from %s", (version, { facts, world, asker, tools, passkey, ...homes }) => {
  const { signIn, seenIn, check, receiver } = homes;

  test("sessions, a queued mail, an open link and an unspent token-ref all work", async () => {
    expect(await seenIn(facts.sessions.code)).toEqual(since010.settled);
    expect(await seenIn(facts.sessions.passkey)).toEqual(since010["passkey passkey-only"]);
    world.advance(30);
    const { link } = await world.mailTo("queued@example.com", /confirm it's you/);
    for (const url of [link, facts.link]) expect(await world.visit(url).confirm()).toMatchObject({ finished: true });
    expect((await asker.spend(facts.unspent)).status).toBe(201);
  });

  test.each(Object.entries(holdings[version]))("%s finds %j", async (who, names) => {
    expect(await seenIn(await signIn(who))).toEqual(names);
  });

  test.each([
    ["settled", "identified", null],
    ["own-route", "identified", null],
    ["corrected", "identified", null],
    ["passkey-only", "identified", null],
    ["settled-own-word", "none", "unconfirmed"],
    ["displaced", "identified", "occupant-left"],
    ["settled-withdrawn", "identified", "revoked"],
    ["reused", "identified", "occupant-left"],
    ["reused-own-word", "none", "occupant-left"],
    ["reused-bare-own-word", "none", "occupant-left"],
  ])("the consent %s is %s, with the reason %s", async (name, confirmed, reason) => {
    expect(await check(name)).toMatchObject({ "customer-confirmed": confirmed, reason });
  });

  test("a consent that nobody could withdraw has ended, and its holder hears of it", async () => {
    for (const name of ["passkey-gone", "reused-bare"]) expect((await check(name)).reason).toBe("revoked");
    const events = () => receiver.events().filter((event) => Object.values(facts.aks).includes(event.payload.ak));
    await expect.poll(() => events().length).toBe(2);
    events().forEach(world.conforms.event);
    expect(Object.fromEntries(events().map(({ payload }) => [payload.ak, payload.reason]))).toEqual({
      [facts.aks["passkey-gone"]]: "passkey-removed",
      [facts.aks["reused-bare"]]: "passkey-removed",
    });
  });

  test("the last tenant's passkey does not answer for the next, and others' still do", async () => {
    const answering = { reused: false, settled: true, "passkey-only": true };
    const more = { "handed-over": false, readdressed: false, "passkey-handed-over": false, "address-removed": true };
    const shutOut = { "shut-out": false, "person-shut-out": false, adopted: true };
    for (const [name, answers] of Object.entries({
      ...answering,
      ...(version === "0.2.0" && { ...more, ...shutOut }),
    })) {
      const found = await asker.ok("GET", `/v1/identity-records/exists?mpxn=${facts.records[name].mpxn}`);
      expect(found["available-methods"].includes("passkey-assert"), name).toBe(answers);
    }
  });

  test("a verification is in the download of the person whom it was of, and nobody else's", async () => {
    const hasOne = async (who: string) =>
      JSON.stringify(await homes.account.download(await signIn(who))).includes("bank-check");
    expect([await hasOne("settled"), await hasOne("reused.next")]).toEqual([true, false]);
  });

  test("a request is in the account of whoever answered it", async () => {
    const outcomes = async (who: string) =>
      (await homes.account.requestsPage(await signIn(who))).items.map(({ outcome }) => outcome);
    expect([await outcomes("leaving"), await outcomes("reused.next")]).toEqual([["confirmed"], []]);
  });

  test("a date that is still to come has its review", async () => {
    const review = await world
      .ctx()
      .db.models.occupancyReview.findUnique({ where: { mpxn: facts.records.leaving.mpxn } });
    expect(review).not.toBeNull();
  });

  test("nobody can withdraw what is another's", async () => {
    const sessionId = await signIn("reused.next");
    for (const name of ["reused", "reused-own-word", "settled"])
      expect(await homes.account.withdraw(sessionId, facts.aks[name])).toEqual({ problem: "gone" });
  });

  test("a passkey of 0.1.0's still confirms, with one subject", async () => {
    const confirm = () => tools.assert(asker, facts.records["passkey-only"], passkey("passkey-only"));
    const { status, subject } = await confirm();
    expect([status, subject]).toEqual(["confirmed", expect.stringMatching(/^sub_/)]);
    expect((await confirm()).subject).toBe(subject);
  });

  test.each([
    ["own-route", 1],
    // Nobody proved the address that it has now.
    ["corrected", 0],
  ])("when a company puts its own record at the home %s, %i resident is asked", async (name, asked) => {
    const { mpxn } = facts.records[name];
    const email = name === "corrected" ? "corrected.right@example.com" : `${name}@example.com`;
    // The same company's word displaces them, so only being a resident gives them a say.
    const newcomer = await homes.owner.addRecord({ mpxn, moveIn: "2025-01-01" });
    expect((await tools.confirm(asker, newcomer)).occupancy).toBe(asked ? "unsettled" : "claimed");
    expect(await tools.noticesTo(email)).toHaveLength(asked);
  });
});

describe("what only 0.2.0 stored", () => {
  const { facts, world, owner, asker, tools, account, passkey, signIn, check } = opened["0.2.0"];

  test.each(["widened", "voucher", "namer.newcomer", "objector.newcomer", "handed-over.next", "adopted"])(
    "%s keeps their subject",
    async (name) => {
      expect((await tools.confirm(asker, facts.records[name])).subject).toBe(facts.subjects[name]);
    },
  );

  test.each(["records-passkey", "voucher.passkey"])("the passkey %s keeps its subject", async (name) => {
    expect((await tools.assert(asker, facts.records[name], passkey(name))).subject).toBe(facts.subjects[name]);
  });

  test("an address that changed lately is handed over by a later date", async () => {
    const later = { "move-in-date": world.now().toISOString().slice(0, 10) };
    const verification = async () => (await read(owner, facts.records.readdressed))["principal-verification"];
    expect(await verification()).toMatchObject({ outcome: "verified" });
    await owner.ok("PATCH", pathOf(facts.records.readdressed), later);
    expect(await verification()).toBeNull();
  });

  test("the last tenant keeps their requests", async () => {
    const count = async (who: string) => (await account.requestsPage(await signIn(who))).total;
    expect([await count("handed-over"), await count("two-confirmers")]).toEqual([2, 2]);
  });

  test("disputes stand, also against a passkey that has gone", async () => {
    expect(facts.disputes).toHaveLength(2);
    expect((await world.admin("GET", "/v1/admin/disputes")).body.disputes).toEqual(facts.disputes);
  });

  test("namings show to whoever made them", async () => {
    const named = async (who: string) =>
      (await account.overview(await signIn(who))).meters[0].household.namings.map(({ email }) => email).sort();
    expect(await named("namer.newcomer")).toEqual(["namer.lodger@example.com", "namer@example.com"]);
    expect(await named("namer")).toEqual(["namer.newcomer@example.com"]);
    expect(await named("voucher")).toEqual([]);
  });

  test("an open notice takes its answer", async () => {
    await tools.answer(facts.notices.unanswered, "moved-out");
    expect([(await check("unanswered")).reason, (await check("unanswered.newcomer")).covers]).toEqual([
      "revoked",
      true,
    ]);
  });
});

test.each(Object.entries(opened))(
  "from %s, each person can withdraw the consents that they find",
  async (version, homes) => {
    const { facts, account, signIn, check } = homes;
    for (const [who, names] of Object.entries(holdings[version])) {
      const sessionId = await signIn(who);
      for (const name of names.filter((each) => !each.endsWith("contract"))) {
        expect((await account.withdraw(sessionId, facts.aks[name])).problem, name).toBeUndefined();
        expect((await check(name)).reason, name).toBe("revoked");
      }
    }
  },
);
