import { randomInt } from "node:crypto";
import { decodeJwt } from "jose";
import { expect, test } from "vitest";
import { tellOfPauses } from "../../src/chores/pauses.ts";
import { sweepPeople } from "../../src/chores/people.ts";
import { putMeterPoints } from "../../src/directory/store.ts";
import { describeMeter } from "../../src/occupancy/index.ts";
import { moveToAddress } from "../../src/operations/address.ts";
import { reviewPeople } from "../../src/people/store.ts";
import { addSeconds, DAY, londonDate, newId } from "../../src/platform/index.ts";
import { newEmail, newMeter } from "../support/api.ts";
import { SoftPasskey } from "../support/authenticator.ts";
import { consentTools, terms } from "../support/consents.ts";
import { read } from "../support/household.ts";
import { listHome } from "../support/letters.ts";
import { provingTools } from "../support/proving.ts";
import { unlimited } from "../support/whose.ts";
import { ORIGIN, openWorld } from "../support/world.ts";

const world = await openWorld(unlimited);
const { account } = world.service;
const [owner, asker, dcc] = [
  await world.addDataUser(),
  await world.addDataUser(),
  await world.addDataUser({ role: "dcc" }),
];
const tools = provingTools(world, [owner, asker, dcc]);
const { landing, askByAddress, print, prove, signedIn, wait, confirm, noticesTo, answer, person } = tools;
const { check, agreed, registered } = consentTools(world);

const dualFuel = () => listHome(world.ctx(), { mpxns: [newMeter(), String(randomInt(1e9, 1e10))] });
const today = (days = 0) => londonDate(addSeconds(world.now(), days * DAY));
const proofAt = async (mpxn: string) =>
  (await describeMeter(world.ctx(), mpxn)).records.find(({ duid }) => duid === "letter");
const isCurrent = async (mpxn: string, email: string) =>
  (await asker.call("POST", "/v1/identity-records/reidentify", { mpxn, method: "magic-link", "expected-email": email }))
    .status === 200;

test("a visitor whom nobody has recorded asks from the landing, and days later agrees for both meters", async () => {
  const home = await dualFuel();
  const { email, visitor, status, agree } = await landing(asker);
  expect(await askByAddress(visitor, home, today(1))).toEqual({ problem: "date-future" });
  expect(await askByAddress(visitor, home)).toEqual({});
  const [code, printedOn] = [await print(home), today()];
  await wait(29 * DAY);
  await sweepPeople(world.ctx());
  expect(await status()).toMatchObject({ status: "pending", mpxn: null, "home-proof": null });

  const session = await signedIn(email);
  const taps = await Promise.all([1, 2].map(() => account.enterLetterCode(session, code, "one form")));
  expect(taps).toEqual([visitor, visitor]);
  expect(await account.enterLetterCode(session, code, "another")).toEqual({ problem: "letter-used" });
  await agree();
  const result = await status();
  const proof = { method: "letter", "proved-at": expect.any(String) };
  expect(result).toMatchObject({
    occupancy: "claimed",
    "home-proof": proof,
    evidence: { "record-verification": "verified" },
  });
  expect(decodeJwt(result.receipt)["home-proof"]).toEqual(result["home-proof"]);
  expect(result["access-keys"].map(({ mpxn }) => mpxn)).toEqual(home.mpxns);
  for (const { ak, mpxn } of result["access-keys"]) {
    const found = {
      covers: true,
      "data-from": printedOn,
      "data-from-source": "letter",
      "home-proof": result["home-proof"],
    };
    expect(await check(asker, ak, mpxn)).toMatchObject(found);
    expect((await check(owner, ak, mpxn))["home-proof"]).toBeNull();
  }
  expect(await account.download(session.sessionId)).toMatchObject({
    "letters-asked-for": [{ address: home.address, "code-entered": true }],
    meters: home.mpxns.map(() => ({ "identity-records": [{ "principal-verification": { method: "letter" } }] })),
  });
});

test("a request waits for a letter no longer than its terms, and its link opens nothing once it has ended", async () => {
  const home = await dualFuel();
  const expiry = addSeconds(world.now(), 2 * DAY).toISOString();
  const { email, visitor, status } = await landing(asker, newEmail(), { "access-record": terms({ expiry }) });
  await askByAddress(visitor, home);
  const code = await print(home);
  await wait(2 * DAY);
  expect((await status()).reason).toBe("timed-out");
  expect(await account.enterLetterCode(visitor, code)).toEqual({ problem: "signed-out" });
  expect(await account.enterLetterCode(await signedIn(email), code)).toEqual({ hasMissedRequest: true });
});

test("a displaced occupant gets back, waits for the false occupant, and then takes plain starts", async () => {
  const [mpxn] = (await dualFuel()).mpxns;
  const real = await owner.addRecord({ mpxn });
  const { ak } = await agreed(asker, real);
  const other = await asker.addRecord({ mpxn, moveIn: "2025-01-01" });
  expect((await check(asker, ak, mpxn)).reason).toBe("occupant-left");
  await wait(DAY);
  await tellOfPauses(world.ctx());
  expect((await world.mailTo(real.email, /paused/)).text).toMatch(/Prove\sI\slive\shere/);
  await prove(real.email, mpxn);
  expect((await check(asker, ak, mpxn)).reason).toBe("occupant-unsettled");
  expect(await noticesTo(other.email)).toHaveLength(1);
  await asker.start(other);
  await wait(14 * DAY);
  expect(await check(asker, ak, mpxn)).toMatchObject({
    covers: true,
    occupancy: "corroborated",
    "data-from-source": "letter",
  });
  expect((await confirm(asker, real))["home-proof"]).not.toBeNull();
});

test("a later proof displaces when the clock settles it, and its void brings the occupant back", async () => {
  const [mpxn] = (await dualFuel()).mpxns;
  const [first, email] = [await owner.addRecord({ mpxn }), newEmail()];
  await confirm(asker, first);
  await prove(email, mpxn, "2025-01-01");
  expect((await read(owner, first)).standing).toBe("current");
  await wait(14 * DAY);
  expect((await read(owner, first)).standing).toBe("displaced");
  expect((await confirm(asker, { mpxn, email })).occupancy).toBe("claimed");
  expect(await world.ctx().db.models.homeProof.findUnique({ where: { ir: (await proofAt(mpxn)).ir } })).toMatchObject({
    isSettled: true,
  });
  expect(
    (await world.admin("POST", "/v1/admin/voids", { ir: (await proofAt(mpxn)).ir, reason: "A stolen letter" })).status,
  ).toBe(201);
  expect([await isCurrent(mpxn, email), (await confirm(asker, first)).occupancy]).toEqual([false, "claimed"]);
});

test("an objection holds a proof off, and erasing its holder leaves nothing of them", async () => {
  const [mpxn] = (await dualFuel()).mpxns;
  const [first, email] = [await owner.addRecord({ mpxn }), newEmail()];
  await prove(email, mpxn, "2025-01-01");
  await answer((await noticesTo(first.email))[0], "nobody-else");
  await wait(20 * DAY);
  expect((await confirm(asker, { mpxn, email }, { "expected-email": email })).occupancy).toBe("disputed");
  expect((await world.admin("POST", "/v1/admin/erasures", { email, reason: "They asked" })).status).toBeLessThan(300);
  expect([await person(email), await proofAt(mpxn)]).toMatchObject(["nobody", { email: null, standing: "ended" }]);
  expect((await confirm(asker, first)).occupancy).toBe("claimed");
});

test("a supplier's earlier tenancy change leaves a proof standing, and the dcc's ends it", async () => {
  const home = await listHome(world.ctx());
  const [[mpxn], email] = [home.mpxns, newEmail()];
  await putMeterPoints(world.ctx(), "operator", [{ mpxn, address: home.address, supplier: owner.duid }]);
  await prove(email, mpxn);
  const { ak } = await agreed(asker, { mpxn, email });
  const report = (company) =>
    company.ok("POST", "/v1/cot-events", { mpxn, "effective-date": today(-2), "source-reference": newId("tid") });
  await report(owner);
  expect((await check(asker, ak, mpxn)).covers).toBe(true);
  await report(dcc);
  expect(await check(asker, ak, mpxn)).toMatchObject({ reason: "occupant-left", "home-proof": null });
  await wait(5 * DAY);
  expect((await prove(email, mpxn)).problem).toBe("letter-overtaken");
  await wait(5 * DAY);
  expect((await prove(email, mpxn, today(-12))).problem).toBeUndefined();
});

test("a date given after the printing cannot carry an old letter past a tenancy change", async () => {
  const [home, email] = [await listHome(world.ctx()), newEmail()];
  await askByAddress(await signedIn(email), home);
  const code = await print(home);
  await wait(2 * DAY);
  await dcc.ok("POST", "/v1/cot-events", {
    mpxn: home.mpxns[0],
    "effective-date": today(),
    "source-reference": newId("tid"),
  });
  const again = await signedIn(email);
  await askByAddress(again, home, today());
  expect(await account.enterLetterCode(again, code)).toEqual({ problem: "letter-overtaken" });
});

test("a proof keeps its person, answers to their passkey, and follows them to another's address", async () => {
  const [[mpxn], email] = [(await dualFuel()).mpxns, newEmail()];
  await prove(email, mpxn);
  await reviewPeople(world.ctx(), [await person(email)], 0);
  await wait(40 * DAY);
  await sweepPeople(world.ctx());
  const passkey = new SoftPasskey(ORIGIN);
  await world.visit((await asker.start({ mpxn, email })).url).create(passkey);
  expect((await tools.assert(asker, { mpxn }, passkey))["home-proof"]).not.toBeNull();
  const other = await owner.addRecord({ mpxn });
  await moveToAddress(world.ctx(), await person(other.email), email);
  expect(await confirm(asker, { mpxn, email })).toMatchObject({
    occupancy: "corroborated",
    "home-proof": { method: "letter" },
  });
  const ak = await registered(owner, terms({ ir: other.ir }));
  expect((await check(owner, ak, mpxn))["home-proof"]).toBeNull();
});
