// One company against everyone. Each test stores more by SQL than the API would accept.

import { describe, expect, onTestFinished, test, vi } from "vitest";
import { withdrawAccess } from "../../src/access/withdrawal.ts";
import { reviewMeters } from "../../src/chores/reviews.ts";
import { reviewSoon } from "../../src/occupancy/store.ts";
import { erasePerson } from "../../src/operations/erasure.ts";
import { moveOut } from "../../src/operations/household.ts";
import { DAY } from "../../src/platform/clock.ts";
import { inTransaction } from "../../src/platform/context.ts";
import { recordBody } from "../support/api.ts";
import { consentTools, terms } from "../support/consents.ts";
import { copyToolsOf, newIds } from "../support/copies.ts";
import { startReceiver } from "../support/receiver.ts";
import { START } from "../support/starts.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld();
const { parties, agreed, registered, person, check, listen } = consentTools(world);
const { db, keyring } = world.ctx();
const BATCH = "/v1/identity-records/batch";
const { copy, copyAccess, copyRequest } = copyToolsOf(world.ctx());

/** How many hand-written statements some work takes, and how many jobs it has queued by its end. */
function costOf(work: (ctx) => Promise<unknown>) {
  return inTransaction(world.ctx(), async (ctx) => {
    const rows = vi.spyOn(ctx.db, "rows");
    await work(ctx);
    return { statements: rows.mock.calls.length, jobs: await ctx.db.models.job.count({ where: { kind: "webhook" } }) };
  });
}

describe("at one meter, a company may have", () => {
  test("100 active access records, and can still renew them", async () => {
    const { owner, asker } = await parties();
    const record = await owner.addRecord();
    const { ak } = await agreed(owner, record);
    await copyAccess(ak, 98, { terms: terms() });
    const last = await registered(owner, terms({ ir: record.ir }));
    const another = async () => (await owner.call("POST", "/v1/access-records", terms({ ir: record.ir }))).outcome;
    const asking = await owner.call("POST", START, {
      mpxn: record.mpxn,
      method: "magic-link",
      "access-record": terms(),
    });
    const tokenRef = await world.confirmed(owner, record);
    expect([await another(), asking.outcome, (await owner.spend(tokenRef)).outcome]).toEqual(
      Array(3).fill("409 CON001"),
    );
    expect((await agreed(owner, record, { renews: [ak] })).ak).toBe(ak);
    expect((await agreed(asker, record)).status.status).toBe("confirmed");
    await owner.ok("DELETE", `/v1/access-records/${last}`);
    expect((await owner.spend(tokenRef)).status).toBe(201);
  });

  test("200 open requests", async () => {
    const { owner, asker } = await parties();
    const { mpxn } = await owner.addRecord();
    const { tokenRef } = await asker.start({ mpxn }, "passkey-register");
    await copyRequest(tokenRef, 198);
    const start = async (company) => (await company.call("POST", START, { mpxn, method: "passkey-register" })).outcome;
    expect([await start(asker), await start(asker), await start(owner)]).toEqual(["200", "409 CON001", "200"]);
    await asker.ok("DELETE", `${START}/${tokenRef}`);
    expect(await start(asker)).toBe("200");
  });

  test("made 1,000 identity records, counting those that it has erased", async () => {
    const { owner, asker } = await parties();
    const { ir, mpxn } = await owner.addRecord();
    await owner.ok("DELETE", `/v1/identity-records/${ir}?reason=created-in-error`);
    const dead = newIds("ir", 998).map((id) => ({ ir: id, sealed: keyring.seal(id, {}) }));
    await copy("identity_records", "ir", ir, dead);
    const { results } = await owner.ok("POST", "/v1/identity-records/batch", {
      "identity-records": [recordBody(mpxn), recordBody(mpxn, "2022-01-01")],
    });
    expect(results).toMatchObject([{ result: "created" }, { errors: [{ "error-code": "CON001" }] }]);
    expect((await owner.call("POST", "/v1/identity-records", recordBody(mpxn))).outcome).toBe("409 CON001");
    await asker.addRecord({ mpxn });
  });
});

describe("whatever is stored", () => {
  test("moving out takes a few statements, and every event follows once", async () => {
    const { owner, asker } = await parties();
    const record = await owner.addRecord();
    await copyAccess((await agreed(asker, record)).ak, 249, { terms: terms() });
    await copyRequest((await asker.start(record, "passkey-register")).tokenRef, 249);
    const { payloads } = await listen(asker, ["consent.withdrawal", "reidentification.expired"]);
    const customer = await person(record.email);
    const { statements, jobs } = await costOf((ctx) => moveOut(ctx, customer, record.mpxn));
    expect([statements < 40, jobs]).toEqual([true, 2 * 201]);
    await expect.poll(() => db.models.job.count(), { timeout: 30_000 }).toBe(0);
    expect(new Set((await payloads("consent.withdrawal", 250)).map(({ ak }) => ak)).size).toBe(250);
    const ended = await payloads("reidentification.expired", 250);
    expect(new Set(ended.map((payload) => payload["token-ref"])).size).toBe(250);
    expect((await asker.status(ended[0]["token-ref"])).reason).toBe("record-ended");
    const audited = {
      action: "reidentification.record-ended",
      subject: { in: ended.map((each) => each["token-ref"]) },
    };
    expect(await db.models.auditEvent.count({ where: audited })).toBe(250);
  });

  test("a page of access records is bounded in bytes, the pages hold them all, and a review opens none", async () => {
    const { owner } = await parties();
    const record = await owner.addRecord();
    const { ak } = await agreed(owner, record);
    await copyAccess(ak, 40, { terms: terms(), padding: "x".repeat(60_000) });
    const first = await owner.ok("GET", "/v1/records?limit=500");
    const second = await owner.ok("GET", `/v1/records?limit=500&cursor=${first["next-cursor"]}`);
    expect([first.records.length < 30, second["next-cursor"], second.total]).toEqual([true, null, 41]);
    expect(new Set([...first.records, ...second.records].map((each) => each.ak)).size).toBe(41);

    const open = vi.spyOn(keyring, "openText");
    onTestFinished(() => open.mockRestore());
    await reviewSoon(world.ctx(), [record.mpxn]);
    await reviewMeters(world.ctx());
    expect(new Set(open.mock.calls.map(([id]) => id.split("_")[0]))).not.toContain("ak");
  });

  test("a look-up, a check and a dry run open no dead record", async () => {
    const { owner, asker } = await parties();
    const record = await owner.addRecord();
    const { mpxn, email } = record;
    const { ak } = await agreed(asker, record);
    const rows = ["2024-01-01", "2025-01-01"].map((date) => recordBody(mpxn, date));
    const { results } = await asker.ok("POST", BATCH, { "identity-records": rows, "import-id": "dead" });
    await asker.ok("DELETE", `/v1/identity-records/${results[0].ir}?reason=created-in-error`);
    await asker.ok("DELETE", "/v1/imports/dead");
    await reviewMeters(world.ctx());
    const open = vi.spyOn(keyring, "openText");
    onTestFinished(() => open.mockRestore());
    expect((await asker.ok("GET", `/v1/identity-records/exists?mpxn=${mpxn}`)).exists).toBe(true);
    expect((await check(asker, ak, mpxn)).reason).toBe(null);
    await asker.start(record, "passkey-register", { "expected-email": email });
    await asker.ok("POST", BATCH, { "identity-records": rows, "dry-run": true });
    expect(new Set(open.mock.calls.flatMap(([id]) => (id.startsWith("ir_") ? id : [])))).toEqual(new Set([record.ir]));
  });

  test("a meter whose review fails holds up no other", async () => {
    const { owner, asker } = await parties();
    const [broken, sound] = [await owner.addRecord(), await owner.addRecord()];
    await agreed(asker, sound);
    const { payloads } = await listen(asker, ["occupancy.changed"]);
    await db.models.identityRecord.update({ where: { ir: broken.ir }, data: { sealed: "unreadable" } });
    await reviewSoon(world.ctx(), [broken.mpxn]);
    await owner.addRecord({ mpxn: sound.mpxn, moveIn: "2025-01-01" });
    await reviewMeters(world.ctx());
    expect(await payloads("occupancy.changed", 1)).toMatchObject([{ mpxn: sound.mpxn, occupancy: "not-current" }]);
    const putOff = () => ({ where: { mpxn: broken.mpxn, dueAt: { gt: world.now() } } });
    await expect.poll(async () => (await db.models.occupancyReview.deleteMany(putOff())).count).toBe(1);
  });

  test("2,500 consents and 50 webhooks leave a withdrawal and an erasure few jobs to queue", async () => {
    const { owner } = await parties();
    const record = await owner.addRecord();
    const { ak } = await agreed(owner, record);
    await copyAccess(ak, 2499, { terms: terms() });
    const receiver = await startReceiver();
    onTestFinished(receiver.stop);
    for (let path = 0; path < 50; path += 1) {
      const hook = { "callback-url": `${receiver.url}/${path}`, "event-types": ["consent.withdrawal"] };
      await owner.ok("POST", "/v1/webhooks", hook);
    }
    const customer = await person(record.email);
    // Each is undone, or the outbox would go on to post 125,000 events.
    for (const act of [
      (ctx) => withdrawAccess(ctx, customer, ak),
      (ctx) => erasePerson(ctx, "operator", record.email, { reason: "Asked" }),
    ]) {
      const undone = inTransaction(world.ctx(), async (ctx) => {
        await act(ctx);
        const active = await ctx.db.models.accessRecord.count({ where: { mpxn: record.mpxn, revokedAt: null } });
        throw { active, jobs: await ctx.db.models.job.count({ where: { kind: "webhook" } }) };
      });
      await expect(undone).rejects.toEqual({ active: 0, jobs: 200 + 624 });
    }
  });
});

test("dry runs are audited, and `displaces` is null after 10 rows in a day at one meter", async () => {
  const { owner, asker } = await parties();
  const [{ mpxn }, other] = [await owner.addRecord(), await owner.addRecord()];
  const probe = async (company, meters: string[], path = BATCH) => {
    const rows = meters.map((at, n) => recordBody(at, `2024-01-${10 + n}`, { "customer-reference": `sample ${n}` }));
    const { results } = await company.ok("POST", path, { "identity-records": rows, "dry-run": true });
    return results.map(({ displaces }) => displaces);
  };
  const SYNC = "/v1/identity-records/sync";
  expect(await probe(asker, Array(8).fill(mpxn))).toEqual(Array(8).fill(true));
  expect(await probe(asker, [mpxn, mpxn, mpxn, other.mpxn], SYNC)).toEqual([true, true, null, true]);
  expect([await probe(asker, [mpxn]), await probe(owner, [mpxn])]).toEqual([[null], [false]]);
  expect(await db.models.auditEvent.count({ where: { actor: asker.duid, action: "import.dry-run" } })).toBe(3);
  world.advance(DAY);
  expect(await probe(await world.signIn(asker.duid, asker.secret), [mpxn])).toEqual([true]);
});
