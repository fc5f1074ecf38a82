// The ways into the account, and how long a session lasts.
import { describe, expect, test } from "vitest";
import { MOST_SIGN_INS, MOST_WAITING_AT_LIMIT } from "../../src/account/address-codes.ts";
import { sql } from "../../src/platform/database.ts";
import { sha256 } from "../../src/platform/ids.ts";
import { sweep } from "../../src/server/retention.ts";
import { service } from "../../src/server/service.ts";
import { accountTools, newBrowser } from "../support/account.ts";
import { newEmail } from "../support/api.ts";
import { SoftPasskey } from "../support/authenticator.ts";
import { ORIGIN, openWorld } from "../support/world.ts";

const world = await openWorld({ REQUESTS_PER_MINUTE: "100000" });
const [owner, asker] = [await world.addDataUser(), await world.addDataUser({ "display-name": "Sample Insights" })];
const { models } = world.ctx().db;
const { account } = world.service;
const {
  ask,
  nextCode,
  askForCode,
  byCode,
  tryPasskey,
  byPasskey,
  overview,
  metersOf,
  aksOf,
  grant,
  register,
  firstEnrolment,
} = accountTools(world, owner, asker);
const challenges = (purpose?: string) => models.challenge.count({ where: { purpose } });
const otherThan = (code: string) => (code === "000000" ? "000001" : "000000");

describe("signing in", () => {
  test("a known and an unknown address get the same answers, to the end of every budget", async () => {
    const known = (await owner.addRecord()).email;
    const unknown = newEmail();
    const story = async (email: string) => {
      const [browser, answers] = [newBrowser(), [] as unknown[]];
      for (let round = 0; round < 4; round += 1) {
        for (const _ of [1, 2, 3]) answers.push(await ask(browser, email), (await account.awaitedCode(browser))?.sent);
        for (let tries = 0; tries < 5; tries += 1) answers.push(await account.signInByCode(browser, "000000"));
      }
      return answers;
    };
    const told = await story(unknown);
    expect(await story(known)).toEqual(told);
    for (const problem of ["wrong-code", "one-more-try", "too-many-codes", "too-many-emails", "codes-paused"])
      expect(told).toContainEqual({ problem });
    await world.mailTo(known);
    expect(world.inbox.messages.filter(({ to }) => to === unknown)).toEqual([]);
  });

  test("a code is for the browser that asked, and works once", async () => {
    const { email } = await owner.addRecord();
    const [{ browser, code }, other] = [await askForCode(email), await askForCode(email)];
    for (const stranger of [newBrowser(), other.browser])
      expect((await account.signInByCode(stranger, code)).sessionId).toBeUndefined();
    expect((await account.signInByCode(browser, code)).sessionId).toBeDefined();
    await ask(browser, email);
    world.advance(3);
    expect((await account.signInByCode(browser, code)).sessionId).toBeUndefined();
  });

  test("a double tap sends one mail, uses one try and opens one session", async () => {
    const [{ email }, browser] = [await owner.addRecord(), newBrowser()];
    const twice = (act: () => Promise<object>) => Promise.all([act(), act()]);
    await twice(() => ask(browser, email, "first page"));
    await twice(() => ask(browser, undefined, "second page"));
    const code = await nextCode(email);
    await twice(() => account.signInByCode(browser, otherThan(code), "third page"));
    const row = await models.challenge.findUniqueOrThrow({ where: { id: sha256(browser) } });
    expect([row.wrongTries, (row.codes as []).length]).toEqual([1, 2]);
    const [first, second] = await twice(() => account.signInByCode(browser, code, "fourth page"));
    expect([first, second]).toEqual([{ sessionId: expect.any(String) }, first]);
  });

  test("either of two codes works, even after a passkey prompt is dismissed", async () => {
    for (const which of [0, 1]) {
      const { email } = await owner.addRecord();
      const first = await askForCode(email);
      const codes = [first.code, (await askForCode(email, first.browser)).code];
      await account.beginPasskeySignIn(first.browser);
      expect(await account.awaitedCode(first.browser)).toEqual({ email, sent: "several" });
      expect((await account.signInByCode(first.browser, codes[which])).sessionId).toBeDefined();
    }
  });

  test("strangers who use up my mail budget do not lock me out, or stop a company's link", async () => {
    const record = await owner.addRecord();
    let code = "";
    for (let count = 0; count < 5; count += 1) {
      const stranger = await askForCode(record.email);
      await ask(stranger.browser, newEmail());
      code = stranger.code;
    }
    const [mine, later] = [newBrowser(), newBrowser()];
    expect(await ask(mine, record.email)).toEqual({ problem: "too-many-emails" });
    expect(await account.awaitedCode(mine)).toEqual({ email: record.email, sent: "none" });
    expect(await metersOf((await account.signInByCode(mine, code)).sessionId)).toMatchObject([{ mpxn: record.mpxn }]);
    world.advance(3);
    await ask(later, record.email);
    expect(await account.signInByCode(later, code)).toEqual({ problem: "code-too-old" });
    expect((await asker.start(record)).url).toContain("token=");
  });

  test("posts with fresh cookies leave a bounded number of rows, and none unless the address is good", async () => {
    const rows = async () => [
      await challenges("sign-in"),
      await challenges("address-codes"),
      await models.budget.count(),
      await challenges(),
    ];
    const before = await rows();
    for (const bad of ["", "sample@example", "a@123.456"])
      expect(await ask(newBrowser(), bad)).toEqual({ problem: "email-format" });
    await ask(newBrowser());
    await account.signInByCode(newBrowser(), "123456");
    await tryPasskey(new SoftPasskey(ORIGIN));
    await service.staff.signIn(world.ctx(), new SoftPasskey(ORIGIN).get(await service.staff.beginSignIn(world.ctx())));
    expect(await rows()).toEqual(before);

    const email = newEmail();
    for (let count = 0; count < 30; count += 1) await ask(newBrowser(), email);
    expect((await challenges("sign-in")) - before[0]).toBe(5 + MOST_WAITING_AT_LIMIT);

    await world.ctx().db.rows(sql`
      INSERT INTO challenges (id, purpose, expires_at) SELECT purpose || n, purpose, ${world.now()}::timestamptz
      FROM generate_series(1, ${MOST_SIGN_INS}::int) n, unnest(ARRAY['sign-in', 'address-codes']) purpose`);
    await ask(newBrowser(), newEmail());
    expect((await rows()).slice(0, 2)).toEqual([MOST_SIGN_INS, MOST_SIGN_INS]);
    await models.challenge.deleteMany();
  });

  test.each([
    ["customer@example.com", " Customer@example.com\u200b"],
    ["b.o'sample@example.com", "b.o’sample@example.com"],
    ["g@xn--mn-8ja.example", "g@môn.example"],
    ["h@môn.example", "h@xn--mn-8ja.example"],
  ])("a record of %s opens to %s", async (email, typed) => {
    const [{ mpxn }, browser] = [await owner.addRecord({ email }), newBrowser()];
    await ask(browser, typed);
    const mail = () => world.inbox.messages.find(({ to }) => to.startsWith(email.replace(/@.*/, "@")));
    await expect.poll(mail, { timeout: 10_000 }).toBeDefined();
    const { sessionId } = await account.signInByCode(browser, /\d{6}/.exec(mail()?.text ?? "")?.[0]);
    expect(await metersOf(sessionId)).toMatchObject([{ mpxn, standing: null }]);
  });

  test("a challenge works once, in its own browser, for a quarter of an hour", async () => {
    const [passkey, browser] = [await world.enrol(owner, await owner.addRecord()), newBrowser()];
    const answer = async () => passkey.get((await account.beginPasskeySignIn(browser)).options);
    const [first, second] = [await answer(), await answer()];
    const refused = { problem: "passkey-refused" };
    expect(await account.signInByPasskey(newBrowser(), first)).toEqual(refused);
    expect((await account.signInByPasskey(browser, first)).sessionId).toBeDefined();
    for (const bad of [first, "nonsense", passkey.get({ challenge: "connection error" })])
      expect(await account.signInByPasskey(browser, bad)).toEqual(refused);
    world.advance(900);
    expect(await account.signInByPasskey(browser, second)).toEqual(refused);
  });
});

describe("passkeys", () => {
  test("a code and a person's passkey open the same account, with every record that has the address", async () => {
    const home = await owner.addRecord();
    const past = await owner.addRecord({ email: home.email, moveIn: "2010-01-01" });
    await owner.ok("PATCH", `/v1/identity-records/${past.ir}`, { "move-out-date": "2020-01-01" });
    const passkey = await world.enrol(owner, home);
    await grant(home);
    const [mine, same] = [await byPasskey(passkey), await byCode(home.email)];
    expect(await metersOf(mine)).toMatchObject([
      { mpxn: home.mpxn, standing: null, active: 1 },
      { mpxn: past.mpxn, standing: "past" },
    ]);
    expect(await overview(mine)).toEqual({
      ...(await overview(same)),
      passkeys: [expect.objectContaining({ company: null })],
    });
    expect(await byPasskey(passkey, { response: { userHandle: null } })).toBeUndefined();
  });

  test("no passkey is added where every record has ended", async () => {
    const past = await owner.addRecord();
    await owner.ok("PATCH", `/v1/identity-records/${past.ir}`, { "move-out-date": "2022-01-01" });
    expect(await account.beginAddingPasskey(await byCode(past.email), "en")).toEqual({ problem: "gone" });
  });

  test("a record's passkey opens only its own, until the mailed code makes it the person's", async () => {
    const { record, passkey } = await firstEnrolment();
    const elsewhere = await owner.addRecord({ email: record.email });
    const { url, tokenRef } = await owner.start(record, "passkey-assert", { own: true });
    await world.visit(url).use(passkey);
    const own = (await owner.spend(tokenRef)).body["access-token"].key;
    const [unconfirmed, rivals] = [await register(record.ir), await grant(record)];
    const [session, person] = [await byPasskey(passkey), await byCode(record.email)];
    expect((await overview(person)).passkeys).toMatchObject([{ company: "Sample Energy" }]);
    expect(await aksOf(session)).toEqual([own]);
    const seen = JSON.stringify([await overview(session), await account.download(session)]);
    for (const hidden of [record.email, elsewhere.mpxn, rivals, "Sample Insights"]) expect(seen).not.toContain(hidden);
    const [{ key }] = await metersOf(session);
    for (const outcome of [
      await account.withdraw(session, rivals),
      await account.reportMoveOut(session, key),
      await account.reportHousemate(session, key, newEmail()),
    ])
      expect(outcome).toEqual({ problem: "gone" });

    await account.sendClaimCode(session, "en");
    const { code, text } = await world.mailTo(record.email, /passkey your own/);
    expect(text).toContain("makes that passkey yours");
    expect(await account.claimPasskey(session, otherThan(code))).toEqual({ problem: "wrong-code" });
    for (const _ of [1, 2]) expect(await account.claimPasskey(session, code)).toEqual({});
    expect((await aksOf(await byPasskey(passkey))).sort()).toEqual([own, unconfirmed, rivals].sort());
    expect((await overview(person)).passkeys).toMatchObject([{ company: null }]);
  });

  test("a code for a record's own address cannot claim its passkey once the address has changed", async () => {
    const { record, passkey } = await firstEnrolment();
    const [session, victim] = [await byPasskey(passkey), await owner.addRecord()];
    await account.sendClaimCode(session, "en");
    const { code } = await world.mailTo(record.email, /passkey your own/);
    await owner.ok("PATCH", `/v1/identity-records/${record.ir}`, { email: victim.email });
    await account.claimPasskey(session, code);
    expect((await overview(session)).email).not.toBe(victim.email);
  });

  test("someone who lost their phone removes its passkey, which ends its sessions and spoils its tokens", async () => {
    const record = await owner.addRecord();
    const lost = Object.assign(new SoftPasskey(ORIGIN), { aaguid: "ea9b8d66-4d01-1d21-3ce4-b6b48cb575d4" });
    await world.enrol(owner, record, lost);
    const thief = [await byPasskey(lost), await byCode(record.email)];
    const { url, tokenRef } = await asker.start(record, "passkey-assert");
    await world.visit(url).use(lost);
    const customer = await byCode(record.email);
    const { passkeys } = await overview(customer);
    expect(passkeys).toMatchObject([{ provider: "Google Password Manager", lastUsedAt: expect.any(Date) }]);
    expect(await Promise.all([1, 2].map(() => account.remove(customer, passkeys[0].credentialId, "its page")))).toEqual(
      [{}, {}],
    );
    expect(await Promise.all(thief.map(metersOf))).toEqual([undefined, undefined]);
    expect(await tryPasskey(lost)).toEqual({ problem: "passkey-unknown" });
    expect((await overview(customer)).passkeys).toEqual([]);
    expect((await asker.spend(tokenRef)).outcome).toBe("422 VAL002");
  });

  test("a person who removes the passkey that they signed in with stays signed in", async () => {
    const session = await byPasskey(await world.enrol(owner, await owner.addRecord()));
    await account.remove(session, (await overview(session)).passkeys[0].credentialId);
    expect((await overview(session)).passkeys).toEqual([]);
  });

  test("signing out everywhere ends the sessions of a person and of the passkeys that they could remove, and no others", async () => {
    const { record, passkey } = await firstEnrolment();
    const own = await world.enrol(owner, record);
    const sessions = [await byCode(record.email), await byCode(record.email), await byPasskey(own)];
    const [records, neighbour] = [await byPasskey(passkey), await byCode((await owner.addRecord()).email)];
    const madeBefore = await firstEnrolment({ email: null });
    await owner.ok("PATCH", `/v1/identity-records/${madeBefore.record.ir}`, { email: record.email });
    const unremovable = await byPasskey(madeBefore.passkey);
    for (const _ of [1, 2]) expect(await account.signOutEverywhere(sessions[0], "one page")).toEqual({});
    expect(await account.signOutEverywhere(sessions[1], "another page")).toEqual({ problem: "signed-out" });
    expect((await Promise.all([...sessions, records, unremovable, neighbour].map(metersOf))).map(Boolean)).toEqual([
      false,
      false,
      false,
      false,
      true,
      true,
    ]);
  });
});

test("sessions last an hour, and finished requests 90 days", async () => {
  const record = await owner.addRecord();
  await world.confirmed(asker, record);
  const sessionId = await byCode(record.email);
  world.advance(3600);
  expect(await metersOf(sessionId)).toBeUndefined();
  await sweep(world.ctx());
  expect([
    await models.session.count(),
    await challenges("sign-in"),
    await challenges("address-codes"),
    await models.reidentification.count({ where: { mpxn: record.mpxn } }),
  ]).toEqual([0, 0, 0, 1]);
  world.advance(90 * 86_400);
  await sweep(world.ctx());
  expect([await models.reidentification.count(), await models.budget.count()]).toEqual([0, 0]);
  await expect.poll(() => models.job.count()).toBe(0);
});
