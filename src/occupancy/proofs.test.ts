import { expect, test } from "vitest";
import { addresseeAmong } from "../identity/meter.ts";
import { calendarOf, OUR_OWN, withStanding } from "../identity/standing.ts";
import { opened } from "../identity/tenures.ts";
import { leave } from "./answers.ts";
import { arrive } from "./arrival.ts";
import { amend, type Meter } from "./household.ts";
import { occupancyOf } from "./rule.ts";
import { settled } from "./settling.ts";

const blank = { moveOutDate: null, leftOn: null, erasedOn: null, voidedBy: null, verificationOutcome: null };
const record = (personId: string, moveInDate: string, more = {}) => ({
  ...{ ...blank, personId, moveInDate, ir: `ir ${personId}`, duid: "company", email: "sample@example.com" },
  ...{ tenures: [opened(personId, 1)], ...more },
});
const proof = (personId: string, moveInDate: string, provedAt = "2026-01-02T12:00:00Z") =>
  record(personId, moveInDate, {
    ...{ ir: `proof ${personId}`, duid: OUR_OWN, verificationOutcome: "verified" },
    proof: { printedOn: "2026-01-01", provedAt, isSettled: false },
  });

/** The meter on a day of January 2026, with more records. */
function on(day: number, earlier: Partial<Meter>, ...added): Meter {
  const now = new Date(Date.UTC(2026, 0, day, 12));
  const meter = { residents: [], notices: [], namings: [], disputes: [], records: [], ...earlier };
  const calendar = {
    ...calendarOf(now.toISOString().slice(0, 10), earlier.tenancyDates ?? []),
    vacatedOn: earlier.vacatedOn ?? null,
  };
  const records = withStanding([...meter.records, ...added], calendar);
  return settled({ ...meter, ...calendar, activeDuids: ["company"], now, changes: [], records } as Meter);
}

const confirm = (meter: Meter, personId: string) => arrive(meter, { personId, hasAddress: true });
const both = (meter: Meter, other: string) => [occupancyOf(meter, "first"), occupancyOf(meter, other)];
const asked = ({ records }: Meter) =>
  addresseeAmong(records.filter(({ standing }) => standing === "current"))?.personId;
const home = confirm(on(1, {}, record("first", "2021-06-01")), "first");

test("a proof displaces nobody and takes no plain start until its holder has settled", () => {
  const waiting = confirm(on(2, home, proof("next", "2025-06-01")), "next");
  expect([...both(waiting, "next"), asked(waiting)]).toEqual(["claimed", "unsettled", "first"]);
  const after = on(17, waiting);
  expect([...both(after, "next"), asked(after)]).toEqual(["not-current", "claimed", "next"]);
  expect(after.settledProofs).toEqual(["proof next"]);
  const objected = on(30, amend(waiting, "notices", waiting.notices, { answer: "nobody-else" }));
  expect([...both(objected, "next"), asked(objected)]).toEqual(["claimed", "disputed", "first"]);
});

test("a proof that ends goes on displacing only if it had settled", () => {
  const waiting = confirm(on(2, home, proof("next", "2025-06-01")), "next");
  const left = (meter: Meter) => {
    const records = meter.records.map((each) => (each.proof ? { ...each, leftOn: meter.today } : each));
    return occupancyOf(on(30, { ...leave(meter, "next"), records }), "first");
  };
  expect([left(waiting), left(on(17, waiting))]).toEqual(["claimed", "not-current"]);
});

test.each(["2020-01-01", "2021-06-01", "2025-06-01", "2025-12-01"])(
  "a displaced resident who gives %s is current again, and a newcomer to whoever displaced them",
  (date) => {
    const displaced = on(1, home, record("false", "2025-06-01"));
    expect(occupancyOf(displaced, "first")).toBe("not-current");
    const waiting = confirm(on(2, displaced, proof("first", date)), "first");
    expect(waiting.notices.map(({ personId }) => personId)).toEqual(["false"]);
    expect([occupancyOf(waiting, "first"), asked(waiting)]).toEqual(["unsettled", "false"]);
    const after = on(17, waiting);
    expect([occupancyOf(after, "first"), asked(after)]).toEqual(["corroborated", "first"]);
  },
);

test("a newcomer who was displaced while they waited does not slip in by reading the meter with their proof", () => {
  const waiting = confirm(on(1, home, record("next", "2024-01-01")), "next");
  const displaced = on(2, waiting, record("false", "2025-06-01"));
  const proved = on(20, displaced, proof("next", "2024-01-01", "2026-01-20T12:00:00Z"));
  expect(occupancyOf(on(21, confirm(proved, "next")), "next")).toBe("unsettled");
});

test("only a date after the day of its printing displaces a proof", () => {
  const proved = confirm(on(2, {}, proof("first", "2021-06-01")), "first");
  const beside = (date: string) => occupancyOf(on(3, proved, record("next", date)), "first");
  expect([beside("2026-01-01"), beside("2026-01-02")]).toEqual(["claimed", "not-current"]);
});

test("the dcc's tenancy change ends a proof, and a supplier's only if it was not printed after its date", () => {
  const proved = confirm(on(2, {}, proof("first", "2021-06-01")), "first");
  const after = (date: string, vacatedOn: string | null) =>
    occupancyOf(on(3, { ...proved, tenancyDates: [date], vacatedOn }), "first");
  expect([after("2025-12-31", "2025-12-31"), after("2025-12-31", null), after("2026-01-01", null)]).toEqual([
    "not-current",
    "claimed",
    "not-current",
  ]);
});
