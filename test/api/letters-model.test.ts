// Two who would misuse letters, played at random. MODEL_SEED and MODEL_RUNS make them try more.
import fc from "fast-check";
import { expect, test } from "vitest";
import { meterKeyOf } from "../../src/account/meter-names.ts";
import { openSession } from "../../src/account/sessions.ts";
import { takePrintRun } from "../../src/letters/print-runs.ts";
import { personAt } from "../../src/people/store.ts";
import { addSeconds, DAY, HOUR, londonDate, newSecret } from "../../src/platform/index.ts";
import { newEmail } from "../support/api.ts";
import { consentTools, terms } from "../support/consents.ts";
import { listHome } from "../support/letters.ts";
import { provingTools } from "../support/proving.ts";
import { unlimited } from "../support/whose.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld(unlimited, { time: "2027-01-04T03:00:00Z" });
const { account } = world.service;
const [honest, company] = [await world.addDataUser(), await world.addDataUser()];
const { landing, askByAddress, askByMeter, print, wait, noticesTo, answer } = provingTools(world, [honest, company]);
const { agreed, check } = consentTools(world);
const runs = {
  seed: Number(process.env.MODEL_SEED ?? 1),
  numRuns: Number(process.env.MODEL_RUNS ?? 3),
  endOnFailure: true,
};

async function sessionOf(email: string) {
  const sessionId = newSecret();
  await openSession(world.ctx(), sessionId, { personId: await personAt(world.ctx(), email) });
  return { sessionId };
}

let streets = 10;

/** Two homes. `order` says which of the electricity meters, 0 and 1, and of the gas meters, 2 and 3, each home has. */
async function street(order: number[][]) {
  const n = ++streets;
  const meters = [`12${n}000000000`, `12${n}000000001`, `7${n}0000002`, `7${n}0000003`];
  const postcode = `ZZ${n} 1ZZ`;
  const homes = [];
  for (const [index, own] of order.entries()) {
    const address = { addressLine1: `${index + 1} Hidden Street`, postcode };
    homes.push(await listHome(world.ctx(), { mpxns: own.map((each) => meters[each]), address }));
  }
  const emails = [0, 1].map((index) => `sample.${n}.${index}@example.com`);
  const landings = [];
  /** Without what is random, or names this street. */
  const plain = (seen: unknown) =>
    JSON.stringify(seen, (key, value) => (/^(key|id|receipt|response)$/.test(key) ? undefined : value))
      .replace(new RegExp(`(12|7|ZZ|zz|sample\\.)${n}(?=0000| ?1zz|\\.)`, "gi"), "$1")
      .replace(/_[0-9a-f]{24}/g, "")
      .replace(/T\d\d:[\d:.]+Z/g, "");
  return { meters, postcode, homes, emails, landings, written: new Set<string>(), plain };
}

type Street = Awaited<ReturnType<typeof street>>;

/** All that the company can do. It never sees a letter. */
const moves = {
  async askByMeter({ meters, emails, written }: Street, who: number, which: number) {
    const [mpxn, email] = [meters[which], emails[who]];
    if (!written.has(email + mpxn)) await company.addRecord({ mpxn, email });
    written.add(email + mpxn);
    const [visitor, key] = [await sessionOf(email), meterKeyOf(world.ctx(), mpxn)];
    const shown = await account.meterToProve(await account.askerOf(visitor), key);
    expect(JSON.stringify(shown)).not.toContain("Hidden");
    return [shown, await askByMeter(visitor, key)];
  },
  askByAddress: async ({ homes, emails, postcode }: Street, who: number, which: number) => [
    await account.findHomes(await account.askerOf(await sessionOf(emails[who])), postcode),
    await askByAddress(await sessionOf(emails[who]), homes[which % 2]),
  ],
  async askFromLanding({ homes, emails, landings }: Street, who: number, which: number) {
    landings[who] = await landing(company, emails[who]);
    return askByAddress(landings[who].visitor, homes[which % 2]);
  },
  guess: async ({ emails }: Street, who: number) =>
    account.enterLetterCode(await sessionOf(emails[who]), "2222-3333-4444"),
  agree: async ({ landings }: Street, who: number) =>
    (await landings[who]?.page.view())?.homes && landings[who].agree(),
};

async function seenBy({ emails, landings, meters, written }: Street, who: number) {
  const [{ sessionId }, open] = [await sessionOf(emails[who]), landings[who]];
  const { log: _, ...download } = await account.download(sessionId);
  const request = open && [
    await open.status(),
    await account.offersAtLink(open.visitor.link),
    (await open.page.view()).homes,
  ];
  const seen = [await account.overview(sessionId), download, request];
  for (const mpxn of meters) if (!written.has(emails[who] + mpxn)) expect(JSON.stringify(seen)).not.toContain(mpxn);
  return seen;
}

type Step = [keyof typeof moves | "print" | "wait", number, number];

/** Each would tell the streets apart, were the day of a letter shown, or asks for one home counted as one. */
const probes: Step[][] = [
  [
    ["askByMeter", 0, 0],
    ["print", 0, 0],
    ["askFromLanding", 1, 0],
    ["print", 1, 0],
    ["askByAddress", 1, 0],
    ["wait", 1, 3],
    ["wait", 1, 0],
  ],
  [
    ["askByMeter", 0, 0],
    ["askByAddress", 0, 0],
    ["askByMeter", 0, 2],
    ["askByMeter", 0, 1],
  ],
];

test("a company that never receives a letter sees the same, whichever meters are at whichever address", async () => {
  const step = fc.tuple(fc.constantFrom(...Object.keys(moves), "print", "wait"), fc.nat(1), fc.nat(3));
  const play = async (steps: Step[]) => {
    const both = [
      await street([
        [0, 2],
        [1, 3],
      ]),
      await street([
        [1, 2],
        [0, 3],
      ]),
    ];
    for (const [move, who, which] of steps) {
      if (move === "print") await takePrintRun(world.ctx());
      if (move === "wait") await wait([1, 4, 6, 31][which] * DAY);
      const seen = [];
      for (const each of both)
        seen.push(JSON.parse(each.plain([await moves[move]?.(each, who, which), await seenBy(each, who)])));
      expect(seen[0]).toEqual(seen[1]);
    }
  };
  await fc.assert(fc.asyncProperty(fc.array(step, { minLength: 10, maxLength: 14 }), play), {
    ...{ ...runs, numRuns: runs.numRuns + probes.length },
    examples: probes.map((steps) => [steps]),
  });
}, 300_000);

test("a neighbour who takes letters gets no readings, and takes nothing from an occupant who objects", async () => {
  const step = fc.tuple(fc.constantFrom("take-theirs", "take-own", "move-out", "wait"), fc.nat(1), fc.nat(2));
  let proofs = 0;
  const play = async (steps) => {
    const home = await listHome(world.ctx());
    const [[mpxn], emails, keys] = [home.mpxns, [newEmail(), newEmail()], []];
    const occupant = await honest.addRecord({ mpxn });
    const { ak } = await agreed(honest, occupant, {
      "access-record": terms({ purpose: "The occupant's own purpose" }),
    });
    const hasAsked = new Set();
    for (const [move, who, which] of [["take-theirs", 0, 0], ["take-own", 0, 2], ...steps]) {
      const email = emails[who];
      await wait(move === "wait" ? 15 * DAY : 5 * DAY + HOUR);
      const visitor = await sessionOf(email);
      if (move === "take-theirs") {
        await askByAddress(await sessionOf(occupant.email), home);
        const { problem } = await account.enterLetterCode(visitor, (await print(home)) ?? "2222-3333-4444");
        if (!hasAsked.has(email)) expect(problem).toBe("letter-wrong");
      }
      if (move === "take-own") {
        hasAsked.add(email);
        await askByAddress(
          visitor,
          home,
          ["2010-01-01", "2021-06-01", londonDate(addSeconds(world.now(), -DAY))][which],
        );
        if (!(await account.enterLetterCode(visitor, (await print(home)) ?? "")).problem) {
          proofs += 1;
          const request = await landing(company, email);
          await request.agree();
          keys.push((await request.status())["spent-on"]);
        }
      }
      if (move === "move-out") await account.reportMoveOut(visitor.sessionId, meterKeyOf(world.ctx(), mpxn));
      for (const token of await noticesTo(occupant.email)) await answer(token, "nobody-else");

      expect((await check(honest, ak, mpxn)).covers).toBe(true);
      for (const key of keys) expect((await check(company, key, mpxn)).covers).toBe(false);
      // It waits for its mail at the occupant's address.
      await honest.start(occupant);
      const seen = JSON.stringify([
        await account.overview(visitor.sessionId),
        await account.download(visitor.sessionId),
      ]);
      for (const secret of [occupant.email, "own purpose", ak]) expect(seen).not.toContain(secret);
    }
  };
  await fc.assert(fc.asyncProperty(fc.array(step, { minLength: 5, maxLength: 7 }), play), runs);
  expect(proofs).toBeGreaterThan(runs.numRuns);
}, 300_000);
