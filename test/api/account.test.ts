import { randomBytes } from "node:crypto";
import { describe, expect, test } from "vitest";
import { sweep } from "../../src/server/retention.ts";
import { accessBody, newEmail } from "../support/api.ts";
import { SoftPasskey } from "../support/authenticator.ts";
import { ORIGIN, openWorld } from "../support/world.ts";

const world = await openWorld();
const [owner, asker] = [await world.addDataUser(), await world.addDataUser({ "display-name": "Sample Insights" })];
const newBrowser = () => randomBytes(24).toString("hex");

async function askForCode(email: string) {
  const browser = newBrowser();
  await world.run("sendSignInCode", browser, { email }, "en");
  return { browser, code: (await world.mailTo(email, /sign in/)).code };
}

async function byCode(email: string) {
  const { browser, code } = await askForCode(email);
  return (await world.run("signInByCode", browser, code)).sessionId;
}

async function byPasskey(passkey: SoftPasskey, quirks = {}) {
  const browser = newBrowser();
  const { options } = await world.run("beginPasskeySignIn", browser);
  return (await world.run("signInByPasskey", browser, passkey.get(options, quirks))).sessionId;
}

const metersOf = async (sessionId: string) => (await world.run("overview", sessionId))?.meters;
const grant = async (record) => (await asker.spend(await world.confirmed(asker, record))).body["access-token"].key;

describe("signing in", () => {
  test("a known and an unknown address get the same answers, to the end of every budget", async () => {
    const known = (await owner.addRecord()).email;
    const unknown = newEmail();
    const story = async (email: string) => {
      const [browser, answers] = [newBrowser(), [] as unknown[]];
      for (let round = 0; round < 4; round += 1) {
        for (const _ of [1, 2]) answers.push(await world.run("sendSignInCode", browser, { email }, "en"));
        for (let tries = 0; tries < 5; tries += 1) answers.push(await world.run("signInByCode", browser, "000000"));
      }
      return answers;
    };
    const told = await story(unknown);
    expect(await story(known)).toEqual(told);
    for (const problem of ["wrong-code", "too-many-codes", "codes-paused"]) expect(told).toContainEqual({ problem });
    await world.mailTo(known);
    expect(world.inbox.messages.filter(({ to }) => to === unknown)).toEqual([]);
  });

  test("a code is for the browser that asked, and works once", async () => {
    const { browser, code } = await askForCode((await owner.addRecord()).email);
    expect((await world.run("signInByCode", newBrowser(), code)).sessionId).toBeUndefined();
    expect((await world.run("signInByCode", browser, code)).sessionId).toBeDefined();
    world.advance(3);
    expect((await world.run("signInByCode", browser, code)).sessionId).toBeUndefined();
  });

  test("sign-in has a mail budget of its own", async () => {
    const record = await owner.addRecord();
    for (let count = 0; count < 5; count += 1) await askForCode(record.email);
    expect(await world.run("sendSignInCode", newBrowser(), { email: record.email }, "en")).toEqual({
      problem: "too-many-emails",
    });
    expect((await asker.start(record)).url).toContain("token=");
  });

  test("a code opens every record with the address, and a passkey only its own", async () => {
    const home = await owner.addRecord();
    const past = await owner.addRecord({ email: home.email, moveIn: "2010-01-01" });
    await owner.ok("PATCH", `/v1/identity-records/${past.ir}`, { "move-out-date": "2020-01-01" });
    const passkey = await world.enrol(owner, home);
    expect(await metersOf(await byCode(home.email))).toMatchObject([
      { mpxn: home.mpxn, enrolIr: home.ir },
      { mpxn: past.mpxn, isPast: true, enrolIr: null },
    ]);
    expect(await metersOf(await byPasskey(passkey))).toMatchObject([{ mpxn: home.mpxn }]);
    expect(await byPasskey(passkey, { response: { userHandle: null } })).toBeUndefined();
    expect(await world.run("beginAddingPasskey", await byCode(home.email), past.ir, "en")).toEqual({ problem: "gone" });
  });
});

test("a new occupant sees and can touch nothing of an earlier one", async () => {
  const earlier = await owner.addRecord();
  await world.enrol(owner, earlier);
  const ak = await grant(earlier);
  const [{ passkeys }] = await metersOf(await byCode(earlier.email));
  const later = await owner.addRecord({ mpxn: earlier.mpxn, moveIn: "2025-01-01" });
  const sessionId = await byCode(later.email);
  expect(await metersOf(sessionId)).toMatchObject([{ access: [], passkeys: [], requests: [] }]);
  const download = JSON.stringify(await world.run("download", sessionId));
  expect([download.includes(later.email), download.includes(earlier.email), download.includes(ak)]).toEqual([
    true,
    false,
    false,
  ]);
  const id = passkeys[0].credentialId;
  for (const [name, ...rest] of [
    ["withdraw", ak],
    ["remove", id],
    ["rename", id, "Mine"],
    ["beginAddingPasskey", earlier.ir, "en"],
  ]) {
    expect(await world.run(name, sessionId, ...rest)).toEqual({ problem: "gone" });
  }
});

test("consent can be withdrawn after the identity record is erased, and other bases never", async () => {
  const record = await owner.addRecord();
  const ak = await grant(record);
  const contract = (await owner.ok("POST", "/v1/access-records", accessBody({ ir: record.ir, basis: "uk-contract" })))[
    "access-token"
  ].key;
  expect(await world.run("withdraw", await byCode(record.email), contract)).toEqual({ problem: "gone" });
  await owner.ok("DELETE", `/v1/access-records/${contract}`);
  await owner.ok("DELETE", `/v1/identity-records/${record.ir}`);
  expect(await world.run("withdraw", await byCode(record.email), ak)).toEqual({});
  expect((await asker.ok("GET", `/v1/access-records/${ak}`))["access-record"].state).toBe("REVOKED");
});

test("access records follow a change of address", async () => {
  const record = await owner.addRecord();
  const ak = await grant(record);
  const [before, email] = [await byCode(record.email), newEmail()];
  await owner.ok("PATCH", `/v1/identity-records/${record.ir}`, { email });
  expect(await metersOf(before)).toEqual([]);
  expect(await metersOf(await byCode(email))).toMatchObject([{ access: [{ ak, company: "Sample Insights" }] }]);
});

test("someone who lost their phone removes its passkey, which ends its session and spoils its tokens", async () => {
  const record = await owner.addRecord();
  const lost = Object.assign(new SoftPasskey(ORIGIN), { aaguid: "ea9b8d66-4d01-1d21-3ce4-b6b48cb575d4" });
  await world.enrol(owner, record, lost);
  const thief = await byPasskey(lost);
  const { url, tokenRef } = await asker.start(record, "passkey-assert");
  await world.visit(url).use(lost);
  const customer = await byCode(record.email);
  const [{ passkeys }] = await metersOf(customer);
  expect(passkeys).toMatchObject([{ provider: "Google Password Manager", lastUsedAt: expect.any(Date) }]);
  await world.run("remove", customer, passkeys[0].credentialId);
  expect([await metersOf(thief), await byPasskey(lost)]).toEqual([undefined, undefined]);
  expect((await asker.spend(tokenRef)).outcome).toBe("422 VAL002");
});

test("sessions last an hour, and finished requests 90 days", async () => {
  const record = await owner.addRecord();
  await world.confirmed(asker, record);
  const sessionId = await byCode(record.email);
  const { models } = world.ctx().db;
  world.advance(3600);
  expect(await metersOf(sessionId)).toBeUndefined();
  await sweep(world.ctx());
  expect([
    await models.accountSession.count(),
    await models.signIn.count(),
    await models.reidentification.count({ where: { mpxn: record.mpxn } }),
  ]).toEqual([0, 0, 1]);
  world.advance(90 * 86_400);
  await sweep(world.ctx());
  expect([await models.reidentification.count(), await models.budget.count()]).toEqual([0, 0]);
  await expect.poll(() => models.job.count()).toBe(0);
});
