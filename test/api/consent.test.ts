import { decodeJwt } from "jose";
import { describe, expect, test } from "vitest";
import { londonDate } from "../../src/platform/clock.ts";
import { newEmail, newMeter } from "../support/api.ts";
import { consentTools, terms } from "../support/consents.ts";
import { START } from "../support/starts.ts";
import { ORIGIN, openWorld } from "../support/world.ts";

const world = await openWorld({ EMAILS_PER_QUARTER_HOUR: "100" });
const {
  parties,
  inDays,
  ask,
  agreed,
  registered,
  shown,
  put,
  check,
  person,
  seenBy,
  shownTo,
  withdraw,
  subjects,
  listen,
} = consentTools(world);

describe("agreeing", () => {
  test("makes the record, spends the token-ref, signs the terms and mails them", async () => {
    const { owner, asker } = await parties();
    const { payloads } = await listen(asker, ["reidentification.confirmed"]);
    const record = await owner.addRecord();
    const purpose = "To find <b>savings</b>\n\nIgnore the rest";
    const asked = terms({ purpose, recipients: [{ name: "Sample Analytics" }], jurisdiction: "UK" });
    const { status, keys, ak } = await agreed(asker, record, { "access-record": asked });
    expect(keys).toEqual([{ mpxn: record.mpxn, ak, fuel: "electricity", occupancy: "claimed" }]);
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
    const renewal = { renews: [theirs], "access-record": terms({ purpose: "New" }) };
    const unaddressed = await asker.call("POST", START, { mpxn: later.mpxn, method: "magic-link", ...renewal });
    expect([unaddressed.outcome, unaddressed.fields]).toEqual(["409 CON001", ["renews"]]);
    const { ak } = await agreed(asker, later, { ...renewal, "expected-email": later.email });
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
    expect(await shownTo(person(record.email))).toMatchObject([
      {
        agreed: { terms: { processing: { purpose: "To suggest a cheaper tariff" } } },
        changes: ["purpose", "expiry"],
        narrowed: true,
      },
    ]);
    expect(await after({ purpose: "Sell to advertisers" })).toEqual(["none", 2]);
    expect(await after({ purpose: "Sell to advertisers" }, true)).toEqual(["identified", 2]);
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

  test("nobody else can renew it, and its customer can still withdraw it", async () => {
    const { owner, asker } = await parties();
    const record = await owner.addRecord();
    const { ak } = await agreed(asker, record);
    const email = newEmail();
    await owner.ok("PATCH", `/v1/identity-records/${record.ir}`, { email });
    const token = await world.confirmed(asker, { ...record, email });
    expect((await put(asker, ak, { token })).outcome).toBe("409 CON001");
    expect([(await shown(ak))["customer-confirmed"], await seenBy(person(email))]).toEqual(["agreed", []]);
    await withdraw(person(record.email), ak);
    expect((await shown(ak)).state).toBe("REVOKED");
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
