import { describe, expect, test } from "vitest";
import { accessBody, newEmail, newMeter, recordBody, verification } from "../support/api.ts";
import { pathOf } from "../support/household.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld();
const [owner, other] = [await world.addDataUser(), await world.addDataUser({ "display-name": "Other Sample" })];
const exists = (mpxn: string) => other.ok("GET", `/v1/identity-records/exists?mpxn=${encodeURIComponent(mpxn)}`);
const address = { addressLine1: "1 Sample Street", townCity: "Sampleton", postcode: "ZZ99 9ZZ" };

test("a record is created, and read back without its email", async () => {
  const body = {
    ...recordBody(""),
    "pii-principal": { mpxn: "S 01 801 100 12 0001 2345 679", "move-in-date": "2021-06-01", address },
    email: " Sample.One+Energy@Example.COM ",
  };
  const created = await owner.call("POST", "/v1/identity-records", body);
  expect([created.status, created.headers.get("location"), created.body["passkey-registration-redirect"]]).toEqual([
    201,
    pathOf(created.body),
    null,
  ]);
  const read = await owner.call("GET", pathOf(created.body));
  expect(read.body["identity-record"]).toMatchObject({
    "pii-principal": { mpxn: "1200012345679", "move-in-date": "2021-06-01", address },
    "has-email": true,
    credentials: [],
  });
  expect(read.text).not.toMatch(/example\.com/i);

  const found = async (who, query: string) =>
    (await who.ok("GET", `/v1/identity-records?${query}`))["identity-records"].map(({ ir }) => ir);
  expect(await found(owner, "email=sample.one%2Benergy@example.com")).toEqual([created.body.ir]);
  expect(await found(owner, "email=sample.one+energy@example.com")).toEqual([created.body.ir]);
  expect(await found(owner, "mpxn=12-0001-2345-679&email=")).toEqual([created.body.ir]);
  expect(await found(owner, "email=sample.one@example.com")).toEqual([]);
  expect(await found(other, "mpxn=1200012345679")).toEqual([]);
  expect([await found(owner, ""), await found(other, "")]).toEqual([[created.body.ir], []]);
});

test("another Data User's record looks like no record", async () => {
  const path = pathOf(await owner.addRecord());
  const asked = [
    ["GET", path],
    ["PATCH", path, {}],
    ["DELETE", path],
    ["POST", `${path}/re-identify`, { method: "magic-link" }],
    ["DELETE", `${path}/credentials/cred_1`],
  ] as const;
  for (const [method, where, body] of asked) expect((await other.call(method, where, body)).outcome).toBe("404 NOT001");
});

test("exists lists exactly the methods that would start", async () => {
  const [bare, mailed, both, passkeyOnly] = [
    await owner.addRecord({ email: null }),
    await owner.addRecord(),
    await owner.addRecord(),
    await owner.addRecord(),
  ];
  for (const record of [both, passkeyOnly]) await world.enrol(owner, record);
  await owner.ok("PATCH", pathOf(passkeyOnly), { email: null });
  const outcomes: string[][] = [];
  for (const { mpxn } of [{ mpxn: newMeter() }, bare, mailed, both, passkeyOnly]) {
    const methods = ["magic-link", "passkey-assert", "passkey-register"];
    const replies = await Promise.all(
      methods.map((method) => other.call("POST", "/v1/identity-records/reidentify", { mpxn, method })),
    );
    const working = methods.filter((_, index) => replies[index].status === 200);
    expect((await exists(mpxn))["available-methods"]).toEqual(working);
    for (const { status, text } of replies)
      if (status === 422) for (const method of working) expect(text).toContain(method);
    outcomes.push(replies.map(({ outcome }) => outcome));
  }
  expect(outcomes).toEqual([
    ["404 NOT001", "404 NOT001", "404 NOT001"],
    ["422 VAL002", "422 VAL003", "422 VAL002"],
    ["200", "422 VAL003", "200"],
    ["200", "200", "200"],
    ["422 VAL002", "200", "200"],
  ]);
});

test("a 404 mentions a bad check digit, and only a bad one", async () => {
  const start = async (mpxn: string) =>
    (await other.call("POST", "/v1/identity-records/reidentify", { mpxn, method: "magic-link" })).text;
  expect(await start("1234567890123")).toMatch(/check digit.*typo/);
  expect(await start("1200012345020")).not.toMatch(/check digit/);
});

describe("who lives at a meter", () => {
  async function twoOccupants() {
    const earlier = await owner.addRecord({ moveIn: "2018-01-01" });
    const open = await other.start(earlier);
    return { earlier, open, later: await other.addRecord({ mpxn: earlier.mpxn, moveIn: "2023-01-01" }) };
  }

  test("a later occupant gets the mail, and ends the earlier one's open link", async () => {
    const { earlier, later, open } = await twoOccupants();
    expect(await world.visit(open.url).confirm()).toEqual({});
    expect(await other.status(open.tokenRef)).toMatchObject({ status: "expired", reason: "record-ended" });
    expect((await other.start(later)).mail?.to).toBe(later.email);
    expect((await owner.status(await world.confirmed(owner, earlier, { own: true }))).status).toBe("confirmed");
  });

  test.each([
    ["is erased", "DELETE", "", undefined, false],
    ["moves out", "PATCH", "", { "move-out-date": "2024-01-01" }, false],
    ["was created in error", "DELETE", "?reason=created-in-error", undefined, true],
    ["fails verification", "PATCH", "", { "principal-verification": verification("failed") }, true],
    ["has its date corrected", "PATCH", "", { "move-in-date": "2010-01-01" }, true],
  ])("when the later record %s", async (_, method, query, body, restored) => {
    const { earlier, later } = await twoOccupants();
    await other.ok(method, pathOf(later) + query, body);
    expect((await exists(earlier.mpxn)).exists).toBe(restored);
    if (restored) expect((await other.start(earlier)).mail?.to).toBe(earlier.email);
  });

  test("one person's records at two companies are both current, and one outlives the other's erasure", async () => {
    const first = await owner.addRecord({ moveIn: "2021-05-28" });
    const passkey = await world.enrol(owner, first);
    const second = await other.addRecord({ mpxn: first.mpxn, email: first.email, moveIn: "2021-06-01" });
    const { url, tokenRef } = await other.start(first, "passkey-assert");
    await other.ok("DELETE", pathOf(second));
    await world.visit(url).use(passkey);
    expect((await other.status(tokenRef)).evidence).toEqual({
      factor: "passkey",
      "record-verification": "none",
      "own-record": false,
    });
  });

  test("mail goes to a verified record first, then to the address set most recently", async () => {
    const first = await owner.addRecord();
    const second = await owner.addRecord({ mpxn: first.mpxn });
    await other.start(second);
    const email = newEmail();
    await owner.ok("PATCH", pathOf(first), { email });
    await other.start({ ...first, email });
    await owner.ok("PATCH", pathOf(second), { "principal-verification": verification("verified") });
    expect((await other.status(await world.confirmed(other, second))).evidence["record-verification"]).toBe("verified");
  });
});

describe("changing a record", () => {
  test("a new email leaves passkeys behind, ends open requests, spoils unspent tokens and tells the old address", async () => {
    const record = await owner.addRecord();
    await world.enrol(owner, record);
    const [unspent, open] = [await world.confirmed(other, record), await other.start(record, "passkey-assert")];
    const changed = (await owner.ok("PATCH", pathOf(record), { email: newEmail() }))["identity-record"];
    expect(changed.credentials).toEqual([]);
    expect((await other.status(open.tokenRef)).reason).toBe("record-ended");
    expect((await other.spend(unspent)).outcome).toBe("422 VAL002");
    expect((await world.mailTo(record.email, /changed the email/)).text).toContain("Sample Energy");
  });

  test("the same email in another case is no change", async () => {
    const record = await owner.addRecord();
    const { tokenRef } = await other.start(record);
    await owner.ok("PATCH", pathOf(record), { email: record.email.toUpperCase(), address });
    expect((await other.status(tokenRef)).status).toBe("pending");
  });

  test("null removes, absence keeps, and the dates must be in order", async () => {
    const record = await owner.addRecord();
    await owner.ok("PATCH", pathOf(record), { address, "move-out-date": "2090-01-01" });
    expect((await owner.ok("PATCH", pathOf(record), { "move-out-date": null }))["identity-record"]).toMatchObject({
      "has-email": true,
      "pii-principal": { address },
    });
    expect((await owner.call("PATCH", pathOf(record), { "move-in-date": null })).fields).toEqual(["move-in-date"]);
    expect((await owner.call("PATCH", pathOf(record), { "move-out-date": "2001-01-01" })).fields).toEqual([
      "move-out-date",
    ]);
  });
});

describe("erasing a record", () => {
  test("removes its personal data and passkeys, and ends its requests", async () => {
    const record = await owner.addRecord({ "principal-verification": verification("verified") });
    await world.enrol(owner, record);
    const open = await other.start(record);
    await owner.ok("DELETE", pathOf(record));
    const erased = (await owner.ok("GET", pathOf(record)))["identity-record"];
    expect(erased).toMatchObject({
      "pii-principal": null,
      "principal-verification": null,
      "has-email": false,
      credentials: [],
      "anonymised-at": expect.any(String),
    });
    expect((await other.status(open.tokenRef)).reason).toBe("record-ended");
    const row = await world.ctx().db.models.identityRecord.findUniqueOrThrow({ where: { ir: record.ir } });
    expect([row.emailHash, Object.keys(world.ctx().keyring.open(row.ir, row.sealed))]).toEqual([null, ["emailTrace"]]);
    for (const [method, tail, body] of [
      ["DELETE", ""],
      ["PATCH", "", {}],
      ["POST", "/re-identify", { method: "magic-link" }],
    ] as const) {
      expect((await owner.call(method, pathOf(record) + tail, body)).outcome).toBe("409 CON001");
    }
  });

  test("waits for the owner's own access records, and for nobody else's", async () => {
    const record = await owner.addRecord();
    await other.spend(await world.confirmed(other, record));
    const { key } = (await owner.ok("POST", "/v1/access-records", accessBody({ ir: record.ir })))["access-token"];
    expect((await owner.call("DELETE", pathOf(record))).outcome).toBe("409 CON001");
    await owner.ok("DELETE", `/v1/access-records/${key}`);
    expect((await owner.call("DELETE", pathOf(record))).status).toBe(200);
  });
});

test("a batch answers in order, refuses rows alone, and can be sent again", async () => {
  const good = recordBody(newMeter(), "2021-06-01", { email: newEmail() });
  const batch = { "identity-records": [good, recordBody("1.20001E+12"), good, 7, { ...good, email: null }] };
  const send = async (more = {}) =>
    (await owner.ok("POST", "/v1/identity-records/batch", { ...batch, ...more })).results;
  expect((await send({ "dry-run": true })).map(({ ir }) => ir)).toEqual(Array(5).fill(null));
  const [first, again] = [await send(), await send()];
  expect(first.map(({ result }) => result)).toEqual(["created", "refused", "exists", "refused", "created"]);
  expect(first[1].errors[0].message).toMatch(/spreadsheet/);
  expect(again.map(({ result, ir }) => [result, ir])).toEqual(
    first.map(({ result, ir }) => [result.replace("created", "exists"), ir]),
  );
  expect(
    (await owner.call("POST", "/v1/identity-records/batch", { "identity-records": Array(101).fill(good) })).outcome,
  ).toBe("400 VAL001");
});
