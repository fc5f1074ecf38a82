// What people find in homes that an earlier release stored. test/fixtures/homes says what happened in each.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { SoftPasskey } from "../support/authenticator.ts";
import { householdTools } from "../support/household.ts";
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
  adopted: ["adopted"],
  widened: ["widened"],
  objector: ["objector"],
  "objector.newcomer": ["objector.newcomer"],
};

async function open(version: string) {
  const facts = JSON.parse(readFileSync(`test/fixtures/homes/${version}.json`, "utf8"));
  const world = await openWorld(
    // With no allowed hosts, nothing is sent to the stored webhook's address.
    { SECRET_KEYS: facts.SECRET_KEYS, EMAILS_PER_QUARTER_HOUR: "100", WEBHOOK_ALLOWED_HOSTS: "" },
    { dump: readFileSync(`test/fixtures/homes/${version}.sql`, "utf8"), time: facts.time },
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
  return { facts, world, owner, asker, tools, account, passkey, signIn, seenIn, check };
}

const opened = { "0.1.0": await open("0.1.0"), "0.2.0": await open("0.2.0") };
const holdings = { "0.1.0": since010, "0.2.0": { ...since010, ...since020 } };

describe.each(Object.entries(opened))("from %s", (version, { facts, world, asker, tools, passkey, ...homes }) => {
  const { signIn, seenIn, check } = homes;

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
  ])("the consent %s is %s, with the reason %s", async (name, confirmed, reason) => {
    expect(await check(name)).toMatchObject({ "customer-confirmed": confirmed, reason });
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
  const { facts, world, asker, tools, account, passkey, signIn, check } = opened["0.2.0"];

  test("each check says what it said", async () => {
    const names = Object.keys(since020).flatMap((who) => since020[who]);
    const others = ["namer", "namer.newcomer", "unanswered", "unanswered.newcomer", "voucher", "voucher.passkey"];
    for (const name of [...names, ...others, "readdressed", "handed-over", "handed-over.next", "passkey-objector"]) {
      const { mpxn: _, state: __, ...said } = facts.checks[name];
      expect(await check(name), name).toMatchObject(name === "passkey-handed-over" ? {} : said);
    }
  });

  test.each(["widened", "voucher", "namer.newcomer", "objector.newcomer", "handed-over.next"])(
    "%s keeps their subject",
    async (name) => {
      expect((await tools.confirm(asker, facts.records[name])).subject).toBe(facts.subjects[name]);
    },
  );

  test.each(["records-passkey", "voucher.passkey"])("the passkey %s keeps its subject", async (name) => {
    expect((await tools.assert(asker, facts.records[name], passkey(name))).subject).toBe(facts.subjects[name]);
  });

  test("a passkey that was shut out stays shut out", async () => {
    for (const name of ["shut-out", "person-shut-out"]) {
      const { "available-methods": methods } = await asker.ok(
        "GET",
        `/v1/identity-records/exists?mpxn=${facts.records[name].mpxn}`,
      );
      expect(methods).not.toContain("passkey-assert");
    }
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

test.each(Object.entries(opened))("from %s, each person can withdraw what they find", async (version, homes) => {
  const { facts, account, signIn, check } = homes;
  for (const [who, names] of Object.entries(holdings[version])) {
    const sessionId = await signIn(who);
    for (const name of names) {
      expect((await account.withdraw(sessionId, facts.aks[name])).problem, name).toBeUndefined();
      expect((await check(name)).reason, name).toBe("revoked");
    }
  }
});
