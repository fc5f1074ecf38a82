import { expect, test } from "vitest";
import { calendarOf, withStanding } from "../identity/standing.ts";
import { opened } from "../identity/tenures.ts";
import { leave } from "./answers.ts";
import { arrive } from "./arrival.ts";
import { amend, type Meter } from "./household.ts";
import { merged } from "./people.ts";
import { occupancyOf } from "./rule.ts";
import { settled } from "./settling.ts";

const blank = { moveOutDate: null, leftOn: null, erasedOn: null, voidedBy: null, verificationOutcome: null };
const record = (personId: string, moveInDate: string, more = {}) => ({
  ...{ ...blank, personId, moveInDate, ir: `ir ${personId}`, duid: `company ${personId}`, email: "sample@example.com" },
  ...{ tenures: [opened(personId, 1)], ...more },
});

function on(day: number, records, earlier = {}): Meter {
  const now = new Date(Date.UTC(2026, 0, 1 + day, 12));
  const calendar = calendarOf(now.toISOString().slice(0, 10), []);
  const household = { residents: [], notices: [], namings: [], disputes: [], activeDuids: [], ...earlier };
  return settled({ ...household, ...calendar, now, changes: [], records: withStanding(records, calendar) } as Meter);
}

const confirm = (meter: Meter, personId: string) => arrive(meter, { personId, hasAddress: true });
const first = record("first", "2021-06-01");
const home = confirm(on(0, [first]), "first");
const records = [first, record("next", "2025-06-01")];

test("a rule leaves its meter as it was, and gives what it changed", () => {
  const before = on(1, records, home);
  const copy = structuredClone(before);
  const after = confirm(before, "next");
  expect(before).toEqual(copy);
  expect(after.changes.map(({ part }) => part)).toEqual(["residents", "notices"]);
  expect(confirm(on(1, [first], home), "first").changes).toEqual([]);
});

test("a newcomer waits until the incumbent has left, or 14 days have passed", () => {
  const waiting = confirm(on(1, records, home), "next");
  const later = [on(14, records, waiting), on(15, records, waiting), settled(leave(waiting, "first"))];
  expect(later.map((meter) => occupancyOf(meter, "next"))).toEqual(["unsettled", "claimed", "claimed"]);
});

test("a change of address leaves a resident current, and a handover does not, even before its date", () => {
  const passed = (state: string, moveInDate: string) => {
    const tenures = [opened("next", 2), { ...opened("first", 1), state, movedInOn: first.moveInDate }];
    return occupancyOf(on(1, [{ ...first, personId: "next", moveInDate, tenures }], home), "first");
  };
  expect([passed("readdressed", first.moveInDate), passed("handed-over", "2026-06-01")]).toEqual([
    "claimed",
    "not-current",
  ]);
});

test("of two newcomers who are due at one moment, whoever confirmed first is let in first", () => {
  const both = [...records, record("partner", "2025-06-01")];
  const waiting = confirm(on(2, both, confirm(on(1, both, home), "next")), "partner");
  for (const residents of [waiting.residents, waiting.residents.toReversed()]) {
    const after = on(20, both, { ...waiting, residents });
    const [ousted, earliest] = ["first", "next"].map((id) => after.residents.find(({ personId }) => personId === id));
    expect(ousted.oustedBy).toBe(earliest.id);
  }
});

test("becoming one person ends an objection between the two, and nobody else's", () => {
  const waiting = confirm(on(1, records, home), "next");
  const disputed = settled(amend(waiting, "notices", waiting.notices, { answer: "nobody-else" }));
  const joined = (personId: string) =>
    on(
      2,
      [first, record(personId, "2025-06-01", { ir: "ir next" })],
      merged(disputed, "next", { personId, hasAddress: true }),
    );
  expect([occupancyOf(joined("first"), "first"), joined("first").disputes]).toEqual(["claimed", []]);
  expect(occupancyOf(joined("other"), "other")).toBe("disputed");
});
