import { describe, expect, test } from "vitest";
import { lockMeters } from "../../src/identity/meter.ts";
import { inTransaction, sql } from "../../src/platform/index.ts";
import { reseal, sealedTables } from "../../src/server/keys.ts";
import { newEmail, newKey, newMeter, recordBody, verification } from "../support/api.ts";
import { pathOf } from "../support/household.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld();
const [owner, other] = [await world.addDataUser(), await world.addDataUser()];
const address = { addressLine1: "1 Sample Street", townCity: "Sampleton", postcode: "ZZ99 9ZZ" };

const post = async (route: string, rows: unknown[], more = {}, who = owner) =>
  (await who.ok("POST", `/v1/identity-records/${route}`, { "identity-records": rows, ...more })).results;
const read = async (record, who = owner) => (await who.ok("GET", pathOf(record)))["identity-record"];
const customer = (more = {}) =>
  recordBody(newMeter(), "2021-06-01", { email: newEmail(), "customer-reference": "A-1", ...more });
const withPrincipal = (row, more) => ({ ...row, "pii-principal": { ...row["pii-principal"], ...more } });

describe.each([
  ["at the top level", (row, date) => ({ ...row, "move-out-date": date })],
  ["in pii-principal", (row, date) => withPrincipal(row, { "move-out-date": date })],
])("a move-out date %s", (_, leaving) => {
  test("ends a record that is created, imported, synced or changed", async () => {
    const changed = await owner.addRecord();
    await owner.ok("PATCH", pathOf(changed), leaving({}, "2023-02-28"));
    for (const record of [
      await owner.ok("POST", "/v1/identity-records", leaving(customer(), "2023-02-28")),
      ...(await post("batch", [leaving(customer(), "2023-02-28")])),
      ...(await post("sync", [leaving(customer(), "2023-02-28")])),
      changed,
    ])
      expect(await read(record)).toMatchObject({
        standing: "ended",
        "pii-principal": { "move-out-date": "2023-02-28" },
      });
    await owner.ok("PATCH", pathOf(changed), leaving({}, null));
    expect((await read(changed)).standing).toBe("current");
  });

  test("is refused before the move-in date, or beside a different one", async () => {
    const both = withPrincipal(customer({ "move-out-date": "2023-01-01" }), { "move-out-date": "2023-01-02" });
    for (const body of [leaving(customer(), "2020-01-01"), both])
      expect((await owner.call("POST", "/v1/identity-records", body)).fields).toEqual(["move-out-date"]);
  });
});

test("PATCH names a key that it cannot use, unless something else changes", async () => {
  const record = await owner.addRecord();
  for (const [body, field] of [
    [{ move_out_date: "2024-01-01" }, "move_out_date"],
    [{ mpxn: newMeter() }, "mpxn"],
    [{ email: record.email, "expressed-by": "data-subject" }, "expressed-by"],
    [{ "pii-principal": { "move-in-date": "2020-01-01" } }, "pii-principal.move-in-date"],
  ]) {
    const { outcome, fields } = await owner.call("PATCH", pathOf(record), body);
    expect([outcome, fields]).toEqual(["400 VAL001", [field]]);
  }
  for (const body of [{}, { email: record.email }, { address, colour: "blue" }])
    expect((await owner.call("PATCH", pathOf(record), body)).status).toBe(200);
});

test("an MPRN padded to 13 digits is not stored as another meter", async () => {
  const { text } = await owner.call("POST", "/v1/identity-records", recordBody("0007412345608"));
  const start = { mpxn: "0007412345608", method: "magic-link" };
  for (const said of [text, (await owner.call("POST", "/v1/identity-records/reidentify", start)).text])
    expect(said).toMatch(/MPRN padded with zeros/);
});

test("a plain import refuses a customer whose details have changed, and names the cure", async () => {
  const row = customer();
  const [{ ir }] = await post("batch", [row]);
  const { "customer-reference": _, ...bare } = row;
  const results = await post("batch", [
    row,
    { ...row, email: null },
    { ...row, email: newEmail() },
    withPrincipal(row, { "move-in-date": "2022-01-01" }),
    { ...bare, "move-out-date": "2023-01-01" },
  ]);
  const refusal = { result: "refused", ir, errors: [{ message: expect.stringContaining("--sync") }] };
  expect(results).toMatchObject([{ result: "exists", ir }, { result: "exists", ir }, refusal, refusal, refusal]);
});

describe("sync", () => {
  test("creates, changes, hands over and refuses row by row, just as its dry run says", async () => {
    const verified = { "principal-verification": verification("verified") };
    const first = [customer(), customer(), customer({ ...verified, "move-out-date": "2023-01-01" }), customer()];
    const before = await post("sync", first);
    const email = newEmail();
    const second = [
      first[0],
      { "pii-principal": { mpxn: first[1]["pii-principal"].mpxn, address }, "customer-reference": "A-1", email },
      recordBody(first[2]["pii-principal"].mpxn, "2024-01-01", { email: newEmail(), "customer-reference": "A-1" }),
      { ...first[3], "pii-principal": { mpxn: first[3]["pii-principal"].mpxn }, "move-out-date": "2001-01-01" },
      customer(),
      customer({ "customer-reference": undefined }),
      { "pii-principal": { mpxn: newMeter() }, "customer-reference": "A-2" },
      { ...first[0], email: newEmail() },
    ];
    const dry = await post("sync", second, { "dry-run": true });
    expect((await read(before[2])).standing).toBe("ended");
    const real = await post("sync", second, { "import-id": "second" });
    expect(dry).toEqual(real.map((each) => (each.result === "created" ? { ...each, ir: null } : each)));
    expect(real.map(({ result, changed, errors }) => [result, errors?.[0].field ?? changed.join()])).toEqual([
      ["unchanged", ""],
      ["updated", "email,address"],
      ["handed-over", "email,move-in-date,move-out-date,principal-verification"],
      ["refused", "move-out-date"],
      ["created", ""],
      ["refused", "customer-reference"],
      ["refused", "pii-principal.move-in-date"],
      ["refused", "customer-reference"],
    ]);
    await world.mailTo(first[1].email, /changed the email/);
    expect(await read(before[2])).toMatchObject({ standing: "current", "principal-verification": null });

    expect((await owner.ok("DELETE", "/v1/imports/second")).voided).toBe(1);
    expect((await read(real[1]))["pii-principal"]).toMatchObject({ "move-in-date": "2021-06-01", address });
  });

  test("gives a reference to a record that had none, and never touches another company's", async () => {
    const row = customer();
    const [theirs] = await post("sync", [row], {}, other);
    const { ir } = await owner.ok("POST", "/v1/identity-records", { ...row, "customer-reference": null });
    expect(await post("sync", [row])).toMatchObject([{ result: "updated", ir, changed: ["customer-reference"] }]);
    const next = { ...withPrincipal(row, { "move-in-date": "2024-01-01" }), email: newEmail() };
    expect(await post("sync", [next])).toMatchObject([{ result: "handed-over", ir, displaces: true }]);
    expect((await read(theirs, other)).standing).toBe("displaced");
  });

  test("a night with no change writes nothing, and waits for no meter", async () => {
    const more = { "principal-verification": { ...verification("verified"), detail: { b: 1, a: 2 } } };
    const rows = Array.from({ length: 150 }, () => withPrincipal(customer(more), { address }));
    await post("sync", rows);
    const written = () =>
      world.ctx().db.rows(sql`
        SELECT (SELECT sum(revision) FROM identity_records)::int AS revisions,
          (SELECT count(*) FROM audit_events WHERE actor = ${owner.duid})::int AS events`);
    const [before, mails] = [await written(), world.inbox.messages.length];
    const night = () =>
      post(
        "sync",
        rows.map((row) => ({ ...row, email: row.email.toUpperCase() })),
      );
    // The embedded database has one connection, so there nothing can be held meanwhile.
    const results = world.env().DATABASE_URL
      ? await inTransaction(world.ctx(), async (ctx) => {
          await lockMeters(ctx, [rows[0]["pii-principal"].mpxn]);
          return night();
        })
      : await night();
    await post("sync", rows, { "dry-run": true });
    expect(results.map(({ result }) => result)).toEqual(Array(150).fill("unchanged"));
    expect([await written(), world.inbox.messages.length]).toEqual([before, mails]);
  });
});

test("a reference is found whichever key it was stored under", async () => {
  const add = (who = owner) => who.addRecord({ "customer-reference": "B 7/1" });
  const [first, second, erased, renamed] = [await add(), await add(), await add(), await add()];
  await add(other);
  await owner.ok("DELETE", pathOf(erased));
  await owner.ok("PATCH", pathOf(renamed), { "customer-reference": "B 8" });
  const expectFound = async () => {
    const caller = await world.signIn(owner.duid, owner.secret);
    const found = (await caller.ok("GET", "/v1/identity-records?customer-reference=B+7%2F1"))["identity-records"];
    expect(found.map(({ ir }) => ir).sort()).toEqual([first.ir, second.ir].sort());
  };
  await expectFound();
  const hashless = await world.ctx().db.models.identityRecord.findUniqueOrThrow({ where: { ir: erased.ir } });
  expect(hashless.referenceHash).toBeNull();

  const key = newKey();
  await world.restart({ SECRET_KEYS: `${key},${world.env().SECRET_KEYS}` });
  await expectFound();
  // A row that a worker holds is left for the next pass.
  for (let left = 1; left > 0; ) {
    left = 0;
    for (const table of sealedTables) for await (const { skipped } of reseal(world.ctx(), table)) left += skipped;
  }
  await world.restart({ SECRET_KEYS: key });
  await expectFound();
});

test("a reference that has lost its leading zeros makes no second record", async () => {
  const [row, supplier] = [customer({ "customer-reference": "00123" }), await world.addDataUser()];
  const [{ ir }] = await post("sync", [row], {}, supplier);
  const [again] = await post("sync", [{ ...row, "customer-reference": "123" }], {}, supplier);
  expect([again.result, again.errors[0].message]).toEqual(["refused", expect.stringContaining(ir)]);
});
