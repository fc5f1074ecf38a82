import { expect, test } from "vitest";
import { calendarOf, withStanding } from "../identity/standing.ts";
import { opened } from "../identity/tenures.ts";
import { addNaming } from "./answers.ts";
import { arrive } from "./arrival.ts";
import { amend, type Meter } from "./household.ts";
import { hasJoined } from "./joining.ts";
import { without } from "./people.ts";
import { occupancyOf } from "./rule.ts";
import { settled } from "./settling.ts";

const blank = { moveOutDate: null, leftOn: null, erasedOn: null, voidedBy: null, verificationOutcome: null };
const record = (personId: string, moveInDate: string, duid = "rogue") => ({
  ...{ ...blank, personId, moveInDate, duid, ir: `ir ${personId}`, email: "sample@example.com" },
  tenures: [opened(personId, 1)],
});

function on(day: number, records, earlier = {}): Meter {
  const now = new Date(Date.UTC(2026, 0, 1 + day, 12));
  const calendar = calendarOf(now.toISOString().slice(0, 10), []);
  const household = { residents: [], notices: [], namings: [], disputes: [], activeDuids: [], ...earlier };
  return settled({ ...household, ...calendar, now, changes: [], records: withStanding(records, calendar) } as Meter);
}

const confirm = (meter: Meter, personId: string) => arrive(meter, { personId, hasAddress: true });
const answer = (meter: Meter, said) => settled(amend(meter, "notices", [meter.notices[0]], { answer: said }));
const awake = ({ disputes }: Meter) => disputes.filter(({ isAsleep }) => !isAsleep);

/** The occupancy of someone who is given a record and confirms, and whether the occupant is asked anew. */
function arrival(day: number, before: Meter, newcomer) {
  const ready = on(day, [...before.records, newcomer], before);
  const meter = confirm(ready, newcomer.personId);
  const isAsked = meter.notices.slice(ready.notices.length).some((notice) => !hasJoined(ready, notice));
  return { meter, outcome: [occupancyOf(meter, newcomer.personId), isAsked] };
}

const [occupant, first, second] = [
  record("occupant", "2021-06-01", "honest"),
  record("first", "2025-06-01"),
  record("second", "2025-06-01"),
];
const waiting = arrival(1, confirm(on(0, [occupant]), "occupant"), first).meter;
const objected = answer(on(5, waiting.records, waiting), "nobody-else");
const voided = on(6, [occupant, { ...first, voidedBy: "operator" }], objected);

test("a newcomer joins an open notice, and shares its deadline and its answer", () => {
  const { meter, outcome } = arrival(10, waiting, second);
  const both = (later: Meter) => ["first", "second"].map((personId) => occupancyOf(later, personId));
  expect(outcome).toEqual(["unsettled", false]);
  expect(both(on(15, meter.records, meter))).toEqual(["claimed", "claimed"]);
  expect(both(answer(meter, "nobody-else"))).toEqual(["disputed", "disputed"]);
  expect(both(answer(addNaming(meter, "occupant", "first", "a@example.com"), "housemate"))).toEqual([
    "claimed",
    "disputed",
  ]);
});

test("erasing the first newcomer leaves the link to those who joined", () => {
  const { meter } = arrival(10, amend(waiting, "notices", waiting.notices, { tokenHash: "link" }), second);
  const after = without(meter, "first");
  const { id } = after.residents.find(({ personId }) => personId === "second");
  expect(after.notices).toMatchObject([{ tokenHash: "link", newcomerId: id }]);
});

test("an objection holds against that company's newcomers for 90 days, even after a void", () => {
  for (const before of [objected, voided]) {
    expect(arrival(94, before, second).outcome).toEqual(["disputed", false]);
    expect(arrival(95, before, second).outcome).toEqual(["unsettled", true]);
  }
  expect(arrival(7, voided, { ...second, duid: "another" }).outcome).toEqual(["unsettled", true]);
  const third = record("third", "2025-06-01");
  expect(arrival(95, arrival(94, objected, second).meter, third).outcome).toEqual(["unsettled", true]);
});

test("it holds though the company has edited away the only record of the objector", () => {
  const named = arrival(1, on(0, [occupant]), first).meter;
  expect(arrival(6, on(6, [first], answer(named, "nobody-else")), second).outcome).toEqual(["disputed", false]);
});

test("one that the operator has set aside holds against nobody", () => {
  const dismissed = settled(amend(objected, "notices", objected.notices, { setAsideAt: objected.now.toISOString() }));
  expect(arrival(7, dismissed, second).outcome[0]).not.toBe("disputed");
});

test("it stays open while the objector is displaced, whatever is erased", () => {
  const erased = (each) => ({ ...each, erasedOn: "2026-01-07" });
  expect(awake(voided)).toEqual([]);
  for (const records of [
    [occupant, erased(first)],
    [erased(occupant), erased(first)],
    [...voided.records, second],
  ])
    expect(awake(on(7, records, objected))).toEqual(objected.disputes);
  const nobodys = { ...erased(first), personId: null, tenures: [] };
  expect(awake(on(7, [occupant, nobodys], without(objected, "first")))).toMatchObject([{ personId: "occupant" }]);
});

test("newcomers who displace each other leave one dispute on the list", () => {
  const { meter } = arrival(7, objected, record("second", "2025-07-01"));
  expect([meter.disputes.length, awake(meter).length]).toEqual([2, 1]);
});
