// What the account holds.
import { expect, test } from "vitest";
import { service } from "../../src/server/service.ts";
import { accountTools } from "../support/account.ts";
import { accessBody, newEmail, newMeter, recordBody, verification } from "../support/api.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld({ REQUESTS_PER_MINUTE: "100000" });
const [owner, asker] = [await world.addDataUser(), await world.addDataUser({ "display-name": "Sample Insights" })];
const { account } = world.service;
const { byCode, overview, metersOf, aksOf, grant, register } = accountTools(world, owner, asker);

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
