import { describe, expect, test } from "vitest";
import { MOST_SIGN_INS, MOST_WAITING_AT_LIMIT } from "../../src/account/address-codes.ts";
import { sql } from "../../src/platform/database.ts";
import { sha256 } from "../../src/platform/ids.ts";
import { sweep } from "../../src/server/retention.ts";
import { service } from "../../src/server/service.ts";
import { accountTools, newBrowser } from "../support/account.ts";
import { accessBody, newEmail, newMeter, recordBody, verification } from "../support/api.ts";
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

describe("what the account holds", () => {
  test("a new occupant sees and can touch nothing of an earlier one", async () => {
    const earlier = await owner.addRecord();
    await world.enrol(owner, earlier);
    const ak = await grant(earlier);
    const { passkeys } = await overview(await byCode(earlier.email));
    const later = await owner.addRecord({ mpxn: earlier.mpxn, moveIn: "2025-01-01" });
    const sessionId = await byCode(later.email);
    expect(await overview(sessionId)).toMatchObject({ meters: [{ access: [] }], passkeys: [], requests: { total: 0 } });
    const download = JSON.stringify(await account.download(sessionId));
    expect([later.email, earlier.email, ak].map((text) => download.includes(text))).toEqual([true, false, false]);
    const id = passkeys[0].credentialId;
    for (const outcome of [
      await account.withdraw(sessionId, ak),
      await account.remove(sessionId, id),
      await account.rename(sessionId, id, "Mine"),
    ])
      expect(outcome).toEqual({ problem: "gone" });
  });

  test("consent can be withdrawn after the identity record is erased, and other bases never", async () => {
    const record = await owner.addRecord();
    const [ak, contract] = [await grant(record), await register(record.ir, { basis: "uk-contract" })];
    expect(await account.withdraw(await byCode(record.email), contract)).toEqual({ problem: "gone" });
    await owner.ok("DELETE", `/v1/access-records/${contract}`);
    await owner.ok("DELETE", `/v1/identity-records/${record.ir}`);
    expect(await account.withdraw(await byCode(record.email), ak)).toEqual({ told: false });
    expect((await asker.ok("GET", `/v1/access-records/${ak}`))["access-record"].state).toBe("REVOKED");
  });

  test("consents and requests stay with the person when the record's address changes", async () => {
    const record = await owner.addRecord();
    const [ak, own] = [await grant(record), await register(record.ir)];
    await asker.start(record);
    world.advance(1);
    const [before, email] = [await byCode(record.email), newEmail()];
    await owner.ok("PATCH", `/v1/identity-records/${record.ir}`, { email });
    await owner.start({ ...record, email });
    const after = await byCode(email);
    const companies = async (session: string) => (await overview(session)).requests.items.map(({ company }) => company);
    expect((await aksOf(before)).sort()).toEqual([ak, own].sort());
    expect(await companies(before)).toEqual(["Sample Insights", "Sample Insights"]);
    expect([await aksOf(after), await companies(after)]).toEqual([[], ["Sample Energy"]]);
  });

  test("someone who never answered still sees a request after their address is removed", async () => {
    const record = await owner.addRecord();
    await asker.start(record);
    world.advance(1);
    await owner.ok("PATCH", `/v1/identity-records/${record.ir}`, { email: null });
    expect((await overview(await byCode(record.email))).requests.items).toMatchObject([{ company: "Sample Insights" }]);
  });

  test("nothing shows that a verification failed", async () => {
    const record = await owner.addRecord();
    const ak = await grant(record);
    const failed = { ...verification("failed"), detail: "suspected fraud" };
    await owner.ok("PATCH", `/v1/identity-records/${record.ir}`, { "principal-verification": failed });
    const session = await byCode(record.email);
    expect(await metersOf(session)).toMatchObject([
      { standing: null, access: [{ ak }], household: { isDisplaced: false } },
    ]);
    expect(JSON.stringify(await account.download(session))).not.toMatch(/failed|fraud|bank-check|"ended"/);
  });

  test("the download has each consent's full terms, and what a company holds", async () => {
    const record = await owner.addRecord({
      "principal-verification": verification("verified"),
      "customer-reference": "C-7",
    });
    await grant(record);
    const [meter] = (await account.download(await byCode(record.email))).meters;
    const { processing, notice } = accessBody({});
    expect(meter).toMatchObject({
      "identity-records": [{ "customer-reference": "C-7", "principal-verification": verification("verified") }],
      "access-records": [{ "access-record": { processing, notice }, "customer-confirmed": "identified" }],
      reidentifications: [{ outcome: "confirmed", subject: expect.stringMatching(/^sub_/) }],
      "lived-here": [{ "move-in-date": "2021-06-01" }],
    });
  });

  test("1,000 meters, and 50 requests and 25 access records at one, are reached in a fixed number of queries", async () => {
    const home = await owner.addRecord({ moveIn: "2024-01-01" });
    const session = await byCode(home.email);
    async function queriesFor(page: number) {
      let count = 0;
      const ctx = world.ctx();
      const counted = <T extends object>(target: T): T =>
        new Proxy(target, {
          get(object, name) {
            const value = object[name];
            if (typeof value === "function") count += 1;
            return typeof value === "function" ? value.bind(object) : counted(value);
          },
        });
      await service.account.overview({ ...ctx, db: counted(ctx.db) }, session, page);
      return count;
    }
    const forOne = await queriesFor(1);

    for (let count = 0; count < 25; count += 1) await register(home.ir);
    for (let count = 0; count < 50; count += 1) await asker.start(home, "passkey-register");
    for (let batch = 0; batch < 10; batch += 1) {
      const records = Array.from({ length: batch ? 100 : 99 }, () =>
        recordBody(newMeter(), "2021-06-01", { email: home.email }),
      );
      await owner.ok("POST", "/v1/identity-records/batch", { "identity-records": records });
    }
    expect(forOne).toBeGreaterThan(5);
    expect([await queriesFor(1), await queriesFor(100)]).toEqual([forOne, forOne]);

    const pages = await Promise.all([1, 2, 99, 100].map((page) => overview(session, page)));
    expect(pages.map(({ page, pages }) => `${page}/${pages}`)).toEqual(["1/100", "2/100", "99/100", "100/100"]);
    expect(new Set(pages.flatMap(({ meters }) => meters.map(({ mpxn }) => mpxn))).size).toBe(40);
    const sizes = async (read: (page: number) => Promise<unknown[]>) =>
      (await Promise.all([1, 2, 3].map(read))).map(({ length }) => length);
    expect(await sizes(async (page) => (await account.requestsPage(session, page)).items)).toEqual([20, 20, 10]);
    expect(
      await sizes(async (page) => (await account.meterPage(session, pages[0].meters[0].key, page)).meter.access),
    ).toEqual([20, 5, 5]);
    expect((await account.download(session)).meters).toHaveLength(1000);
  }, 60_000);
});

test("an earlier occupant's account is the same whether or not they guess the newcomer's address", async () => {
  const seenAfter = async (guess: (newcomer: string) => string) => {
    const earlier = await owner.addRecord();
    await world.confirmed(owner, earlier);
    const later = await asker.addRecord({ mpxn: earlier.mpxn, moveIn: "2025-01-01" });
    await world.confirmed(asker, later);
    const token = /notice=(\w+)/.exec((await world.mailTo(earlier.email, /one question/)).text)?.[1];
    const typed = guess(later.email);
    await world.service.operations.answerNotice(token, { answer: "housemate", email: typed });
    const session = await byCode(earlier.email);
    return JSON.stringify([
      await world.service.occupancy.viewNotice(token),
      await overview(session),
      await account.download(session),
    ])
      .replaceAll(typed, "typed")
      .replaceAll(earlier.email, "own")
      .replace(/"(key|namingId|subject)":"[^"]*"|\d+/g, "");
  };
  expect(await seenAfter((newcomer) => newcomer)).toBe(await seenAfter(() => newEmail()));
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
