import { describe, expect, test } from "vitest";
import { readAccessRecord } from "../../src/access/store.ts";
import { passkeysInReachOf, removePasskey } from "../../src/operations/passkeys.ts";
import { mergePeople } from "../../src/operations/people.ts";
import { newEmail, verification } from "../support/api.ts";
import { consentTools, terms } from "../support/consents.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld({ EMAILS_PER_QUARTER_HOUR: "100" });
const { parties, agreed, registered, shown, put, person, seenBy, shownTo, withdraw, subjects, withOwnPasskey } =
  consentTools(world);

describe("whose it is", () => {
  test.each([
    ["changes the address", (email) => ["PATCH", { email }]],
    ["removes the address", () => ["PATCH", { email: null }]],
    ["fails the verification", () => ["PATCH", { "principal-verification": verification("failed") }]],
  ])("the owner %s", async (_, change) => {
    const { owner, asker } = await parties();
    const [record, email] = [await owner.addRecord(), newEmail()];
    const [rivals, own] = [(await agreed(asker, record)).ak, (await agreed(owner, record)).ak];
    const ownWord = await registered(owner, terms({ ir: record.ir }));
    const [method, body] = change(email);
    await owner.ok(method, `/v1/identity-records/${record.ir}`, body);
    expect(await seenBy(person(email))).toEqual([]);
    expect(await seenBy(person(record.email))).toEqual([rivals, own, ownWord].sort());
    expect(await withdraw(person(email), rivals)).toBeUndefined();
    await put(asker, rivals, { purpose: "Anything" });
    expect([(await subjects(record.email, /changed its access/)).length, await subjects(email, /Insights/)]).toEqual([
      1,
      [],
    ]);
  });

  test("a record's passkey sees only what it confirmed, and the record's address learns nothing of that", async () => {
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
    expect(await seenBy(customer())).toEqual([byPasskey]);
    expect(await seenBy(person(email))).toEqual([byAddress, own].sort());
    await owner.ok("DELETE", `/v1/identity-records/${record.ir}/credentials/${id}`);
    expect(await seenBy(customer())).toEqual([byPasskey]);
    await withdraw(customer(), byPasskey);
    expect([(await shown(byPasskey)).state, (await shown(byAddress)).state]).toEqual(["REVOKED", "ACTIVE"]);
  });

  test("what a passkey confirmed with no address stays its person's once they have one, though they remove it", async () => {
    const { owner, asker } = await parties();
    const { record, passkey, customer } = await withOwnPasskey(owner);
    const { url, tokenRef } = await asker.start(record, "passkey-assert", { "access-record": terms() });
    await world.visit(url).use(passkey);
    const [ak, email] = [(await asker.status(tokenRef))["spent-on"], newEmail()];
    await owner.ok("PATCH", `/v1/identity-records/${record.ir}`, { email });
    await mergePeople(world.ctx(), customer(), await person(email));
    expect(await seenBy(person(email))).toEqual([ak]);
    const inReach = async () => passkeysInReachOf(world.ctx(), await person(email));
    await removePasskey(world.ctx(), (await inReach())[0]);
    expect(await inReach()).toEqual([]);
    expect(await shownTo(person(email))).toMatchObject([{ ak, state: "ACTIVE", agreed: { language: "en" } }]);
  });

  test("an erased customer leaves nothing that leads to them", async () => {
    const { owner, asker } = await parties();
    const record = await owner.addRecord();
    const { ak } = await agreed(asker, record);
    await world.admin("POST", "/v1/admin/erasures", { email: record.email, reason: "Asked" });
    const kept = await readAccessRecord(world.ctx(), ak);
    expect(kept).toMatchObject({ personId: null, endedBy: "erasure" });
    expect(JSON.stringify(kept)).not.toContain(record.email);
  });
});
