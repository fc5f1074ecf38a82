import { decodeJwt } from "jose";
import { describe, expect, test } from "vitest";
import { londonDate } from "../../src/platform/clock.ts";
import { sql } from "../../src/platform/database.ts";
import { newEmail, newMeter } from "../support/api.ts";
import { consentTools, terms } from "../support/consents.ts";
import { householdTools } from "../support/household.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld({ EMAILS_PER_QUARTER_HOUR: "100" });
const { parties, agreed, registered, person, shownTo, listen } = consentTools(world);
const address = { addressLine1: "1 Sample Street", townCity: "Sampleton", postcode: "ZZ99 9ZZ" };
const today = () => londonDate(world.now());
const again = (account) => world.signIn(account.duid, account.secret);

/** A home whose supplier is `owner`, and a consent that its customer gave to `asker`. */
async function home() {
  const { owner, asker } = await parties();
  const [dcc, provider] = [await world.addDataUser({ role: "dcc" }), await world.addDataUser({ role: "provider" })];
  const record = await owner.addRecord();
  const { mpxn } = record;
  await dcc.ok("POST", "/v1/meter-points/batch", { "meter-points": [{ mpxn, address, supplier: owner.duid }] });
  const { ak, status } = await agreed(asker, record);
  const question = { ak, mpxn, "data-type": "HH-CONSUMPTION", duid: asker.duid, from: "2021-06-01" };
  const ask = (more = {}, caller = provider) => {
    const { ak: key, ...query } = { ...question, ...more };
    const given = Object.entries(query).filter(([, value]) => value !== undefined);
    return caller.call("GET", `/v1/access-records/${key}/check?${new URLSearchParams(given)}`);
  };
  const check = async (more = {}, caller = provider) => (await ask(more, caller)).body;
  return { owner, asker, dcc, provider, record, mpxn, ak, status, question, ask, check };
}

describe("accounts", () => {
  test("a provider may call the checks and nothing else, and only it the batch", async () => {
    const { provider, asker, ak } = await home();
    for (const path of ["/v1/data-users/me", "/v1/records", `/v1/access-records/${ak}/receipt`])
      expect((await provider.call("GET", path)).outcome).toBe("403 AUTH003");
    expect((await provider.call("POST", "/v1/cot-events", {})).outcome).toBe("403 AUTH003");
    expect((await provider.call("GET", `/v1/access-records/${ak}`)).status).toBe(200);
    expect((await asker.call("POST", "/v1/access-checks", { checks: [] })).outcome).toBe("403 AUTH003");
  });

  test("an account's own limit holds, and can be taken away at once", async () => {
    const { duid, call } = await world.addDataUser({ "requests-per-minute": 2 });
    const me = () => call("GET", "/v1/data-users/me");
    expect([(await me()).body["data-user"]["requests-per-minute"], (await me()).status]).toEqual([2, 200]);
    await world.admin("PATCH", `/v1/admin/data-users/${duid}`, { "display-name": "Sample Renamed" });
    expect((await me()).outcome).toBe("429 RATE001");
    await world.admin("PATCH", `/v1/admin/data-users/${duid}`, { "requests-per-minute": null });
    expect((await me()).status).toBe(200);
  });
});

describe("data-from", () => {
  test("is the supplier's date, whatever another company says, and is for few to see", async () => {
    const { owner, asker, record, mpxn, ask, check } = await home();
    await asker.addRecord({ mpxn, email: record.email, moveIn: "2010-01-01" });
    const given = { covers: true, expiry: "2090-01-01T00:00:00Z", "data-from": "2021-06-01" };
    expect(await check()).toMatchObject({ ...given, "data-from-source": "supplier" });
    expect(await check({}, asker)).toMatchObject(given);
    // A provider's unset variable must not switch the check off.
    expect((await ask({ from: "", duid: "" })).fields).toEqual(["duid", "from"]);
    expect(await check({ from: "2021-05-31" })).toMatchObject({ covers: false, reason: "before-occupancy" });
    expect(await check({ duid: owner.duid })).toMatchObject({ reason: "wrong-company", duid: null, "data-from": null });
    expect(await check({ from: undefined }, owner)).toMatchObject({ covers: true, "data-from": null });
    expect((await ask({}, owner)).outcome).toBe("403 AUTH003");

    const contract = { ak: await registered(owner, terms({ ir: record.ir, basis: "uk-contract" })), duid: owner.duid };
    expect((await ask(contract, owner)).outcome).toBe("403 AUTH003");
    expect(await check(contract)).toMatchObject(given);
  });

  test("is never the last tenant's, even while a record has the new address and the old date", async () => {
    const { owner, asker, record, check } = await home();
    const next = { ...record, email: newEmail() };
    await owner.ok("PATCH", `/v1/identity-records/${record.ir}`, { email: next.email });
    const { ak } = await agreed(asker, next);
    expect([(await check())["data-from"], (await check({ ak }))["data-from"]]).toEqual(["2021-06-01", today()]);
    await owner.ok("PATCH", `/v1/identity-records/${record.ir}`, { "move-in-date": "2025-03-01" });
    expect(await check()).toMatchObject({ reason: "occupant-left", "data-from": null });
    expect((await check({ ak }))["data-from"]).toBe("2025-03-01");
  });

  test("waits on a record's first address, which may be the next tenant's, until their date comes or none can", async () => {
    const { owner, asker, provider, check } = await home();
    async function givenAnAddress() {
      const record = { ...(await owner.addRecord({ email: null })), email: newEmail() };
      const contract = await registered(owner, terms({ ir: record.ir, basis: "uk-contract" }));
      await owner.ok("PATCH", `/v1/identity-records/${record.ir}`, { email: record.email });
      const { mpxn } = record;
      expect(await check({ ak: contract, mpxn, duid: owner.duid })).toMatchObject({ covers: true });
      const asked = { ak: (await agreed(asker, record)).ak, mpxn };
      expect(await check(asked)).toMatchObject({ reason: "before-occupancy", "data-from": today() });
      return { ir: record.ir, asked };
    }
    const [reused, same] = [await givenAnAddress(), await givenAnAddress()];
    await owner.ok("PATCH", `/v1/identity-records/${reused.ir}`, { "move-in-date": "2025-03-01" });
    expect((await check(reused.asked))["data-from"]).toBe("2025-03-01");
    world.advance(31 * 86_400);
    expect((await check(same.asked, await again(provider)))["data-from"]).toBe("2021-06-01");
  });

  test("stays for someone who confirmed by passkey before their record had an address", async () => {
    const { owner, asker, check } = await home();
    const household = householdTools(world, []);
    const { record, passkey } = await household.firstEnrolment(owner, { email: null });
    const ak = (await household.assert(asker, record, passkey, { "access-record": terms() }))["spent-on"];
    await owner.ok("PATCH", `/v1/identity-records/${record.ir}`, { email: newEmail() });
    expect(await check({ ak, mpxn: record.mpxn })).toMatchObject({ covers: true, "data-from": "2021-06-01" });
  });

  test("survives a corrected address, once no handover can follow", async () => {
    const { owner, asker, provider, check } = await home();
    const record = { ...(await owner.addRecord()), email: newEmail() };
    await owner.ok("PATCH", `/v1/identity-records/${record.ir}`, { email: record.email });
    const asked = { ak: (await agreed(asker, record)).ak, mpxn: record.mpxn };
    expect(await check(asked)).toMatchObject({ reason: "before-occupancy", "data-from": today() });
    world.advance(31 * 86_400);
    expect(await check(asked, await again(provider))).toMatchObject({ covers: true, "data-from-source": "company" });
  });
});

describe("the batch", () => {
  test("agrees with the single check, in order, and is never answered from memory", async () => {
    const { owner, asker, provider, record, ak, question, check } = await home();
    const changes = [
      {},
      { from: "2020-01-01" },
      { mpxn: newMeter() },
      { duid: owner.duid },
      { "data-type": "HH-EXPORT" },
      { ak: await registered(owner, terms({ ir: record.ir })), duid: owner.duid },
    ];
    const singles: object[] = [];
    for (const change of changes) {
      const { response: _, ...single } = await check(change);
      singles.push({ ak: change.ak ?? ak, ...single });
    }
    expect(new Set(singles.map(({ reason }) => reason)).size).toBe(changes.length);
    const odd = [{ ...question, ak: "ak_unknown" }, { ...question, from: undefined }, null];
    const checks = [...odd, ...Array.from({ length: 997 }, (_, n) => ({ ...question, ...changes[n % 6] }))];
    const batch = async () =>
      (await provider.call("POST", "/v1/access-checks", { checks }, { "Idempotency-Key": "same" })).body.results;
    const results = await batch();
    expect(results.slice(0, 3)).toMatchObject([
      { ak: "ak_unknown", covers: false, reason: "unknown-key" },
      { ak, covers: false, reason: "invalid", errors: [{ field: "from" }] },
      { ak: null, covers: false, reason: "invalid" },
    ]);
    expect(results.slice(3)).toEqual(Array.from({ length: 997 }, (_, n) => singles[n % 6]));
    await asker.ok("DELETE", `/v1/access-records/${ak}`);
    expect((await batch())[3].reason).toBe("revoked");
  });

  test("the account has the last day on which a provider's check covered, written once a day", async () => {
    const { asker, provider, record, ak, check } = await home();
    const shown = async () => (await shownTo(person(record.email)))[0];
    const version = () => world.ctx().db.rows(sql`SELECT xmin::text FROM covered_days WHERE ak = ${ak}`);
    await check({}, asker);
    await check({ from: "2020-01-01" });
    expect(await shown()).toMatchObject({ dataFrom: "2021-06-01", lastCoveredOn: null });
    await check();
    const first = await version();
    await check();
    expect([await version(), (await shown()).lastCoveredOn]).toEqual([first, today()]);
    world.advance(86_400);
    await check({}, await again(provider));
    expect((await shown()).lastCoveredOn).toBe(today());
  });
});

test("a receipt names its keys, and its holder can read the latest after the request has gone", async () => {
  const { owner, asker, record, mpxn, ak, status } = await home();
  const read = (key, caller = asker) => caller.call("GET", `/v1/access-records/${key}/receipt`);
  expect(decodeJwt(status.receipt)["access-keys"]).toEqual([{ mpxn, ak, fuel: "electricity", occupancy: "claimed" }]);
  await world.ctx().db.models.reidentification.deleteMany({ where: { mpxn } });
  expect((await read(ak)).body.receipt).toBe(status.receipt);
  expect((await read(ak, owner)).outcome).toBe("404 NOT001");
  expect((await read(await registered(owner, terms({ ir: record.ir })), owner)).body.receipt).toBeNull();

  const [renewal, fresh] = [await world.confirmed(asker, record), await world.confirmed(asker, record)];
  await asker.ok("PUT", `/v1/access-records/${ak}`, terms({ token: renewal }));
  const other = await registered(asker, terms({ token: fresh }));
  await asker.ok("DELETE", `/v1/access-records/${ak}`);
  const spentOn = async (key) => decodeJwt((await read(key)).body.receipt).jti;
  expect([await spentOn(ak), await spentOn(other)]).toEqual([renewal, fresh]);
});

test("a supplier's change of tenancy ends records, but the earlier occupant is still asked", async () => {
  const { owner, asker, dcc, mpxn, check } = await home();
  const { payloads } = await listen(asker, ["tenancy.change"]);
  const change = { mpxn, "effective-date": "2025-01-01", "source-reference": mpxn };
  const report = (caller, more = {}) => caller.call("POST", "/v1/cot-events", { ...change, ...more });
  expect([(await report(asker)).status, (await report(owner, { mpxn: newMeter() })).status]).toEqual([403, 403]);
  expect((await report(owner, { "effective-date": "soon" })).status).toBe(400);
  expect(await report(owner)).toMatchObject({ status: 201, body: { "data-users-notified": 1, "data-users": [] } });
  expect((await report(owner)).status).toBe(200);
  expect(await payloads("tenancy.change", 1)).toMatchObject([change]);
  expect((await check()).reason).toBe("occupant-left");

  const { ak } = await agreed(asker, await owner.addRecord({ mpxn, moveIn: "2025-01-01" }));
  expect((await check({ ak, from: "2025-01-01" })).reason).toBe("occupant-unsettled");
  expect((await report(dcc)).status).toBe(201);
  expect((await check({ ak, from: "2025-01-01" })).covers).toBe(true);
});
