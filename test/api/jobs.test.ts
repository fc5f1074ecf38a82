import { describe, expect, test } from "vitest";
import { resumeJobs } from "../../src/chores/jobs.ts";
import { sweepPeople } from "../../src/chores/people.ts";
import { mergePeople } from "../../src/operations/people.ts";
import { scopeOf } from "../../src/operations/void-slices.ts";
import { makeVoid } from "../../src/operations/voids.ts";
import { findPerson } from "../../src/people/store.ts";
import { addSeconds, HOUR, newSecret } from "../../src/platform/index.ts";
import { ADMIN_TOKEN, newEmail, newMeter, recordBody } from "../support/api.ts";
import { consoleTools } from "../support/console.ts";
import { callRoute } from "../support/in-process.ts";
import { ORIGIN, openWorld } from "../support/world.ts";

const world = await openWorld();
const { ctx, admin } = world;
const { models } = ctx().db;
const { member, trail } = consoleTools(world);

/** A request that stops before its transaction `at`. Unless it is released, that is all that a crash leaves behind. */
async function cutShort(at: number, method: string, path: string, body?: object, headers = {}) {
  const base = ctx();
  let [begun, release, arrive] = [0, () => {}, () => {}];
  const stopped = new Promise<void>((resolve) => (arrive = resolve));
  const transaction = async (work) => {
    if (++begun === at) {
      arrive();
      await new Promise<void>((resolve) => (release = resolve));
    }
    return base.db.transaction(work);
  };
  const init = {
    method,
    body: JSON.stringify(body),
    headers: { Authorization: `Bearer ${ADMIN_TOKEN}`, "Content-Type": "application/json", ...headers },
  };
  const db = Object.create(base.db, { transaction: { value: transaction } });
  const answer = callRoute({ ...base, db }, new Request(ORIGIN + path, init));
  await stopped;
  // However slow the machine, the service's own chore keeps away until the test moves the clock.
  const lease = { where: { resumeAt: { not: null } }, data: { resumeAt: addSeconds(world.now(), HOUR) } };
  await Promise.all([models.void.updateMany(lease), models.erasure.updateMany(lease)]);
  return async () => {
    release();
    return (await answer).json();
  };
}

async function choreFinishes() {
  world.advance(HOUR);
  await resumeJobs(ctx());
  const where = { resumeAt: { not: null } };
  await expect
    .poll(async () => (await models.void.count({ where })) + (await models.erasure.count({ where })), {
      timeout: 30_000,
    })
    .toBe(0);
}

/** Two slices' worth. */
async function imported(mpxns = Array.from({ length: 260 }, newMeter)) {
  const owner = await world.addDataUser();
  async function send(meters: string[], moveIn?: string) {
    for (let at = 0; at < meters.length; at += 100)
      await owner.ok("POST", "/v1/identity-records/batch", {
        "identity-records": meters.slice(at, at + 100).map((mpxn) => recordBody(mpxn, moveIn)),
        "import-id": "sample.csv",
      });
  }
  await send(mpxns);
  const { duid } = owner;
  return {
    send,
    duid,
    body: { duid, "import-id": "sample.csv", reason: "Case 20" },
    voided: () => models.identityRecord.count({ where: { duid, vid: { not: null } } }),
    listed: async () => (await admin("GET", "/v1/admin/voids")).body.voids.filter(({ target }) => target.duid === duid),
  };
}

const VOIDS = "/v1/admin/voids";
const ERASURES = "/v1/admin/erasures";
const newKey = () => ({ "Idempotency-Key": newSecret() });

describe("a void that is cut short", () => {
  test.each([
    ["with its key, at once", true, false],
    ["with its key, once the chore has finished it", true, true],
    ["with no key, at once", false, false],
    ["with no key, once the chore has finished it", false, true],
  ])("keeps its vid when sent again %s", async (_, isKeyed, waits) => {
    const { body, listed, voided } = await imported();
    const key = isKeyed ? newKey() : {};
    await cutShort(3, "POST", VOIDS, body, key);
    const [{ vid, ...progress }] = await listed();
    expect(progress).toMatchObject({ state: "running", total: 260, voided: 250 });
    if (waits) await choreFinishes();
    const again = await admin("POST", VOIDS, body, key);
    expect([again.status, again.body]).toMatchObject([201, { vid, voided: 260, meters: 260 }]);
    expect([await listed(), await voided()]).toMatchObject([[{ vid, state: "void", total: 260, voided: 260 }], 260]);
    if (!isKeyed) return;
    expect((await admin("POST", VOIDS, body, key)).text).toBe(again.text);
    expect((await admin("POST", VOIDS, { ...body, reason: "Another" }, key)).outcome).toBe("422 VAL004");
  });

  test("is finished under its own reason, and leaves what has arrived since", async () => {
    const { body, duid, send, voided } = await imported();
    await cutShort(2, "POST", VOIDS, body);
    world.advance(1);
    await send([newMeter()]);
    await choreFinishes();
    expect(await voided()).toBe(260);
    const { ir } = await models.identityRecord.findFirstOrThrow({ where: { duid, vid: { not: null } } });
    expect((await trail(`subject=${ir}`)).at(-1)).toMatchObject({ actor: "operator", reason: "Case 20" });
  });
});

describe("taking back", () => {
  test.each([2, 3])("a void that is about to take step %i brings every record back", async (at) => {
    const { body, listed, voided } = await imported();
    const goOn = await cutShort(at, "POST", VOIDS, body);
    const [{ vid, voided: soFar }] = await listed();
    expect((await admin("DELETE", `${VOIDS}/${vid}`)).body["taken-back"]).toBe(soFar);
    expect(await goOn()).toMatchObject({ vid, state: "taken-back", voided: soFar });
    expect([await voided(), (await admin("DELETE", `${VOIDS}/${vid}`)).status]).toEqual([0, 409]);
  });

  test("resumes too", async () => {
    const { body, listed, voided } = await imported();
    await cutShort(3, "DELETE", `${VOIDS}/${(await admin("POST", VOIDS, body)).body.vid}`);
    expect(await listed()).toMatchObject([{ state: "taking-back", "taken-back": 250 }]);
    await choreFinishes();
    expect([await listed(), await voided()]).toMatchObject([[{ state: "taken-back", "taken-back": 260 }], 0]);
  });

  test("in the console is not made stale by the void's own progress", async () => {
    const [{ body, listed, voided }, operator] = [await imported(), await member("operator")];
    await cutShort(2, "POST", VOIDS, body);
    const [{ vid }] = await listed();
    const { seen, effects } = await operator.look("take-back-void", { vid });
    expect(effects[0]).toContain("still running");
    await cutShort(3, "POST", VOIDS, body);
    expect(await voided()).toBe(250);
    expect((await operator.confirm("take-back-void", { vid }, { reason: "Case 21" }, seen)).problem).toBeUndefined();
    await choreFinishes();
    expect(await voided()).toBe(0);
  });
});

test("a void that the console stops waiting for goes on by itself", async () => {
  const { duid, voided } = await imported();
  const begun = await makeVoid(ctx(), "operator", await scopeOf(ctx(), { duid }), { seconds: 0 });
  expect(begun.voided).toBeGreaterThanOrEqual(250);
  await expect.poll(voided, { timeout: 30_000 }).toBe(260);
});

test("a preview in slices counts a meter once, though its records are in two of them", async () => {
  const [honest, mpxns] = [await world.addDataUser(), Array.from({ length: 250 }, newMeter)];
  await honest.addRecord({ mpxn: mpxns[0], moveIn: "2020-01-01" });
  const [{ body, send, voided }, operator] = [await imported(mpxns), await member("operator")];
  world.advance(1);
  await send([mpxns[0], newMeter()], "2022-01-01");
  const counts = { voided: 252, meters: 251, restored: 1 };
  expect([(await admin("POST", VOIDS, { ...body, "dry-run": true })).body, await voided()]).toMatchObject([counts, 0]);
  const made = (await admin("POST", VOIDS, body)).body;
  expect(made).toMatchObject(counts);
  expect(await operator.preview("take-back-void", { vid: made.vid })).toMatch(
    /Brings back 252 records.* 246 more people become current.* is displaced/,
  );
});

describe("an erasure that is cut short", () => {
  async function begun(at: number, key = {}) {
    const [owner, email] = [await world.addDataUser(), newEmail()];
    for (let home = 0; home < 3; home += 1) await owner.addRecord({ email });
    const [{ personId }, body] = [await findPerson(ctx(), email), { email, reason: "Case 22" }];
    await cutShort(at, "POST", ERASURES, body, key);
    const listed = async () => (await admin("GET", ERASURES)).body.erasures.at(-1);
    return { owner, email, personId, body, listed };
  }

  test.each([
    ["with its key, at once", true, false],
    ["with its key, once the chore has finished it", true, true],
    ["with no key", false, false],
  ])("keeps its id and its counts when sent again %s", async (_, isKeyed, waits) => {
    const key = isKeyed ? newKey() : {};
    const { email, body, listed } = await begun(3, key);
    const first = await listed();
    expect(first).toMatchObject({ state: "running", meters: 3, "meters-left": 2, "records-erased": 1 });
    if (waits) await choreFinishes();
    const whole = { "erasure-id": first["erasure-id"], "records-erased": 3 };
    expect((await admin("POST", ERASURES, body, key)).body).toMatchObject(whole);
    expect([await listed(), await findPerson(ctx(), email)]).toMatchObject([{ ...whole, state: "erased" }, undefined]);
  });

  test("is not overtaken by the sweep", async () => {
    const { personId } = await begun(5);
    await sweepPeople(ctx());
    await choreFinishes();
    expect((await trail(`subject=${personId}`)).map(({ action }) => action)).toEqual(["person.erased"]);
  });

  test("follows its person into a merge", async () => {
    const { owner, personId, listed } = await begun(3);
    const record = await owner.addRecord();
    const { email } = record;
    await world.confirmed(owner, record);
    await mergePeople(ctx(), personId, (await findPerson(ctx(), email)).personId);
    await choreFinishes();
    expect([await listed(), await findPerson(ctx(), email)]).toMatchObject([{ "records-erased": 4 }, undefined]);
  });
});

test("an import that is being undone says so in the console, until it is", async () => {
  const [{ body, duid }, operator] = [await imported(), await member("operator")];
  const listed = async () => (await operator.data("/console/voids", { company: duid })).imports[0];
  const finish = await cutShort(3, "POST", VOIDS, body);
  expect(await listed()).toHaveProperty("isBeingUndone", true);
  await finish();
  const { isBeingUndone, undoneAt } = await listed();
  expect([isBeingUndone, undoneAt]).toEqual([undefined, expect.any(Date)]);
});
