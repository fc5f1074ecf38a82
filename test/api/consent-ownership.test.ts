import { describe, expect, test } from "vitest";
import { accessOfCustomer } from "../../src/access/customer-access.ts";
import { forgetCustomer } from "../../src/access/ownership.ts";
import { findAccessRecords } from "../../src/access/records.ts";
import { legacyConsentsSql } from "../../src/occupancy/legacy.ts";
import { removeOwnPasskey } from "../../src/operations/passkeys.ts";
import { adoptPasskey } from "../../src/passkeys/credentials.ts";
import { inTransaction } from "../../src/platform/context.ts";
import { sql } from "../../src/platform/database.ts";
import { newEmail, verification } from "../support/api.ts";
import { consentTools, terms } from "../support/consents.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld({ EMAILS_PER_QUARTER_HOUR: "100" });
const { parties, agreed, registered, shown, put, check, person, seenBy, withdraw, subjects, withOwnPasskey } =
  consentTools(world);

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
