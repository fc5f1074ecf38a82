// What can change between asking for a letter and entering its code, and afterwards.
import { expect, test } from "vitest";
import { meterKeyOf } from "../../src/account/meter-names.ts";
import { sweepPeople } from "../../src/chores/people.ts";
import { putMeterPoints } from "../../src/directory/store.ts";
import { takePrintRun } from "../../src/letters/print-runs.ts";
import { lettersOfRun } from "../../src/letters/store.ts";
import { describeMeter } from "../../src/occupancy/index.ts";
import { moveToAddress } from "../../src/operations/address.ts";
import { addSeconds, DAY, londonDate, newId } from "../../src/platform/index.ts";
import { newEmail } from "../support/api.ts";
import { consentTools, terms } from "../support/consents.ts";
import { read } from "../support/household.ts";
import { listHome } from "../support/letters.ts";
import { provingTools } from "../support/proving.ts";
import { unlimited } from "../support/whose.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld(unlimited);
const { ctx } = world;
const { account } = world.service;
const [company, dcc] = [await world.addDataUser(), await world.addDataUser({ role: "dcc" })];
const { landing, askByAddress, askByMeter, print, prove, signedIn, wait, person } = provingTools(world, [company, dcc]);
const { check, agreed } = consentTools(world);

const today = (days = 0) => londonDate(addSeconds(world.now(), days * DAY));
const list = (mpxn: string, address, uprn?: string) =>
  putMeterPoints(ctx(), "operator", [{ mpxn, address, uprn, supplier: null }]);
const proofAt = async (mpxn: string) =>
  (await describeMeter(ctx(), mpxn)).records.find(({ duid }) => duid === "letter");
const metersOf = async ({ sessionId }) => (await account.overview(sessionId)).meters.map(({ mpxn }) => mpxn);

test("a letter that went to the wrong door proves nothing once its UPRN has the right one", async () => {
  const { mpxns, address } = await listHome(ctx());
  await list(mpxns[0], address, "41");
  const visitor = await signedIn();
  const { homes } = await account.findHomes(await account.askerOf(visitor), address.postcode);
  const home = { ...homes.find((each) => each.address.addressLine1 === address.addressLine1), mpxns };
  await askByAddress(visitor, home);
  const code = await print(home);
  await list(mpxns[0], { ...address, addressLine1: "Next Door" }, "41");
  expect(await account.enterLetterCode(visitor, code)).toEqual({ problem: "letter-moved" });
  expect(await metersOf(visitor)).toEqual([]);

  const added = "1000000000000";
  await list(mpxns[0], address, "41");
  await list(added, { ...address, addressLine2: "Another spelling" }, "41");
  expect(await account.enterLetterCode(visitor, code)).toEqual({});
  expect((await metersOf(visitor)).sort()).toEqual([added, ...mpxns].sort());
});

test("when crossed meters are put right, a letter follows the address that was picked, or else the meter", async () => {
  const homes = [await listHome(ctx()), await listHome(ctx()), await listHome(ctx()), await listHome(ctx())];
  const [picker, holder] = [await signedIn(), await company.addRecord({ mpxn: homes[2].mpxns[0] })];
  await askByAddress(picker, homes[0]);
  await askByMeter(await signedIn(holder.email), meterKeyOf(ctx(), holder.mpxn));
  for (const [index, { mpxns }] of homes.entries()) await list(mpxns[0], homes[index ^ 1].address);
  const letters = await lettersOfRun(ctx(), (await takePrintRun(ctx())).printRunId);
  const to = ({ address }) => letters.find(({ home }) => home.address.addressLine1 === address.addressLine1);
  expect(homes.map((home) => Boolean(to(home)))).toEqual([true, false, false, true]);
  expect(await account.enterLetterCode(picker, to(homes[0]).code)).toEqual({});
  expect(await metersOf(picker)).toEqual(homes[1].mpxns);
});

test("a person looks up 50 postcodes a day, and those again as often as they like", async () => {
  const [asker, other] = [await account.askerOf(await signedIn()), await account.askerOf(await signedIn())];
  for (let n = 1; n <= 50; n++) expect(await account.findHomes(asker, `ZY${n} 1ZZ`)).toMatchObject({ homes: [] });
  for (const _ of [1, 2]) expect(await account.findHomes(asker, "ZZ1 1ZZ")).toEqual({ problem: "too-many-postcodes" });
  expect(await account.findHomes(asker, "zy11zz")).toMatchObject({ postcode: "ZY1 1ZZ" });
  expect(await account.findHomes(other, "nowhere")).toEqual({ problem: "postcode-format" });
  await wait(DAY);
  expect(await account.findHomes(asker, "ZZ1 1ZZ")).toMatchObject({ postcode: "ZZ1 1ZZ" });
});

test("anyone may ask at a home, but one letter proves it for 20 people, and the next for the rest", async () => {
  const [home, emails] = [await listHome(ctx()), Array.from({ length: 22 }, newEmail)];
  const visitors = [];
  for (const email of emails) visitors.push((await landing(company, email)).visitor);
  for (const visitor of visitors) expect(await askByAddress(visitor, home)).toEqual({});
  const code = await print(home);
  for (const visitor of visitors.slice(0, 19)) expect(await account.enterLetterCode(visitor, code)).toEqual(visitor);
  const last = await Promise.all(visitors.slice(19).map((visitor) => account.enterLetterCode(visitor, code)));
  expect(last.map(({ problem }) => problem).sort()).toEqual(["letter-full", "letter-full", undefined]);
  const left = visitors[19 + last.findIndex(({ problem }) => problem)];
  await wait(5 * DAY);
  await askByAddress(left, home);
  expect(await account.enterLetterCode(left, await print(home))).toEqual(left);
}, 120_000);

test("signing out everywhere ends a request that a lost phone had kept open, and the letter still works", async () => {
  const [home, { email, visitor, status }] = [await listHome(ctx()), await landing(company)];
  await askByAddress(visitor, home);
  await account.signOutEverywhere((await signedIn(email)).sessionId);
  expect(await status()).toMatchObject({ status: "expired", reason: "cancelled", mpxn: null });
  expect(await account.askerOf(visitor)).toBeUndefined();
  expect(await account.enterLetterCode(await signedIn(email), await print(home))).toEqual({ hasMissedRequest: true });
});

test("a letter follows a change of address, and says that its request did not", async () => {
  const [home, { email, visitor }, next] = [await listHome(ctx()), await landing(company), newEmail()];
  await askByAddress(visitor, home);
  const code = await print(home);
  await signedIn(next);
  await moveToAddress(ctx(), await person(email), next);
  expect(await account.enterLetterCode(visitor, code)).toEqual({ problem: "signed-out" });
  expect(await account.enterLetterCode(await signedIn(next), code)).toEqual({ hasMissedRequest: true });
});

test("a request that was agreed for another home was not missed", async () => {
  const [home, { email }] = [await listHome(ctx()), await company.addRecord()];
  const { visitor, agree } = await landing(company, email);
  await askByAddress(visitor, home);
  await agree();
  expect(await account.enterLetterCode(await signedIn(email), await print(home))).toEqual({});
});

test("a campaign's link waits for a letter, and one whose reminder was answered was not missed", async () => {
  const [home, other, campaign] = [await listHome(ctx()), await listHome(ctx()), { campaign: "spring" }];
  const { email, visitor, status } = await landing(company, newEmail(), campaign);
  await askByAddress(visitor, home);
  await askByAddress(visitor, other);
  const letters = await lettersOfRun(ctx(), (await takePrintRun(ctx())).printRunId);
  const codeFor = ({ key }) => letters.find((letter) => letter.home.key === key).code;
  await wait(8 * DAY);
  const [reminder, session] = [await landing(company, email, campaign), await signedIn(email)];
  expect(await account.enterLetterCode(session, codeFor(home))).toEqual(visitor);
  await reminder.agree();
  expect((await status()).reason).toBe("superseded");
  expect(await account.enterLetterCode(session, codeFor(other))).toEqual({});
});

test("whoever moves out and back reads nothing from the time of the tenant between", async () => {
  const [[mpxn], email] = [(await listHome(ctx())).mpxns, newEmail()];
  await prove(email, mpxn, "2015-01-01");
  await wait(10 * DAY);
  await prove(newEmail(), mpxn, today());
  await wait(20 * DAY);
  await prove(email, mpxn, "2015-01-01");
  const printedOn = today();
  await wait(14 * DAY);
  const { ak } = await agreed(company, { mpxn, email }, { "expected-email": email });
  expect(await check(company, ak, mpxn)).toMatchObject({ covers: true, "data-from": printedOn });
});

async function sweepAfter(...days: number[]) {
  for (const each of days) {
    await wait(each * DAY);
    await sweepPeople(ctx());
  }
}

const endings = {
  "moving out": ({ mpxn, sessionId }) => account.reportMoveOut(sessionId, meterKeyOf(ctx(), mpxn)),
  "a tenancy change": ({ mpxn }) =>
    dcc.ok("POST", "/v1/cot-events", { mpxn, "effective-date": today(), "source-reference": newId("tid") }),
  "a void": async ({ mpxn }) =>
    world.admin("POST", "/v1/admin/voids", { ir: (await proofAt(mpxn)).ir, reason: "A stolen letter" }),
  "a later occupant": ({ mpxn }) => company.addRecord({ mpxn, moveIn: today(1) }),
};

test("a proof that is over is erased within 60 days, with its person, and goes on displacing", async () => {
  const cases = [];
  for (const end of [undefined, ...Object.values(endings)]) {
    const [[mpxn], email] = [(await listHome(ctx())).mpxns, newEmail()];
    const earlier = await company.addRecord({ mpxn, moveIn: "2010-01-01" });
    await prove(email, mpxn);
    cases.push({ end, mpxn, email, earlier, personId: await person(email) });
  }
  await sweepAfter(15);
  for (const each of cases) await each.end?.({ ...each, ...(await signedIn(each.email)) });
  const kept = async () => Promise.all(cases.map(async ({ email, personId }) => (await person(email)) === personId));
  await sweepAfter(30, 29);
  expect(await kept()).toEqual([true, true, true, true, true]);
  await sweepAfter(1);
  expect(await kept()).toEqual([true, false, false, false, false]);
  expect(await proofAt(cases[1].mpxn)).toMatchObject({ email: null });
  expect((await read(company, cases[1].earlier)).standing).toBe("displaced");
});

test("a proof that is current again starts its time afresh, and active access keeps one that is over", async () => {
  const [[mpxn], email] = [(await listHome(ctx())).mpxns, newEmail()];
  await prove(email, mpxn);
  const mistaken = await company.addRecord({ mpxn, moveIn: today(1) });
  await sweepAfter(30);
  await company.ok("DELETE", `/v1/identity-records/${mistaken.ir}?reason=created-in-error`);
  const expiry = addSeconds(world.now(), 100 * DAY).toISOString();
  await agreed(company, { mpxn, email }, { "access-record": terms({ expiry }) });
  await sweepAfter(30);
  expect((await ctx().db.models.homeProof.findUnique({ where: { ir: (await proofAt(mpxn)).ir } })).overAt).toBeNull();
  await company.addRecord({ mpxn, moveIn: today() });
  await sweepAfter(30, 30);
  expect((await proofAt(mpxn)).email).not.toBeNull();
  await sweepAfter(30);
  expect((await proofAt(mpxn)).email).toBeNull();
});
