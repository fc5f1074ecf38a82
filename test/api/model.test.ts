// Random sequences of operations, run against the service and against a small model of its rules.
import fc from "fast-check";
import { expect, test } from "vitest";
import { newEmail, newMeter, verification } from "../support/api.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld({ EMAILS_PER_QUARTER_HOUR: "10000", REQUESTS_PER_MINUTE: "1000000" });
const accounts = [await world.addDataUser(), await world.addDataUser(), await world.addDataUser({ role: "dcc" })];

type Person = {
  ir: string;
  year: number;
  email: string;
  emailSetAt: number;
  fate?: string;
  /** Those whom the record named before. */
  former?: { email: string; year: number; handedOver?: boolean }[];
  /** What has changed since the last handover. No game lasts 30 days. */
  recent?: { address?: boolean; earliestYear?: number };
};
type Request = {
  tokenRef: string;
  url: string;
  person: Person;
  state: string;
  age: number;
  spoilt?: boolean;
  spent?: boolean;
};

class Model {
  people: Person[] = [];
  requests: Request[] = [];
  tenancyYear = 0;

  current(): Person[] {
    const movedIn = this.people.filter(({ year, fate }) => year < 2090 && fate !== "failed" && fate !== "in-error");
    const handedOver = this.people.flatMap(({ former = [], year, fate }) =>
      former
        .filter((each) => each.handedOver && fate !== "in-error")
        .map((each) => ({ email: each.email, year: Math.min(each.year, year) })),
    );
    const claims = [...movedIn, ...handedOver].filter(({ year }) => year < 2090);
    const latest = claims.filter(({ year }) => year === Math.max(...claims.map((each) => each.year)));
    return movedIn.filter(
      ({ year, fate, email }) => !fate && year >= this.tenancyYear && latest.some((each) => each.email === email),
    );
  }

  edit(person: Person, { email = person.email, year = person.year }): void {
    const { recent = {}, former = [] } = person;
    const from = Math.min(recent.earliestYear ?? person.year, person.year);
    if (year !== person.year) recent.earliestYear = from;
    recent.address ||= email !== person.email;
    const handedOver = recent.address && recent.earliestYear !== undefined && year > from;
    const before = [...former, { email: person.email, year: handedOver ? from : person.year, handedOver }];
    person.former = before
      .filter((each) => each.email !== email)
      .map((each) => ({ ...each, handedOver: each.handedOver || handedOver }));
    Object.assign(person, { email, year, recent: handedOver ? {} : recent });
  }

  addressee(): Person | undefined {
    return this.current().sort((a, b) => b.emailSetAt - a.emailSetAt)[0];
  }

  isGood = ({ person, spoilt }: Request) => !spoilt && this.current().includes(person);

  settle(): void {
    for (const request of this.requests.filter(({ state }) => state === "pending")) {
      if (request.age >= 900) request.state = "timed-out";
      else if (!this.isGood(request)) request.state = "record-ended";
    }
  }
}

const kinds =
  "add add add start start start start confirm confirm confirm spend spend spend decline cancel wait erased in-error failed moved-out redate readdress tenancy".split(
    " ",
  );
const steps = fc.array(
  fc.record({ kind: fc.constantFrom(...kinds), pick: fc.nat(2), year: fc.constantFrom(2010, 2015, 2015, 2020, 2090) }),
  { minLength: 20, maxLength: 30 },
);
const reached = new Set<string>();

async function play(sequence: { kind: string; pick: number; year: number }[]) {
  const signIn = () => Promise.all(accounts.map(({ duid, secret }) => world.signIn(duid, secret)));
  let [owner, asker, dcc] = await signIn();
  const [model, mpxn, emails] = [new Model(), newMeter(), [newEmail(), newEmail(), newEmail()]];

  for (const [turn, { kind, pick, year }] of [{ kind: "add", pick: 0, year: 2015 }, ...sequence].entries()) {
    const standing = model.people.filter(({ fate }) => !fate);
    const [person, request] = [
      standing[pick % standing.length],
      model.requests.at(-1 - (pick % model.requests.length)),
    ];
    const [date, email, path] = [`${year}-01-01`, emails[pick], `/v1/identity-records/${person?.ir}`];
    const end = (state: string) => request?.state === "pending" && Object.assign(request, { state, age: 0 });
    const fates = {
      erased: ["DELETE", path],
      "in-error": ["DELETE", `${path}?reason=created-in-error`],
      failed: ["PATCH", path, { "principal-verification": verification("failed") }],
      "moved-out": person?.year < 2090 && ["PATCH", path, { "move-out-date": "2022-01-01" }],
    };
    world.advance(0.01);

    if (kind === "add")
      model.people.push({
        ir: (await owner.addRecord({ mpxn, email, moveIn: date })).ir,
        year,
        email,
        emailSetAt: turn,
      });
    else if (person && fates[kind]) {
      await owner.ok(...(fates[kind] as [string, string]));
      person.fate = kind;
    } else if (person && kind === "redate") {
      await owner.ok("PATCH", path, { "move-in-date": date });
      model.edit(person, { year });
    } else if (person && kind === "readdress" && email !== person.email) {
      await owner.ok("PATCH", path, { email });
      model.edit(person, { email });
      person.emailSetAt = turn;
      for (const each of model.requests) each.spoilt ||= each.person === person;
    } else if (kind === "tenancy") {
      await dcc.ok("POST", "/v1/cot-events", { mpxn, "effective-date": date, "source-reference": `${mpxn} ${turn}` });
      if (year < 2090) model.tenancyYear = Math.max(model.tenancyYear, year);
    } else if (kind === "wait") {
      const seconds = [500, 1000, 4000][pick];
      world.advance(seconds);
      for (const each of model.requests) each.age += seconds;
      [owner, asker, dcc] = await signIn();
    } else if (kind === "start") {
      const addressee = model.addressee();
      if (addressee)
        model.requests.push({
          ...(await asker.start({ mpxn, email: addressee.email })),
          person: addressee,
          state: "pending",
          age: 0,
        });
    } else if (request && (kind === "confirm" || kind === "decline")) {
      const { finished = false } = await world.visit(request.url).press(kind === "confirm" ? "confirm" : "leave", "");
      expect(finished).toBe(Boolean(end(kind === "confirm" ? "confirmed" : "declined")));
    } else if (request && kind === "cancel") {
      expect((await asker.call("DELETE", `/v1/identity-records/reidentify/${request.tokenRef}`)).status).toBe(
        end("cancelled") ? 200 : 409,
      );
    } else if (request && kind === "spend") {
      const expected = request.spent
        ? 409
        : request.state === "confirmed" && request.age < 3600 && model.isGood(request)
          ? 201
          : 422;
      expect((await asker.spend(request.tokenRef)).status).toBe(expected);
      request.spent ||= expected === 201;
      reached.add(`spend ${expected}`);
    }

    model.settle();
    expect((await asker.ok("GET", `/v1/identity-records/exists?mpxn=${mpxn}`)).exists).toBe(model.current().length > 0);
    for (const { tokenRef, state } of model.requests) {
      const { status, reason } = await asker.status(tokenRef);
      expect(reason ?? status).toBe(state);
      reached.add(state);
    }
  }
}

test("the service agrees with the model", { timeout: 180_000 }, async () => {
  await fc.assert(fc.asyncProperty(steps, play), { seed: 1, numRuns: 40, endOnFailure: true });
  expect([...reached].sort()).toEqual([
    "cancelled",
    "confirmed",
    "declined",
    "pending",
    "record-ended",
    "spend 201",
    "spend 409",
    "spend 422",
    "timed-out",
  ]);
});
