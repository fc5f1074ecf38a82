import fc from "fast-check";
import { expect, test } from "vitest";
import { isCurrent } from "../../src/occupancy/currency.ts";
import { occupancyOf } from "../../src/occupancy/rule.ts";
import { isDisplaced } from "../../src/occupancy/settling.ts";
import { readMeter } from "../../src/occupancy/store.ts";
import { rehearse } from "../../src/operations/effects.ts";
import { answerNotice, askForALook } from "../../src/operations/household.ts";
import { findPerson } from "../../src/people/store.ts";
import { inTransaction, maskEmail } from "../../src/platform/index.ts";
import { consoleTools } from "../support/console.ts";
import { listHome } from "../support/letters.ts";
import { provingTools } from "../support/proving.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld({ EMAILS_PER_QUARTER_HOUR: "100" });
const { ctx, admin } = world;
const { models } = ctx().db;
const operator = await consoleTools(world).member("operator");
const dcc = await world.addDataUser({ role: "dcc" });
const { prove } = provingTools(world, [dcc]);

/** In the order in which they come to the meter. A later one may give an earlier date. */
const arrivals = fc.array(
  fc.record({
    person: fc.nat(2),
    company: fc.nat(1),
    years: fc.constantFrom(1, 1, 1, 0, -2),
    consents: fc.constantFrom(true, true, false),
    answer: fc.constantFrom("objects", "objects", "asks for a look", "nothing"),
  }),
  { minLength: 2, maxLength: 4 },
);
const names = [
  "void a record",
  "void a proof",
  "void a company",
  "void a tenancy change",
  "take back",
  "uphold",
  "dismiss",
  "erase",
];
const oneOf = (some: string[]) => fc.tuple(fc.constantFrom(...some), fc.nat(11));
/** Most actions end a dispute, so the first is likelier to be an answer to it. */
const actions = fc.tuple(
  oneOf(["uphold", "uphold", "dismiss", "erase"]),
  ...Array.from({ length: 6 }, () => oneOf(names)),
);

/** A home gets one letter in 5 days, so at most one of them proves it. */
const proofs = fc.record({ after: fc.nat(4), year: fc.constantFrom(2010, 2020, 2024) });

async function stage(steps, proof) {
  const [mpxn] = (await listHome(ctx())).mpxns;
  const companies = [];
  for (const name of ["Sample A", "Sample B"])
    companies.push({ name, ...(await world.addDataUser({ "display-name": name })) });
  const emails = [0, 1, 2].map((n) => `sample.${mpxn}@person${n}.example`);
  const home = { mpxn, companies, people: new Map<string, string>(), irs: [], consents: [], requests: [], vids: [] };
  let year = 2018;
  for (const [step, { person, company, years, consents, answer }] of steps.entries()) {
    const [holder, email] = [companies[company], emails[person]];
    year += years;
    const record = await holder.addRecord({ mpxn, email, moveIn: `${year}-06-01` });
    home.irs.push(record.ir);
    home.people.set((await findPerson(ctx(), email)).personId, maskEmail(email));
    const spent = consents && (await holder.spend(await world.confirmed(holder, record, { own: true })));
    if (spent?.status === 201)
      home.consents.push({ holder, ak: spent.body["access-token"].key, who: maskEmail(email) });
    if (step === proof.after) {
      expect((await prove(email, mpxn, `${proof.year}-06-01`)).problem).toBeUndefined();
      home.proof = (await readMeter(ctx(), mpxn)).records.find((each) => each.proof).ir;
    }
    const open = await models.notice.findMany({ where: { mpxn, answer: null, personId: { not: null } } });
    for (const { id, personId } of answer === "objects" ? open : [])
      await answerNotice(ctx(), { id, personId }, { answer: "nobody-else" });
    for (const personId of answer === "asks for a look" ? home.people.keys() : [])
      await askForALook(ctx(), personId, mpxn);
    home.requests.push({ holder, ...(await holder.start(record, "magic-link", { own: true })) });
  }
  return home;
}

/** What is so, asked of the check, the statuses and the operator's list, and not of the code that previews. */
async function factsAt({ mpxn, people, consents, requests }) {
  const [meter, facts] = [await readMeter(ctx(), mpxn), []];
  for (const [id, who] of people) {
    if (isCurrent(meter, id)) facts.push(`current ${who}`);
    if (occupancyOf(meter, id) === "disputed") facts.push(`disputed ${who}`);
  }
  for (const { holder, ak, who } of consents) {
    const { reason } = await holder.ok("GET", `/v1/access-records/${ak}/check?mpxn=${mpxn}&data-type=HH-CONSUMPTION`);
    if (reason === null) facts.push(`covering the consent that ${holder.name} holds for ${who}`);
  }
  for (const dispute of (await admin("GET", "/v1/admin/disputes")).body.disputes.filter((each) => each.mpxn === mpxn)) {
    const { personId } = await models.dispute.findUniqueOrThrow({ where: { id: dispute["dispute-id"] } });
    facts.push(`open the dispute raised by ${people.get(personId)}`);
  }
  for (const { holder, tokenRef } of requests)
    if ((await holder.status(tokenRef)).status === "pending") facts.push("pending request");
  return { facts, displaced: [...people].flatMap(([id, who]) => (isDisplaced(meter, id) ? who : [])) };
}

/** Each of `others` takes away one of `all`. */
function less(all: string[], others: string[]) {
  const left = [...others];
  return all.filter((each) => !left.includes(each) || !left.splice(left.indexOf(each), 1));
}

function sentencesBetween({ facts: before }, { facts: after, displaced }, mpxn: string) {
  const [gone, come] = [less(before, after), less(after, before)];
  const said = (facts: string[], verbOf) =>
    facts.flatMap((fact) => {
      const [, kind, subject] = /^(\w+) (.*)/.exec(fact);
      const verb = verbOf(subject)[kind];
      return verb ? `At meter ${mpxn}, ${subject} ${verb}.` : [];
    });
  const ended = gone.filter((fact) => fact === "pending request").length;
  return [
    ...said(come, () => ({
      current: "becomes current",
      disputed: "becomes disputed",
      covering: "starts covering",
      open: "opens again",
    })),
    ...said(gone, (who) => ({
      current: displaced.includes(who) ? "is displaced" : "stops being current",
      disputed: after.includes(`current ${who}`) && "is no longer disputed",
      covering: "stops covering",
      open: "ends",
    })),
    ...said(less(before, gone), () => ({ open: "stays open" })),
    ...(ended > 0 ? [`Ends ${ended} open request${ended > 1 ? "s" : ""} for good.`] : []),
  ].sort();
}

/** The console's action and its target, or undefined if there is nothing to do it to. */
async function choose({ mpxn, companies, people, irs, proof, vids }, name: string, n: number) {
  const pick = (items) => items[n % items.length];
  if (name === "void a record") return ["void", { record: pick(irs) }];
  if (name === "void a proof") return proof && ["void", { record: proof }];
  if (name === "void a company") return ["void", { company: pick(companies).duid }];
  if (name === "take back") return vids.length > 0 ? ["take-back-void", { vid: pick(vids) }] : undefined;
  if (name === "erase") return ["erase-person", { person: pick([...people.keys()]) }];
  if (name === "void a tenancy change") {
    const change = { mpxn, "effective-date": `${2018 + (n % 4)}-09-01`, "source-reference": `${mpxn}-${n}` };
    await dcc.ok("POST", "/v1/cot-events", change);
    return ["void", { change: change["source-reference"] }];
  }
  const open = await models.dispute.findMany({ where: { mpxn, isAsleep: false }, orderBy: { createdAt: "asc" } });
  return open.length > 0 ? [`${name}-dispute`, { dispute: pick(open).id }] : undefined;
}

/** What a preview that was not rolled back would leave, and no chore writes. */
const traces = async (mpxn: string) => [
  await models.void.count(),
  await models.auditEvent.count({ where: { actor: operator.staffId, NOT: { action: { startsWith: "console." } } } }),
  await models.identityRecord.findMany({ where: { mpxn }, orderBy: { ir: "asc" } }),
];

test("each preview changes nothing, and says what then happens", { timeout: 180_000 }, async () => {
  const [taken, heard] = [new Set<string>(), new Set<string>()];
  const holds = fc.asyncProperty(arrivals, proofs, actions, async (steps, proof, chosen) => {
    const home = await stage(steps, proof);
    for (const [name, n] of chosen) {
      const [action, target] = (await choose(home, name, n)) ?? [];
      if (!action) continue;
      const [before, untouched] = [await factsAt(home), await traces(home.mpxn)];
      const preview = await operator.look(action, target);
      expect([await factsAt(home), await traces(home.mpxn)]).toEqual([before, untouched]);
      if (!preview?.effects) continue;
      expect((await operator.confirm(action, target, { reason: "Case 30" }, preview.seen)).problem).toBeUndefined();
      const said = preview.effects.filter((effect) => /^(At meter|Ends)/.test(effect)).sort();
      expect(said, name).toEqual(sentencesBetween(before, await factsAt(home), home.mpxn));
      if (target.dispute)
        expect(await models.dispute.count({ where: { id: target.dispute, isAsleep: false } }), name).toBe(0);
      if (/void|uphold/.test(name)) home.vids.push((await operator.data("/console/voids")).items[0].vid);
      taken.add(name);
      for (const sentence of said) heard.add(/\w+ \w+(?=\.$)/.exec(sentence)[0]);
    }
  });
  await fc.assert(holds, {
    seed: Number(process.env.SEED ?? 23),
    numRuns: Number(process.env.RUNS ?? 10),
    endOnFailure: true,
  });
  expect([...taken].sort()).toEqual(names.toSorted());
  expect([...heard]).toEqual(
    expect.arrayContaining([
      "becomes current",
      "is displaced",
      "stops covering",
      "starts covering",
      "example ends",
      "for good",
    ]),
  );
});

test("a rehearsal refuses to join a transaction, which would keep what it did", async () => {
  await expect(inTransaction(ctx(), (inner) => rehearse(inner, async () => 1))).rejects.toThrow("cannot join");
});
