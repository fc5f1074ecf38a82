import { expect, test } from "vitest";
import { sweepPeople } from "../../src/chores/people.ts";
import { homeOf, homesAt, readPostcode } from "../../src/directory/homes.ts";
import { putMeterPoints } from "../../src/directory/store.ts";
import { askForLetter, asksOf } from "../../src/letters/asking.ts";
import { takePrintRun } from "../../src/letters/print-runs.ts";
import { checkLetterCode, type GoodCode, spendLetterCode } from "../../src/letters/redeeming.ts";
import { erasePerson } from "../../src/operations/erasure.ts";
import { mergePeople } from "../../src/operations/people.ts";
import { noteProof, personAt, personById, reviewPeople } from "../../src/people/store.ts";
import { DAY, inTransaction, newId } from "../../src/platform/index.ts";
import { newMeter } from "../support/api.ts";
import { listHome, printCodeFor } from "../support/letters.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld();
const { ctx } = world;
const person = (email = `${newId("per")}@example.com`) => personAt(ctx(), email);
const ask = (personId, home, more = {}) => askForLetter(ctx(), { personId, home, moveInDate: "2020-02-03", ...more });
const print = (home) => printCodeFor(ctx(), home.mpxns[0]);
const problemOf = async (personId, code) => (await redeemCode(ctx(), personId, code)).problem;

async function redeemCode(context, personId, typed) {
  const checked = await checkLetterCode(context, personId, typed);
  return checked.problem ? checked : { ...checked, problem: await spendLetterCode(context, checked as GoodCode) };
}

test("a postcode is read as people type it, and a home is the meters of one UPRN or one address", async () => {
  const at = (addressLine1, postcode = "ZZ10 0ZZ") => ({ addressLine1, townCity: "Sampleton", postcode });
  const points = [
    { address: at("10 Sample Street") },
    { address: at("10, SAMPLE STREET", "zz100zz") },
    { address: at("9 Sample Street"), uprn: "9" },
    { address: at("9 Sample Street") },
    { address: at("9 Sample Street", "ZZ11 0ZZ"), uprn: "9" },
  ].map((point) => ({ ...point, mpxn: newMeter(), supplier: null }));
  await putMeterPoints(ctx(), "operator", points);
  const mpxns = points.map(({ mpxn }) => mpxn);
  const homes = await homesAt(ctx(), " zz1o-ozz ");
  expect(homes.map((home) => home.mpxns)).toEqual([mpxns.slice(2).sort(), mpxns.slice(0, 2).sort()]);
  expect(await homeOf(ctx(), mpxns[3])).toEqual(homes[0]);
  expect(["zz100zz", "nowhere", ""].map(readPostcode)).toEqual(["ZZ10 0ZZ", undefined, undefined]);
  expect([await homesAt(ctx(), "ZZ12 0ZZ"), await homeOf(ctx(), newMeter())]).toEqual([[], undefined]);
});

test("a code works once for each person who had asked by its printing, for 30 days", async () => {
  const home = await listHome(ctx(), { mpxns: [newMeter(), newMeter()] });
  const [first, second, slow, late, neighbour] = await Promise.all([1, 2, 3, 4, 5].map(() => person()));
  await Promise.all([ask(first, home), ask(second, home), ask(slow, home)]);
  expect(await ctx().db.models.letter.count()).toBe(1);
  const code = await print(home);
  expect(code).toMatch(/^\w{4}-\w{4}-\w{4}$/);
  await ask(late, home);
  expect(await redeemCode(ctx(), first, ` ${code.toLowerCase().replace("-", " ").replace("-", "–")}`)).toMatchObject({
    ...{ home, moveInDate: "2020-02-03" },
    printedAt: (await asksOf(ctx(), first))[0].printedAt,
  });
  expect(await Promise.all([first, late, neighbour].map((id) => problemOf(id, code)))).toEqual([
    "used",
    "wrong",
    "wrong",
  ]);
  expect((await Promise.all([second, second].map((id) => problemOf(id, code)))).sort()).toEqual(["used", undefined]);

  world.advance(5 * DAY - 60);
  expect(await print(home)).toBeUndefined();
  world.advance(60);
  const next = await print(home);
  expect(await problemOf(late, next)).toBeUndefined();
  world.advance(25 * DAY);
  expect([await problemOf(slow, code), await problemOf(slow, next)]).toEqual(["expired", undefined]);
  expect(JSON.stringify(await ctx().db.models.letter.findMany())).not.toMatch(new RegExp(`Sample|${code}`));
});

test("three asks in 30 days, and a repeat at once is not another", async () => {
  const personId = await person();
  const homes = await Promise.all([1, 2, 3, 4].map(() => listHome(ctx())));
  for (const home of homes.slice(0, 3)) await ask(personId, home);
  expect(await ask(personId, homes[0], { moveInDate: "2021-01-01" })).toMatchObject({ state: "waiting" });
  expect(await ask(personId, homes[3])).toMatchObject({ problem: "too-many-asks" });
  expect(await redeemCode(ctx(), personId, await print(homes[0]))).toMatchObject({ moveInDate: "2021-01-01" });
  world.advance(30 * DAY);
  expect(await ask(personId, homes[3])).toMatchObject({ state: "waiting" });
});

test("ten wrong codes a day, and a proof that fails spends nothing", async () => {
  const [personId, home] = [await person(), await listHome(ctx())];
  await ask(personId, home);
  const code = await print(home);
  expect(await problemOf(personId, "123456")).toBe("format");
  const tries = await Promise.all(Array.from({ length: 12 }, () => problemOf(personId, "2222-2222-2222")));
  expect(tries.filter((problem) => problem === "wrong")).toHaveLength(10);
  expect(await problemOf(personId, code)).toBe("too-many-tries");
  world.advance(DAY);
  const good = (await checkLetterCode(ctx(), personId, code)) as GoodCode;
  const failing = inTransaction(ctx(), async (inner) => {
    throw new Error(`problem: ${await spendLetterCode(inner, good)}`);
  });
  await expect(failing).rejects.toThrow("problem: undefined");
  expect(await problemOf(personId, code)).toBeUndefined();
});

test("a code proves nothing of a meter that the directory has since moved", async () => {
  const [personId, home] = [await person(), await listHome(ctx())];
  await ask(personId, home);
  const code = await print(home);
  await listHome(ctx(), { mpxns: home.mpxns, address: { addressLine1: "Elsewhere" } });
  expect(await problemOf(personId, code)).toBe("moved");
});

test("an ask keeps its person, follows a merge, and goes with an erasure", async () => {
  const [from, into, home] = [await person(), await person("into@example.com"), await listHome(ctx())];
  const isKept = async (personId) => {
    await reviewPeople(ctx(), [personId], 0);
    await sweepPeople(ctx());
    return Boolean(await personById(ctx(), personId));
  };
  await ask(from, home);
  expect(await isKept(from)).toBe(true);
  await noteProof(ctx(), into);
  await mergePeople(ctx(), from, into);
  expect(await asksOf(ctx(), into)).toMatchObject([{ home }]);
  await erasePerson(ctx(), "operator", "into@example.com", { reason: "They asked" });
  expect(await takePrintRun(ctx())).toEqual({ printRunId: null, letters: 0 });

  const other = await person();
  await ask(other, home);
  await print(home);
  world.advance(35 * DAY);
  expect(await isKept(other)).toBe(false);
});
