import { describe, expect, test } from "vitest";
import { sweepPeople } from "../../src/chores/people.ts";
import { readMeter } from "../../src/occupancy/store.ts";
import { askForALook, nameHousemate } from "../../src/operations/household.ts";
import { DAY, londonDate, maskEmail } from "../../src/platform/index.ts";
import { newEmail, newMeter, verification } from "../support/api.ts";
import { consoleTools } from "../support/console.ts";
import { householdTools, read } from "../support/household.ts";
import { listHome } from "../support/letters.ts";
import { provingTools } from "../support/proving.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld();
const { ctx, admin } = world;
const { member, trail } = consoleTools(world);
const named = (name: string) => world.addDataUser({ "display-name": name });
const [honest, first, second] = [await named("Honest"), await named("First"), await named("Second")];
const { noticesTo, answer, person, wait } = householdTools(world, [honest, first, second]);
const operator = await member("operator");
const reason = "Case 40";

const disputesAt = async ({ mpxn }) =>
  (await admin("GET", "/v1/admin/disputes")).body.disputes.filter((each) => each.mpxn === mpxn);

async function consent(holder, record) {
  const { key } = (await holder.spend(await world.confirmed(holder, record))).body["access-token"];
  return async () =>
    (await holder.ok("GET", `/v1/access-records/${key}/check?mpxn=${record.mpxn}&data-type=HH-CONSUMPTION`)).reason;
}

/** Two companies name the newcomer, with dates of their own. */
async function disputed() {
  const objector = await honest.addRecord({
    email: `o.${newEmail()}`,
    "principal-verification": verification("verified"),
  });
  const objectorsCheck = await consent(honest, objector);
  const newcomer = await first.addRecord({ mpxn: objector.mpxn, moveIn: "2025-01-01" });
  const again = await second.addRecord({ ...newcomer, moveIn: "2024-12-01" });
  const newcomersCheck = await consent(first, newcomer);
  await answer((await noticesTo(objector.email))[0], "nobody-else");
  const [{ "dispute-id": id }] = await disputesAt(objector);
  return {
    id,
    objector,
    newcomer,
    again,
    objectorsCheck,
    newcomersCheck,
    o: maskEmail(objector.email),
    n: maskEmail(newcomer.email),
  };
}

describe("upholding", () => {
  test("voids both companies' records in one step, from the page with the evidence, and can be taken back", async () => {
    const { id, objector, newcomer, again, objectorsCheck, o, n } = await disputed();
    const earlier = await second.addRecord({ mpxn: objector.mpxn, moveIn: "2010-01-01" });
    const page = await operator.data("/console/disputes/[id]", { id });
    expect(page.sides).toMatchObject([
      { role: "raiser", who: o, occupancy: "not-current", consents: 1 },
      { role: "newcomer", who: n, occupancy: "disputed" },
    ]);
    expect(page.records).toMatchObject([
      { role: "raiser", ir: objector.ir, verification: "verified, by bank-check", isAgainst: false },
      { role: "newcomer", ir: newcomer.ir, isAgainst: true },
      { role: "newcomer", ir: again.ir, isAgainst: true },
    ]);
    expect(JSON.stringify(page)).not.toMatch(new RegExp(`${objector.email}|${newcomer.email}`));
    expect((await (await member("support")).data("/console/disputes/[id]", { id })).outcomes).toEqual([]);

    const [{ action, seen, effects }] = page.outcomes;
    for (const words of [`${o} becomes current`, `Honest holds for ${o} starts covering`, `raised by ${o} ends`])
      expect(effects.join(" ")).toContain(words);
    expect((await operator.confirm(action, { dispute: id }, { reason }, seen)).done).toBe(
      "The dispute is upheld. 2 records voided.",
    );
    expect([await disputesAt(objector), await objectorsCheck(), (await read(second, earlier)).standing]).toEqual([
      [],
      null,
      "displaced",
    ]);
    expect((await operator.open("/console/disputes/[id]", { id })).refusal.status).toBe(404);

    const { vid } = (await admin("GET", "/v1/admin/voids")).body.voids.find(
      ({ target }) => target["dispute-id"] === id,
    );
    const undoing = await operator.preview("take-back-void", { vid });
    for (const words of [`${o} is displaced`, `Honest holds for ${o} stops covering`, "opens again"])
      expect(undoing).toContain(words);
    await admin("DELETE", `/v1/admin/voids/${vid}`);
    expect(await disputesAt(objector)).toHaveLength(1);
  });

  test("takes any other record that displaces the objector, but not one of the newcomer's earlier stay", async () => {
    const { id, objector, newcomer, again, objectorsCheck } = await disputed();
    const { seen } = await operator.look("uphold-dispute", { dispute: id });
    const third = await second.addRecord({ mpxn: objector.mpxn, moveIn: "2023-01-01" });
    await honest.addRecord({ ...newcomer, moveIn: "2010-01-01" });
    expect((await operator.confirm("uphold-dispute", { dispute: id }, { reason }, seen)).problem).toContain(
      "fresh preview",
    );
    expect((await disputesAt(objector))[0]["disputed-irs"]).toEqual([newcomer.ir, again.ir, third.ir].sort());
    const uphold = () => admin("POST", `/v1/admin/disputes/${id}/uphold`, { reason }, { "Idempotency-Key": id });
    expect([(await uphold()).body.voided, (await uphold()).body.voided]).toEqual([3, 3]);
    expect([await disputesAt(objector), await objectorsCheck()]).toEqual([[], null]);
  });

  test("settles a request for a look", async () => {
    const record = await honest.addRecord();
    for (const moveIn of ["2024-01-01", "2025-01-01"]) await first.addRecord({ mpxn: record.mpxn, moveIn });
    await askForALook(ctx(), await person(record.email), record.mpxn);
    const [{ "dispute-id": dispute }] = await disputesAt(record);
    expect(await operator.preview("dismiss-dispute", { dispute })).toContain("stays displaced");
    await operator.act("uphold-dispute", { dispute }, { reason });
    expect([await disputesAt(record), (await read(honest, record)).standing]).toEqual([[], "current"]);
  });
});

test("dismissing says who stays displaced, and whose consent starts covering", async () => {
  const { id, newcomersCheck, n } = await disputed();
  const preview = await operator.preview("dismiss-dispute", { dispute: id });
  for (const words of ["stays displaced", `${n} is no longer disputed`, `First holds for ${n} starts covering`])
    expect(preview).toContain(words);
  expect(await newcomersCheck()).toBe("occupant-unsettled");
  await operator.act("dismiss-dispute", { dispute: id }, { reason });
  expect(await newcomersCheck()).toBeNull();
});

describe("erasing", () => {
  test("the objector says that the dispute ends, and lets the newcomer in", async () => {
    const { objector, newcomersCheck, o, n } = await disputed();
    const preview = await operator.preview("erase-person", { person: objector.ir });
    for (const words of [`raised by ${o} ends`, `First holds for ${n} starts covering`])
      expect(preview).toContain(words);
    await operator.act("erase-person", { person: objector.ir }, { reason });
    expect([await disputesAt(objector), await newcomersCheck()]).toEqual([[], null]);
  });

  test("the newcomer leaves the displaced objector their dispute, which can still be upheld", async () => {
    const { objector, newcomer, objectorsCheck, o } = await disputed();
    expect(await operator.preview("erase-person", { person: newcomer.ir })).toContain(`raised by ${o} stays open`);
    await operator.act("erase-person", { person: newcomer.ir }, { reason });
    const [{ "dispute-id": id }] = await disputesAt(objector);
    expect((await operator.data("/console/disputes/[id]", { id })).records).toHaveLength(3);
    await operator.act("uphold-dispute", { dispute: id }, { reason });
    expect([await disputesAt(objector), await objectorsCheck()]).toEqual([[], null]);
  });

  test("a person leaves no state on their requests, and no whole address in the trail", async () => {
    const [record, other] = [await honest.addRecord(), await honest.addRecord()];
    const state = "sample customer 7";
    const tokenRefs = [
      await world.confirmed(first, record, { state }),
      (await first.start(record, "magic-link", { state })).tokenRef,
      await world.confirmed(first, other, { state }),
    ];
    const personId = await person(record.email);
    await admin("POST", "/v1/admin/erasures", { email: record.email, reason: `Asked by <${record.email}>, case 41` });
    expect(await Promise.all(tokenRefs.map(async (each) => (await first.status(each)).state))).toEqual([
      null,
      null,
      state,
    ]);
    const { reason: kept, "transaction-id": transactionId } = (await trail(`subject=${personId}`)).at(-1);
    expect(kept).toBe(`Asked by <${maskEmail(record.email)}>, case 41`);
    const { sealed } = await ctx().db.models.auditReason.findUniqueOrThrow({ where: { transactionId } });
    expect(ctx().keyring.open(transactionId, sealed)).toBe(kept);
  });

  test.each([0, 31])("finds someone who is known only as a housemate, named %i days ago", async (days) => {
    const [record, email] = [await honest.addRecord(), newEmail()];
    await world.confirmed(honest, record);
    await nameHousemate(ctx(), await person(record.email), record.mpxn, email);
    await wait(days * DAY);
    await sweepPeople(ctx());
    const { find, open, act } = await member("operator");
    const id = (await find(email)).split("/").at(-1);
    expect((await open("/console/people/[id]", { id })).refusal).toBeUndefined();
    await act("erase-person", { person: id }, { reason });
    expect([await find(email), await ctx().db.models.naming.count({ where: { mpxn: record.mpxn } })]).toEqual([
      "/console/search",
      0,
    ]);
  });
});

describe("a proof of the home", () => {
  const { prove } = provingTools(world, [honest, first, second]);
  const pageAt = async (record) => {
    const [{ "dispute-id": id }] = await disputesAt(record);
    return (await member("operator")).data("/console/disputes/[id]", { id });
  };
  const settle = async ({ disputeId: dispute, outcomes }, name: string) => {
    const { action, seen } = outcomes.find(({ action }) => action === name);
    return (await (await member("operator")).confirm(action, { dispute }, { reason }, seen)).done;
  };

  test("is the newcomer's evidence, and upholding voids it though its date is of an earlier stay", async () => {
    const [mpxn, otherMeter] = (await listHome(ctx(), { mpxns: [newMeter(), newMeter()] })).mpxns;
    const objector = await honest.addRecord({ mpxn });
    const objectorsCheck = await consent(honest, objector);
    const newcomer = await first.addRecord({ mpxn, moveIn: "2025-01-01" });
    await prove(newcomer.email, mpxn, "2010-01-01");
    await answer((await noticesTo(objector.email))[0], "nobody-else");
    const page = await pageAt(objector);
    expect(page.sides).toMatchObject([{ provedAt: null }, { provedAt: expect.any(Date) }]);
    expect(page.records).toMatchObject([
      { role: "raiser", printedOn: undefined, isAgainst: false },
      { role: "newcomer", printedOn: expect.any(String), moveInDate: "2010-01-01", isAgainst: true },
      { role: "newcomer", ir: newcomer.ir, isAgainst: true },
    ]);
    for (const words of [
      "proved the home with a letter",
      `The same letter proves meter ${otherMeter}`,
      `${maskEmail(newcomer.email)} stops being current`,
    ])
      expect(page.outcomes[0].effects.join(" ")).toContain(words);
    expect(await settle(page, "uphold-dispute")).toBe("The dispute is upheld. 3 records voided.");
    expect([await disputesAt(objector), await objectorsCheck()]).toEqual([[], null]);
  });

  test("is voided and brought back at every meter of its home in one step, and their other home's is left", async () => {
    const { mpxns } = await listHome(ctx(), { mpxns: [newMeter(), newMeter()] });
    const [email, [elsewhere]] = [newEmail(), (await listHome(ctx())).mpxns];
    for (const mpxn of [mpxns[0], elsewhere]) await prove(email, mpxn);
    const proofAt = async (mpxn: string) => (await readMeter(ctx(), mpxn)).records[0];
    const standings = () => Promise.all([...mpxns, elsewhere].map(async (mpxn) => (await proofAt(mpxn)).standing));
    const [desk, record] = [await member("operator"), (await proofAt(mpxns[1])).ir];
    expect(await desk.preview("void", { record })).toContain("Voids 2 records at 2 meters");
    expect((await desk.act("void", { record }, { reason })).done).toBe("2 records voided.");
    expect(await standings()).toEqual(["void", "void", "current"]);

    const { vid } = (await desk.data("/console/voids")).items[0];
    expect(await desk.preview("take-back-void", { vid })).toContain("Brings back 2 records at 2 meters");
    await desk.act("take-back-void", { vid }, { reason });
    expect(await standings()).toEqual(["current", "current", "current"]);
    expect((await admin("POST", "/v1/admin/voids", { ir: record, reason })).body).toMatchObject({
      voided: 2,
      meters: 2,
    });
  });

  test("displaces in the console as soon as it does in the API", async () => {
    const [mpxn] = (await listHome(ctx())).mpxns;
    const earlier = await honest.addRecord({ mpxn });
    await consent(honest, earlier);
    await prove(newEmail(), mpxn, "2025-01-01");
    await noticesTo(earlier.email);
    await wait(15 * DAY);
    const staff = await member("data-user", honest.duid);
    const shown = [
      await staff.data("/console/records/[id]", { id: earlier.ir }),
      ...(await staff.data("/console/search", { meter: mpxn })).records.items,
      await read(honest, earlier),
    ];
    expect(shown.map(({ standing }) => standing)).toEqual(["displaced", "displaced", "displaced"]);
  });

  test("keeps from upholding whatever it already holds off", async () => {
    const [mpxn] = (await listHome(ctx())).mpxns;
    const raiser = await honest.addRecord({ mpxn });
    await prove(raiser.email, mpxn);
    await second.addRecord({ mpxn, moveIn: "2025-01-01" });
    await wait(2 * DAY);
    const later = await first.addRecord({ mpxn, moveIn: londonDate(world.now()) });
    await askForALook(ctx(), await person(raiser.email), mpxn);
    const page = await pageAt(raiser);
    expect(page.sides[0].provedAt).not.toBeNull();
    expect(page.records.filter(({ isAgainst }) => isAgainst)).toMatchObject([{ ir: later.ir }]);
    await settle(page, "uphold-dispute");
    expect([await disputesAt(raiser), (await read(honest, raiser)).standing]).toEqual([[], "current"]);
  });
});
