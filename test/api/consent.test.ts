import { decodeJwt } from "jose";
import { describe, expect, onTestFinished, test } from "vitest";
import { accessMetersOf, accessOfCustomer } from "../../src/access/customer-access.ts";
import { forgetCustomer } from "../../src/access/ownership.ts";
import { findAccessRecords } from "../../src/access/records.ts";
import { inStateSql, stateAt } from "../../src/access/state.ts";
import { accessStates } from "../../src/access/terms.ts";
import { withdrawAccess, withdrawAll } from "../../src/access/withdrawal.ts";
import { reviewMeters } from "../../src/lifecycle/meters.ts";
import { removeOwnPasskey } from "../../src/lifecycle/passkeys.ts";
import { legacyConsentsSql } from "../../src/occupancy/legacy.ts";
import { adoptPasskey } from "../../src/passkeys/credentials.ts";
import { customerByEmail, customerByPasskey } from "../../src/people/customers.ts";
import { londonDate } from "../../src/platform/clock.ts";
import { inTransaction } from "../../src/platform/context.ts";
import { sql } from "../../src/platform/database.ts";
import { accessBody, newEmail, newMeter, RETURN_URL, verification } from "../support/api.ts";
import { SoftPasskey } from "../support/authenticator.ts";
import { startReceiver } from "../support/receiver.ts";
import { ORIGIN, openWorld } from "../support/world.ts";

const world = await openWorld({ EMAILS_PER_QUARTER_HOUR: "100" });
const parties = async () => ({
  owner: await world.addDataUser(),
  asker: await world.addDataUser({ "display-name": "Sample Insights" }),
});
const START = "/v1/identity-records/reidentify";
const inDays = (days: number) => new Date(world.now().getTime() + days * 86_400_000).toISOString();

function terms({
  expiry = "2090-01-01T00:00:00Z",
  token = undefined,
  ir = undefined,
  basis = undefined,
  ...processing
}: Record<string, unknown> = {}) {
  const body = accessBody({ expiry, token, ir, basis });
  return { ...body, processing: { ...body.processing, ...processing } };
}

async function ask(company, record, more = {}) {
  const { tokenRef, url } = await company.start(record, "magic-link", { "access-record": terms(), ...more });
  return { tokenRef, link: url };
}

async function agreed(company, record, more = {}) {
  const { tokenRef, link } = await ask(company, record, more);
  await world.visit(link).confirm();
  const status = await company.status(tokenRef);
  return { status, keys: status["access-keys"], ak: status["spent-on"] as string };
}

const registered = async (company, body) => (await company.ok("POST", "/v1/access-records", body))["access-token"].key;
const shown = async (ak: string) => (await world.as()("GET", `/v1/access-records/${ak}`)).body["access-record"];
const put = (company, ak: string, changes = {}) => company.call("PUT", `/v1/access-records/${ak}`, terms(changes));
const check = (company, ak: string, mpxn: string, type = "HH-CONSUMPTION") =>
  company.ok("GET", `/v1/access-records/${ak}/check?mpxn=${mpxn}&data-type=${type}`);
const person = (email: string) => customerByEmail(world.ctx(), email);
const seenBy = async (customer) => (await accessOfCustomer(world.ctx(), await customer)).map(({ ak }) => ak).sort();
const withdraw = async (customer, ak: string) => withdrawAccess(world.ctx(), await customer, ak);

/** The subjects of all mail to this address that match, once the outbox is empty. */
async function subjects(email: string, pattern: RegExp) {
  await expect.poll(() => world.ctx().db.models.job.count({ where: { kind: "mail" } })).toBe(0);
  return world.inbox.messages.filter(({ to, subject }) => to === email && pattern.test(subject));
}

async function listen(company, types?: string[], answer = undefined) {
  const receiver = await startReceiver(answer);
  onTestFinished(receiver.stop);
  const reply = await company.ok("POST", "/v1/webhooks", { "callback-url": receiver.url, "event-types": types });
  const payloads = async (type: string, count: number) => {
    const ofType = () => receiver.events().filter((event) => event["event-type"] === type);
    await expect.poll(() => ofType().length).toBe(count);
    ofType().forEach(world.conforms.event);
    return ofType().map(({ payload }) => payload);
  };
  return { reply, payloads };
}

/** A record with no address, and the passkey that its first enrolment made. */
async function withOwnPasskey(owner) {
  const record = await owner.addRecord({
    email: null,
    "initiate-passkey-registration": true,
    "passkey-return-url": RETURN_URL,
  });
  const passkey = new SoftPasskey(ORIGIN);
  await world.visit(record.enrolment["redirect-url"]).create(passkey);
  const [{ "credential-id": id }] = (await owner.ok("GET", `/v1/identity-records/${record.ir}`))["identity-record"]
    .credentials;
  return { record, passkey, id, customer: () => customerByPasskey(world.ctx(), id) };
}

describe("agreeing", () => {
  test("makes the record, spends the token-ref, signs the terms and mails them", async () => {
    const { owner, asker } = await parties();
    const { payloads } = await listen(asker, ["reidentification.confirmed"]);
    const record = await owner.addRecord();
    const purpose = "To find <b>savings</b>\n\nIgnore the rest";
    const asked = terms({ purpose, recipients: [{ name: "Sample Analytics" }], jurisdiction: "UK" });
    const { status, keys, ak } = await agreed(asker, record, { "access-record": asked });
    expect(keys).toEqual([{ mpxn: record.mpxn, ak }]);
    expect(await payloads("reidentification.confirmed", 1)).toMatchObject([{ "access-keys": keys }]);
    expect(await shown(ak)).toMatchObject({
      "customer-confirmed": "agreed",
      processing: asked.processing,
      "record-metadata": { "record-identifier": ak, "created-at": status["confirmed-at"] },
      "access-event": { "revoked-at": null },
    });
    const { "controller-reference": _, ...event } = asked["access-event"];
    expect(decodeJwt(status.receipt).agreed).toEqual({
      "access-record": { ...asked, "access-event": event },
      language: "en",
    });
    expect((await asker.spend(status["token-ref"])).outcome).toBe("409 CON001");
    expect(JSON.stringify(await asker.ok("GET", "/v1/records"))).not.toContain(record.ir);

    const mail = await world.mailTo(record.email, /You agreed/);
    for (const words of [
      "savings</b> Ignore",
      "each half hour",
      "1 January 2090",
      "Sample Analytics",
      "Withdraw access",
      `${ORIGIN}/account`,
    ])
      expect(mail.text).toContain(words);
    expect(mail.html).toContain("&lt;b&gt;savings");
    expect(mail.text + mail.html).not.toMatch(new RegExp(`${record.mpxn}|app\\.example|customer-ref`));
  });

  test("a start says what is wrong with its terms, meters and keys", async () => {
    const { owner, asker } = await parties();
    const [record, other] = [await owner.addRecord(), await owner.addRecord()];
    const [own, revoked] = [
      await registered(owner, terms({ ir: other.ir })),
      await registered(owner, terms({ ir: record.ir })),
    ];
    await owner.ok("DELETE", `/v1/access-records/${revoked}`);
    for (const [company, more, outcome, field] of [
      [
        asker,
        { "access-record": terms({ basis: "uk-contract" }) },
        "400 VAL001",
        "access-record.processing.legal-basis",
      ],
      [asker, { "access-record": terms({ token: "mlr_1" }) }, "400 VAL001", "access-record.reidentification-token"],
      [
        asker,
        { "access-record": terms({ ir: record.ir }) },
        "400 VAL001",
        "access-record.record-metadata.identity-record-ref",
      ],
      [asker, { "access-record": { ...terms(), notice: null } }, "400 VAL001", "access-record.notice"],
      [asker, { "access-record": terms({ expiry: inDays(-1) }) }, "400 VAL001", "access-record.access-event.expiry"],
      [asker, { "access-record": null, "also-mpxns": [other.mpxn] }, "400 VAL001", "also-mpxns"],
      [asker, { "also-mpxns": Array.from({ length: 11 }, newMeter) }, "400 VAL001", "also-mpxns"],
      [asker, { renews: [own] }, "404 NOT001", "renews[0]"],
      [owner, { renews: [own] }, "409 CON001", "renews[0]"],
      [owner, { renews: [revoked] }, "409 CON001", "renews[0]"],
    ]) {
      const reply = await company.call("POST", START, {
        mpxn: record.mpxn,
        method: "magic-link",
        "access-record": terms(),
        ...more,
      });
      expect([reply.outcome, reply.fields]).toEqual([outcome, [field]]);
    }
  });

  test("one press covers their meters, renews theirs in place, and says which were left out, in Welsh", async () => {
    const { owner, asker } = await parties();
    const home = await owner.addRecord();
    const [gas, neighbour, unknown] = [
      await owner.addRecord({ mpxn: "7654321", email: home.email }),
      await owner.addRecord(),
      newMeter(),
    ];
    const more = { "also-mpxns": [gas.mpxn, neighbour.mpxn, home.mpxn, unknown, "07654321"], language: "cy" };
    const first = await agreed(asker, home, more);
    expect(first.keys.map(({ mpxn }) => mpxn)).toEqual([home.mpxn, gas.mpxn]);
    const { text } = await world.mailTo(home.email, /Fe wnaethoch gytuno/);
    expect(text.split("Heb eu cynnwys:")[1]).toMatch(
      new RegExp(`${neighbour.mpxn.slice(-4)}\\n.*${unknown.slice(-4)}`),
    );
    expect(await subjects(neighbour.email, /./)).toEqual([]);

    const renews = first.keys.map(({ ak }) => ak);
    const again = await agreed(asker, home, {
      ...more,
      renews,
      "access-record": terms({ expiry: "2091-01-01T00:00:00Z" }),
    });
    expect(again.keys).toEqual(first.keys);
    const { records } = await asker.ok("GET", "/v1/records");
    expect(records).toMatchObject(
      renews.map(() => ({ expiry: "2091-01-01T00:00:00Z", "customer-confirmed": "agreed" })),
    );
    await put(asker, renews[0], { purpose: "Anything" });
    expect(await subjects(home.email, /Newidiodd Sample Insights/)).toHaveLength(1);
  });

  test("a key of an earlier occupant's, or one withdrawn since the start, is left as it is", async () => {
    const { owner, asker } = await parties();
    const earlier = await owner.addRecord();
    const theirs = (await agreed(asker, earlier)).ak;
    const later = await owner.addRecord({ mpxn: earlier.mpxn, moveIn: "2025-01-01" });
    const { ak } = await agreed(asker, later, { renews: [theirs], "access-record": terms({ purpose: "New" }) });
    expect([await seenBy(person(earlier.email)), await seenBy(person(later.email))]).toEqual([[theirs], [ak]]);
    expect((await shown(theirs)).processing.purpose).not.toBe("New");
    const { link, tokenRef } = await ask(asker, later, { renews: [ak] });
    await withdraw(person(later.email), ak);
    await world.visit(link).confirm();
    expect([(await asker.status(tokenRef))["spent-on"] === ak, (await shown(ak)).state]).toEqual([false, "REVOKED"]);
  });

  test("confirmations that race over the same meters, in opposite orders, all finish and add no record", async () => {
    const { owner, asker } = await parties();
    const email = newEmail();
    const homes = await Promise.all([1, 2, 3, 4].map(() => owner.addRecord({ email })));
    const mpxns = homes.map(({ mpxn }) => mpxn);
    const renews = (await agreed(asker, homes[0], { "also-mpxns": mpxns })).keys.map(({ ak }) => ak);
    for (let round = 0; round < 3; round += 1) {
      const asked = [
        await ask(asker, homes[0], {
          "also-mpxns": mpxns,
          renews,
          "access-record": terms({ purpose: `One ${round}` }),
        }),
        await ask(asker, homes[3], {
          "also-mpxns": mpxns.toReversed(),
          renews,
          "access-record": terms({ purpose: `Two ${round}` }),
        }),
      ];
      await Promise.all(asked.map(({ link }) => world.visit(link).confirm()));
      for (const { tokenRef } of asked)
        expect((await asker.status(tokenRef))["access-keys"].map(({ ak }) => ak).sort()).toEqual(renews.toSorted());
      const { records } = await asker.ok("GET", "/v1/records");
      expect([records.length, new Set(records.map(({ purpose }) => purpose)).size]).toEqual([4, 1]);
    }
  });
});

describe("changing a consent", () => {
  test("narrowing keeps it agreed; widening does not, and is mailed unless a token-ref only extends it", async () => {
    const { owner, asker } = await parties();
    const record = await owner.addRecord();
    const { ak } = await agreed(asker, record, {
      "access-record": terms({ "data-types": ["HH-CONSUMPTION", "HH-EXPORT"] }),
    });
    const after = async (changes: object, withToken = false) => {
      const token = withToken ? await world.confirmed(asker, record) : undefined;
      expect((await put(asker, ak, { ...changes, token })).status).toBe(200);
      return [(await shown(ak))["customer-confirmed"], (await subjects(record.email, /changed its access/)).length];
    };
    expect(await after({ expiry: "2089-01-01T00:00:00Z" })).toEqual(["agreed", 0]);
    expect(await after({ expiry: "2089-01-01T00:00:00Z" }, true)).toEqual(["agreed", 0]);
    expect(await after({ expiry: null }, true)).toEqual(["identified", 0]);
    expect(await after({ purpose: "Research" }, true)).toEqual(["identified", 1]);
    expect(await after({ purpose: "Sell to advertisers", expiry: "2099-01-01T00:00:00Z" })).toEqual(["none", 2]);
    expect((await subjects(record.email, /changed its access/))[1].text).toMatch(
      /It lasts longer[\s\S]*Sell to advertisers/,
    );
    expect(await accessOfCustomer(world.ctx(), await person(record.email))).toMatchObject([
      {
        agreed: { terms: { processing: { purpose: "To suggest a cheaper tariff" } } },
        changes: ["purpose", "expiry"],
        narrowed: true,
      },
    ]);
    expect(await after({ purpose: "Sell to advertisers" })).toEqual(["none", 2]);
    expect(await after({ purpose: "Sell to advertisers" }, true)).toEqual(["identified", 2]);
  });

  test("a change that is made again is not mailed again, unless another came between or they agreed anew", async () => {
    const { owner, asker } = await parties();
    const record = await owner.addRecord();
    const { ak } = await agreed(asker, record);
    const mailsAfter = async (expiry: string | null) => {
      for (const changes of [{}, { expiry }]) expect((await put(asker, ak, changes)).status).toBe(200);
      return (await subjects(record.email, /changed its access/)).length;
    };
    const counts: number[] = [];
    for (const expiry of [null, null, "2095-01-01T00:00:00Z", null, null]) counts.push(await mailsAfter(expiry));
    expect(counts).toEqual([1, 1, 2, 3, 3]);
    await agreed(asker, record, { renews: [ak] });
    expect(await mailsAfter(null)).toBe(4);
  });

  test("a move to another basis or record leaves it the customer's to withdraw, and a provider refuses it", async () => {
    const { owner, asker } = await parties();
    const record = await owner.addRecord();
    const { ak } = await agreed(asker, record);
    const [copy, stranger, elsewhere] = [
      await asker.addRecord({ mpxn: record.mpxn, email: record.email }),
      await asker.addRecord({ mpxn: record.mpxn }),
      await asker.addRecord({ email: record.email }),
    ];
    for (const { ir } of [stranger, elsewhere]) expect((await put(asker, ak, { ir })).outcome).toBe("409 CON001");
    expect((await put(asker, ak, { ir: record.ir })).outcome).toBe("404 NOT001");
    expect((await put(asker, ak, { ir: copy.ir })).status).toBe(200);
    expect((await asker.call("DELETE", `/v1/identity-records/${copy.ir}`)).outcome).toBe("409 CON001");
    await asker.ok("PATCH", `/v1/identity-records/${copy.ir}`, { email: newEmail() });
    await put(asker, ak, { basis: "uk-contract" });
    expect(await subjects(record.email, /changed its access/)).toHaveLength(1);
    expect(await check(owner, ak, record.mpxn)).toMatchObject({ reason: "unconfirmed", "legal-basis": "uk-contract" });
    await withdraw(person(record.email), ak);
    expect((await shown(ak)).state).toBe("REVOKED");
  });

  test("renewed by someone else, the first is told and can still withdraw it", async () => {
    const { owner, asker } = await parties();
    const record = await owner.addRecord();
    const { ak } = await agreed(asker, record);
    const email = newEmail();
    await owner.ok("PATCH", `/v1/identity-records/${record.ir}`, { email });
    await put(asker, ak, { token: await world.confirmed(asker, { ...record, email }) });
    expect((await shown(ak))["customer-confirmed"]).toBe("identified");
    const told = await subjects(record.email, /Someone else renewed/);
    expect([told.length, told[0].text.includes(email)]).toEqual([1, false]);
    expect(await accessOfCustomer(world.ctx(), await person(email))).toMatchObject([{ ak, agreed: null }]);
    await withdraw(person(record.email), ak);
    expect((await shown(ak)).state).toBe("REVOKED");
  });
});

describe("whose it is", () => {
  test.each([
    ["changes the address", (email) => ["PATCH", { email }], true],
    ["removes the address", () => ["PATCH", { email: null }], false],
    ["fails the verification", () => ["PATCH", { "principal-verification": verification("failed") }], false],
  ])("the owner %s", async (_, change, isReaddressed) => {
    const { owner, asker } = await parties();
    const [record, email] = [await owner.addRecord(), newEmail()];
    const [rivals, own] = [(await agreed(asker, record)).ak, (await agreed(owner, record)).ak];
    const ownWord = await registered(owner, terms({ ir: record.ir }));
    const [method, body] = change(email);
    await owner.ok(method, `/v1/identity-records/${record.ir}`, body);
    expect(await seenBy(person(email))).toEqual(isReaddressed ? [own, ownWord].sort() : []);
    expect(await seenBy(person(record.email))).toEqual([rivals, own, ...(isReaddressed ? [] : [ownWord])].sort());
    expect(await withdraw(person(email), rivals)).toBeUndefined();
    await put(asker, rivals, { purpose: "Anything" });
    expect([(await subjects(record.email, /changed its access/)).length, await subjects(email, /Insights/)]).toEqual([
      1,
      [],
    ]);
  });

  test("a record's passkey sees what it confirmed and its owner's own; the record's address learns nothing of a rival's", async () => {
    const { owner, asker } = await parties();
    const { record, passkey, id, customer } = await withOwnPasskey(owner);
    const email = newEmail();
    await owner.ok("PATCH", `/v1/identity-records/${record.ir}`, { email });
    const { url, tokenRef } = await asker.start(record, "passkey-assert", { "access-record": terms() });
    await world.visit(url).use(passkey);
    const byPasskey = (await asker.status(tokenRef))["spent-on"];
    expect(await subjects(email, /You agreed/)).toEqual([]);
    const [byAddress, own] = [
      (await agreed(asker, { ...record, email })).ak,
      await registered(owner, terms({ ir: record.ir })),
    ];
    expect(await seenBy(customer())).toEqual([byPasskey, own].sort());
    expect(await seenBy(person(email))).toEqual([byAddress, own].sort());
    await owner.ok("DELETE", `/v1/identity-records/${record.ir}/credentials/${id}`);
    expect(await seenBy(customer())).toEqual([byPasskey]);
    await withdraw(customer(), byPasskey);
    expect([(await shown(byPasskey)).state, (await shown(byAddress)).state]).toEqual(["REVOKED", "ACTIVE"]);
  });

  test("what a passkey confirmed as a record's stays its person's after they remove it", async () => {
    const { owner, asker } = await parties();
    const { record, passkey, id } = await withOwnPasskey(owner);
    const { url, tokenRef } = await asker.start(record, "passkey-assert", { "access-record": terms() });
    await world.visit(url).use(passkey);
    const [ak, email] = [(await asker.status(tokenRef))["spent-on"], newEmail()];
    await owner.ok("PATCH", `/v1/identity-records/${record.ir}`, { email });
    expect(await adoptPasskey(world.ctx(), id, email)).toBe(true);
    expect(await seenBy(person(email))).toEqual([ak]);
    expect(await removeOwnPasskey(world.ctx(), await person(email), id)).toBe(true);
    expect(await accessOfCustomer(world.ctx(), await person(email))).toMatchObject([
      { ak, agreed: { language: "en" } },
    ]);
  });

  test("an erased customer leaves nothing that leads to them", async () => {
    const { owner, asker } = await parties();
    const record = await owner.addRecord();
    const { ak } = await agreed(asker, record);
    const customer = await person(record.email);
    await inTransaction(world.ctx(), (ctx) => forgetCustomer(ctx, customer));
    expect(await findAccessRecords(world.ctx(), sql`a.ak = ${ak} AND a.customer_hash IS NULL`)).toMatchObject([
      { confirmers: [], customerDigest: undefined },
    ]);
  });
});

describe("what release 0.1.0 writes", () => {
  /** Takes from a record all that 0.1.0 would not have written. */
  async function asLegacy(ak: string) {
    const { db } = world.ctx();
    await db.rows(sql`DELETE FROM access_confirmers WHERE ak = ${ak}`);
    await db.rows(sql`
      UPDATE access_records SET is_legacy = true, customer_confirmed = NULL, terms_hash = NULL, was_consent = NULL,
        ended_by = NULL, told_occupancy = NULL WHERE ak = ${ak}`);
    return ak;
  }

  test("is identified if its history shows a token-ref, stays with its address, and is renewed in place", async () => {
    const { owner, asker } = await parties();
    const record = await owner.addRecord();
    const rivals = await asLegacy(await registered(asker, terms({ token: await world.confirmed(asker, record) })));
    const own = await asLegacy(
      await registered(owner, terms({ token: await world.confirmed(owner, record, { own: true }) })),
    );
    const ownWord = await asLegacy(await registered(owner, terms({ ir: record.ir })));
    const confirmed = await Promise.all(
      [rivals, own, ownWord].map(async (ak) => (await shown(ak))["customer-confirmed"]),
    );
    expect(confirmed).toEqual(["identified", "identified", "none"]);
    expect(await check(owner, rivals, record.mpxn)).toMatchObject({ covers: true, occupancy: "claimed" });
    expect((await agreed(owner, record, { renews: [own] })).ak).toBe(own);
    expect(await subjects(record.email, /Someone else/)).toEqual([]);

    const email = newEmail();
    await owner.ok("PATCH", `/v1/identity-records/${record.ir}`, { email });
    await put(asker, rivals, { basis: "uk-contract" });
    expect([await seenBy(person(record.email)), await seenBy(person(email))]).toEqual([
      [rivals, own].sort(),
      [own, ownWord].sort(),
    ]);
    await withdraw(person(record.email), rivals);
    await asLegacy(rivals);
    expect(await accessOfCustomer(world.ctx(), await person(record.email), { ak: rivals })).toMatchObject([
      { endedBy: "customer-withdrawal" },
    ]);
  });

  test("is shown to the passkeys that its record had then, wherever it moves, and to no others", async () => {
    const { owner, asker } = await parties();
    const [first, second] = [await withOwnPasskey(owner), await withOwnPasskey(asker)];
    const { ir, mpxn } = first.record;
    const email = newEmail();
    await owner.ok("PATCH", `/v1/identity-records/${ir}`, { email });
    const ak = await asLegacy(await registered(asker, terms({ token: await world.confirmed(asker, { mpxn, email }) })));
    await registered(asker, terms({ token: await world.confirmed(asker, { mpxn, email }) }));
    expect(await seenBy(first.customer())).toEqual([]);
    await world
      .ctx()
      .db.rows(sql`UPDATE passkeys SET is_legacy = true WHERE credential_id IN (${first.id}, ${second.id})`);
    expect([await seenBy(first.customer()), await seenBy(second.customer())]).toEqual([[ak], []]);
    expect((await put(asker, ak, { ir: (await asker.addRecord({ mpxn, email })).ir })).status).toBe(200);
    expect(await seenBy(first.customer())).toEqual([ak]);
  });

  test("on a company's word makes no resident, though a token-ref is spent on it later", async () => {
    const { owner, asker } = await parties();
    const honest = await owner.addRecord();
    const planted = await asker.addRecord({ mpxn: honest.mpxn, moveIn: "2025-01-01" });
    const ak = await asLegacy(await registered(asker, terms({ ir: planted.ir })));
    await put(asker, ak, { token: await world.confirmed(asker, planted) });
    const consents = legacyConsentsSql(world.ctx(), sql`${honest.mpxn}::text`);
    expect(await world.ctx().db.rows(sql`SELECT ${consents}::text AS found`)).toEqual([{ found: "[]" }]);
    expect((await check(owner, ak, honest.mpxn)).reason).toBe("occupant-unsettled");
  });

  test("over an agreed record is no longer agreed, and an address that it hands over opens nothing", async () => {
    const { owner, asker } = await parties();
    const [record, other] = [await owner.addRecord(), await owner.addRecord()];
    const [{ ak }, others] = [await agreed(asker, record), await registered(owner, terms({ ir: other.ir }))];
    const { db, keyring } = world.ctx();
    await db.rows(sql`
      UPDATE access_records SET sealed = ${keyring.seal(ak, { terms: terms({ purpose: "Sell to advertisers" }) })},
        customer_hash = (SELECT customer_hash FROM access_records WHERE ak = ${others}) WHERE ak = ${ak}`);
    expect((await shown(ak))["customer-confirmed"]).toBe("none");
    expect([await seenBy(person(record.email)), await seenBy(person(other.email))]).toEqual([[ak], [others]]);
  });
});

describe("withdrawing", () => {
  test("ends all of that company's consents of theirs at that meter, with an event for each", async () => {
    const { owner, asker } = await parties();
    const { payloads } = await listen(owner);
    const [home, housemate] = [await owner.addRecord(), newEmail()];
    const gas = await owner.addRecord({ email: home.email });
    const ended = [(await agreed(owner, home)).ak, await registered(owner, terms({ ir: home.ir }))];
    const stale = await world.confirmed(owner, home);
    const kept = [
      (await agreed(asker, home)).ak,
      await registered(owner, terms({ ir: gas.ir })),
      await registered(owner, terms({ ir: home.ir, basis: "uk-contract" })),
      await registered(owner, terms({ ir: (await owner.addRecord({ mpxn: home.mpxn, email: housemate })).ir })),
    ];
    const customer = person(home.email);
    expect(await Promise.all([withdraw(customer, ended[0]), withdraw(customer, ended[0])])).toEqual([
      { told: true },
      { told: true },
    ]);
    const events = await payloads("consent.withdrawal", 2);
    expect(events.map(({ ak, reason }) => [ak, reason]).sort()).toEqual(
      ended.map((ak) => [ak, "customer-withdrawal"]).sort(),
    );
    for (const ak of kept) expect((await shown(ak)).state).toBe("ACTIVE");
    expect([await withdraw(customer, kept[2]), await withdraw(customer, kept[0])]).toEqual([
      undefined,
      { told: false },
    ]);

    const again = async (body) => {
      await registered(owner, terms(body));
      return (await subjects(home.email, /registered access again/)).length;
    };
    expect([await again({ ir: gas.ir }), await again({ ir: home.ir }), await again({ token: stale })]).toEqual([
      0, 1, 2,
    ]);
    expect(await again({ token: await world.confirmed(owner, home, { own: true }) })).toBe(2);
  });

  test("registering again is mailed once for each withdrawal, also on a record with no address", async () => {
    const { owner, asker } = await parties();
    const home = await owner.addRecord();
    const mailsAfter = async (company, { ir }) => {
      const ak = await registered(company, terms({ ir }));
      return { ak, mails: await subjects(home.email, /registered access again/) };
    };
    await withdraw(person(home.email), (await agreed(owner, home)).ak);
    await mailsAfter(owner, home);
    const { ak, mails } = await mailsAfter(owner, home);
    expect(mails).toHaveLength(1);
    await withdraw(person(home.email), ak);
    expect((await mailsAfter(owner, home)).mails).toHaveLength(2);

    await withdraw(person(home.email), (await agreed(asker, home)).ak);
    const unnamed = (await mailsAfter(asker, await asker.addRecord({ mpxn: home.mpxn, email: null }))).mails;
    expect(unnamed).toHaveLength(3);
    expect(unnamed[2].text).toContain("not in your name");
    expect(unnamed[2].text).not.toMatch(/Withdraw access|cheaper tariff/);
    const later = await asker.addRecord({ mpxn: home.mpxn, email: null, moveIn: "2025-01-01" });
    await registered(asker, terms({ ir: later.ir, purpose: "For the next tenant" }));
    expect(await subjects(home.email, /registered access again/)).toHaveLength(3);
  });

  test("claims nothing of a webhook that is failing", async () => {
    const { owner, asker } = await parties();
    const { reply, payloads } = await listen(asker, undefined, (response) => response.writeHead(500).end());
    expect(reply.webhook).toMatchObject({
      wid: reply.wid,
      active: true,
      "signing-secret": reply["signing-secret"],
      "event-types": ["consent.expiring", "consent.withdrawal", "tenancy.change"],
    });
    expect((await owner.call("POST", `/v1/webhooks/${reply.wid}/test`)).outcome).toBe("404 NOT001");
    expect((await asker.call("POST", `/v1/webhooks/${reply.wid}/test`)).status).toBe(202);
    await payloads("webhook.test", 1);
    await expect
      .poll(async () => (await asker.ok("GET", `/v1/webhooks/${reply.wid}/deliveries`)).deliveries.length)
      .toBe(1);
    const record = await owner.addRecord();
    expect(await withdraw(person(record.email), (await agreed(asker, record)).ak)).toEqual({ told: false });
  });

  test("the account's list says who ended each, puts active ones first, and comes in pages", async () => {
    const { owner } = await parties();
    const home = await owner.addRecord();
    const gas = await owner.addRecord({ email: home.email });
    const aks: string[] = [];
    for (const { ir } of [home, home, home, gas]) aks.push(await registered(owner, terms({ ir })));
    await owner.ok("DELETE", `/v1/access-records/${aks[2]}`);
    const customer = await person(home.email);
    const leaving = { mpxn: gas.mpxn, reason: "moved-out", actor: "customer" };
    for (const dryRun of [true, false])
      expect(await withdrawAll(world.ctx(), customer, { ...leaving, dryRun })).toBe(1);
    const page = (mpxn: string, offset: number) =>
      accessOfCustomer(world.ctx(), customer, { mpxns: [mpxn], limit: 2, offset });
    expect([await page(home.mpxn, 0), await page(home.mpxn, 2), await page(gas.mpxn, 0)]).toMatchObject([
      [{ ak: aks[1], canWithdraw: true }, { ak: aks[0] }],
      [{ ak: aks[2], endedBy: "company", canWithdraw: false }],
      [{ ak: aks[3], endedBy: "moved-out" }],
    ]);
    expect(await accessMetersOf(world.ctx(), customer)).toContainEqual({ mpxn: home.mpxn, active: 2, total: 3 });
  });
});

describe("the check", () => {
  test("covers what was agreed, and gives the first reason why not", async () => {
    const { owner, asker } = await parties();
    const provider = await world.addDataUser({ role: "dcc" });
    const record = await owner.addRecord();
    const { ak } = await agreed(asker, record, { "access-record": terms({ expiry: inDays(0.01) }) });
    const reason = async (key = ak, type = undefined) => (await check(provider, key, record.mpxn, type)).reason;
    expect(await check(provider, ak, record.mpxn)).toMatchObject({
      covers: true,
      reason: null,
      duid: asker.duid,
      "legal-basis": "uk-consent",
      "customer-confirmed": "agreed",
      occupancy: "claimed",
    });
    const { response: _, ...wrong } = await check(provider, ak, newMeter());
    expect(wrong).toEqual({
      covers: false,
      reason: "wrong-meter",
      duid: null,
      "legal-basis": null,
      "customer-confirmed": null,
      occupancy: null,
    });
    const path = `/v1/access-records/${ak}/check`;
    expect((await world.as()("GET", path)).outcome).toBe("401 AUTH001");
    expect((await provider.call("GET", `${path}?data-type=`)).fields).toEqual(["mpxn", "data-type"]);

    const ownWord = await registered(owner, terms({ ir: record.ir }));
    expect(await check(provider, ownWord, record.mpxn)).toMatchObject({ reason: "unconfirmed", occupancy: null });
    await world.admin("PATCH", `/v1/admin/data-users/${asker.duid}`, { status: "suspended" });
    expect([await reason(), await reason(ak, "HH-EXPORT")]).toEqual(["holder-not-active", "data-type"]);
    world.advance(900);
    await owner.ok("DELETE", `/v1/access-records/${ownWord}`);
    expect([await reason(ak, "HH-EXPORT"), await reason(ownWord)]).toEqual(["expired", "revoked"]);
  });

  test("refuses a customer who moved out, but not one whose record was readdressed or erased", async () => {
    const { owner, asker } = await parties();
    const { payloads } = await listen(asker, ["occupancy.changed"]);
    const [left, readdressed, erased] = [await owner.addRecord(), await owner.addRecord(), await owner.addRecord()];
    const aks: string[] = [];
    for (const record of [left, readdressed, erased]) aks.push((await agreed(asker, record)).ak);
    const [contract, ownWord] = [
      await registered(owner, terms({ ir: left.ir, basis: "uk-contract" })),
      await registered(owner, terms({ ir: left.ir })),
    ];
    await owner.ok("PATCH", `/v1/identity-records/${left.ir}`, { "move-out-date": "2025-01-01" });
    await owner.ok("PATCH", `/v1/identity-records/${readdressed.ir}`, { email: newEmail() });
    await owner.ok("DELETE", `/v1/identity-records/${erased.ir}`);
    for (const ak of [aks[0], ownWord])
      expect(await check(owner, ak, left.mpxn)).toMatchObject({
        covers: false,
        reason: "occupant-left",
        occupancy: "not-current",
      });
    expect(await check(owner, contract, left.mpxn)).toMatchObject({ covers: true, occupancy: "not-current" });
    expect([
      (await check(owner, aks[1], readdressed.mpxn)).covers,
      (await check(owner, aks[2], erased.mpxn)).covers,
    ]).toEqual([true, true]);
    await Promise.all([reviewMeters(world.ctx()), reviewMeters(world.ctx())]);
    expect(await payloads("occupancy.changed", 1)).toEqual([
      { mpxn: left.mpxn, occupancy: "not-current", "affected-aks": [aks[0]] },
    ]);
  });

  test("refuses a false occupant while the true one has not answered, and once they object", async () => {
    const { owner, asker } = await parties();
    const { payloads } = await listen(asker, ["occupancy.changed"]);
    const honest = await owner.addRecord();
    await agreed(owner, honest);
    const { ak } = await agreed(asker, await asker.addRecord({ mpxn: honest.mpxn, moveIn: "2025-01-01" }));
    expect(await check(owner, ak, honest.mpxn)).toMatchObject({
      covers: false,
      reason: "occupant-unsettled",
      occupancy: "unsettled",
    });
    await expect
      .poll(() => world.inbox.messages.some(({ to, text }) => to === honest.email && text.includes("notice=")))
      .toBe(true);
    const notice = /notice=(\w+)/.exec(
      world.inbox.messages.findLast(({ to, text }) => to === honest.email && text.includes("notice="))?.text ?? "",
    )?.[1];
    await world.run("answerNotice", notice, { answer: "nobody-else" });
    await reviewMeters(world.ctx());
    expect(await payloads("occupancy.changed", 1)).toMatchObject([{ occupancy: "disputed", "affected-aks": [ak] }]);
    world.advance(15 * 86_400);
    expect(await check(await world.signIn(owner.duid, owner.secret), ak, honest.mpxn)).toMatchObject({
      reason: "occupant-unsettled",
      occupancy: "disputed",
    });
  });
});

test("a holder that arrives before a reported tenancy change takes effect is told of it", async () => {
  const { owner, asker } = await parties();
  const { payloads } = await listen(asker);
  const record = await owner.addRecord();
  const change = {
    mpxn: record.mpxn,
    "effective-date": londonDate(new Date(inDays(3))),
    "source-reference": "cot-late",
  };
  await (await world.addDataUser({ role: "dcc" })).ok("POST", "/v1/cot-events", change);
  const { ak } = await agreed(asker, record, { "access-record": terms({ expiry: inDays(9.5) }) });
  expect(await payloads("tenancy.change", 1)).toEqual([{ ...change, "affected-aks": [ak] }]);
  expect(await payloads("consent.expiring", 1)).toMatchObject([
    { ak, "days-remaining": 10, "controller-reference": "customer-ref-42" },
  ]);
});

test("lists filter by expiry, state and basis, and every page has the total", async () => {
  const { owner } = await parties();
  const { ir, mpxn } = await owner.addRecord();
  const aks: string[] = [];
  for (const more of [
    { expiry: "2080-01-01T00:00:00Z" },
    { expiry: null },
    { expiry: "2020-01-01T00:00:00Z", basis: "uk-contract" },
    {},
  ])
    aks.push(await registered(owner, terms({ ir, ...more })));
  const listed = async (path: string) => {
    const reply = await owner.ok("GET", path);
    return (reply.records ?? reply["access-records"]).map(({ ak }) => aks.indexOf(ak));
  };
  const atMeter = `/v1/meter-points/${mpxn}/access-records`;
  expect(await listed("/v1/records?expires-before=2090-01-01")).toEqual([0, 2]);
  expect(await listed("/v1/records?state=ACTIVE&expires-before=2080-01-01T01:00:01+01:00")).toEqual([0]);
  expect([await listed(`${atMeter}?state=ACTIVE`), await listed(`${atMeter}?legal-basis=uk-contract`)]).toEqual([
    [0, 1, 3],
    [2],
  ]);
  expect((await owner.call("GET", "/v1/records?expires-before=soon")).fields).toEqual(["expires-before"]);
  const first = await owner.ok("GET", "/v1/records?limit=3");
  expect(await owner.ok("GET", `/v1/records?limit=3&cursor=${first["next-cursor"]}`)).toMatchObject({
    total: 4,
    records: [{ ak: aks[3] }],
    "next-cursor": null,
  });
});

test("an access record's state is the same in TypeScript and in SQL", async () => {
  const now = new Date("2026-06-01T12:00:00Z");
  const times = [null, ...[-1, 0, 1].map((ms) => new Date(now.getTime() + ms))];
  for (const expiry of times) {
    for (const revokedAt of times) {
      const inSql: string[] = [];
      for (const state of accessStates) {
        const row = sql`SELECT ${expiry}::timestamptz AS expiry, ${revokedAt}::timestamptz AS revoked_at`;
        if ((await world.ctx().db.rows(sql`SELECT 1 FROM (${row}) a WHERE ${inStateSql(now, state)}`)).length > 0)
          inSql.push(state);
      }
      expect(inSql).toEqual([stateAt(now, { expiry, revokedAt })]);
    }
  }
});
