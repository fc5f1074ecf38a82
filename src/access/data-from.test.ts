import fc from "fast-check";
import { expect, test } from "vitest";
import { calendarOf, isLive, withStanding } from "../identity/standing.ts";
import { opened } from "../identity/tenures.ts";
import { dataFromOf } from "./data-from.ts";

const now = new Date("2026-06-01T12:00:00Z");
const PRINTED = "2026-05-01";
const day = fc.constantFrom("2015-01-01", "2019-01-01", "2022-01-01", "2025-01-01", "2027-01-01");
const someone = fc.constantFrom("customer", "other");
const seldom = (value) => fc.oneof({ weight: 5, arbitrary: fc.constant(null) }, value);

const claims = fc.record({
  duid: fc.constantFrom("supplier", "first", "second", "letter"),
  isSettled: fc.boolean(),
  personId: someone,
  moveInDate: day,
  moveOutDate: seldom(day),
  erasedOn: seldom(fc.constant("2026-01-01")),
  earlier: seldom(fc.record({ state: fc.constantFrom("readdressed", "handed-over"), movedInOn: day })),
});

function meterOf(written, tenancyDates: string[], namedOn: string | null, isResident: boolean) {
  const calendar = calendarOf("2026-06-01", tenancyDates);
  const rows = written.map(({ earlier, ...claim }, index) => ({
    ...{ ir: `ir${index}`, leftOn: null, voidedBy: null, handovers: 0, emailSetAt: +now / 1000, ...claim },
    proof: claim.duid === "letter" ? { printedOn: PRINTED, provedAt: "", isSettled: claim.isSettled } : null,
    tenures: [
      opened(claim.personId, 2),
      ...(earlier ? [{ personId: claim.personId === "other" ? "customer" : "other", ...earlier }] : []),
    ],
  }));
  const records = withStanding(rows, calendar);
  const namer = records.find(({ personId, standing }) => personId === "other" && standing === "current");
  const naming = { personId: "other", namedId: "customer", ir: namer?.ir, vouchedFor: namer?.moveInDate };
  const resident = {
    personId: "customer",
    ir: "ir0",
    movedInOn: rows[0].moveInDate,
    residentSince: "",
    movedOutAt: null,
  };
  return {
    ...{ ...calendar, now, records, vacatedOn: calendar.tenancyChangedOn, activeDuids: [], notices: [] },
    namings: namedOn ? [{ ...naming, createdAt: `${namedOn}T12:00:00Z` }] : [],
    residents: isResident ? [resident] : [],
  };
}

test("whatever is written, it opens no day before the supplier's date or the latest change of tenancy", () => {
  const sources = new Set();
  const written = fc.array(claims, { minLength: 1, maxLength: 4 });
  const holds = (rows, tenancyDates, namedOn, isResident, isConfirmed) => {
    // Nobody stands on another's proof.
    fc.pre(rows[0].duid !== "letter" || rows[0].personId === "customer");
    const meter = meterOf(rows, tenancyDates, namedOn, isResident);
    const found = dataFromOf(meter, { personId: "customer", isConfirmed, ir: "ir0", handovers: 0 }, "supplier");
    sources.add(found?.source);
    if (!found) return;
    const suppliers = meter.records.filter((each) => each.duid === "supplier" && each.personId === "customer");
    const floors = [meter.tenancyChangedOn ?? "", ...suppliers.filter(isLive).map(({ moveInDate }) => moveInDate)];
    expect(floors.filter((floor) => found.date < floor)).toEqual([]);
    // Whatever date they gave, a letter opens no day before its printing, and none that a company has not given.
    const given = meter.records.flatMap((each) => (each.proof ? [] : [each.moveInDate, each.moveOutDate]));
    if (found.source === "letter") expect(found.date).toBe(PRINTED);
    if (found.source === "company" && found.date < PRINTED && !rows.some(({ earlier }) => earlier))
      expect(given).toContain(found.date);
  };
  const homes = [written, fc.array(day, { maxLength: 1 }), fc.option(day), fc.boolean(), fc.boolean()] as const;
  fc.assert(fc.property(...homes, holds), { seed: 1, numRuns: 5000 });
  expect(sources).toEqual(new Set([undefined, "supplier", "company", "letter", "housemate", "tenancy-change"]));
});

test("a housemate's readings are theirs from the day that they were named", () => {
  const claim = { duid: "first", moveOutDate: null, erasedOn: null };
  const rows = [
    { ...claim, personId: "customer", moveInDate: "2015-01-01" },
    { ...claim, personId: "other", moveInDate: "2022-01-01" },
  ];
  const grant = { personId: "customer", isConfirmed: true };
  expect(dataFromOf(meterOf(rows, [], "2025-01-01", false), grant, "supplier")).toEqual({
    date: "2025-01-01",
    source: "housemate",
  });
});

test("an earlier tenant's readings stay shut when the true date's record ends, or a reused record's date is nudged", () => {
  const claim = { duid: "first", personId: "customer", moveOutDate: null, erasedOn: null };
  const dateOf = (rows) =>
    dataFromOf(meterOf(rows, [], null, false), { personId: "customer", isConfirmed: true }, "supplier")?.date;
  const switched = { ...claim, duid: "supplier", moveInDate: "2026-01-01", moveOutDate: "2026-03-01" };
  expect(dateOf([{ ...claim, moveInDate: "2015-01-01" }, switched])).toBe("2026-01-01");
  const earlier = { state: "readdressed", movedInOn: "2019-01-01" };
  expect(dateOf([{ ...claim, moveInDate: "2019-01-02", earlier }])).toBe("2026-06-01");
});

test("a former tenant's letter does not reopen the years since they left", () => {
  const claim = { duid: "first", personId: "customer", moveInDate: "2015-01-01", moveOutDate: null, erasedOn: null };
  const proof = { ...claim, duid: "letter", isSettled: true };
  const next = { ...claim, personId: "other", moveInDate: "2022-01-01" };
  const of = (rows) => dataFromOf(meterOf(rows, [], null, false), { personId: "customer", isConfirmed: true }, "none");
  expect(of([claim, proof, next])).toEqual({ date: PRINTED, source: "letter" });
  expect(of([claim, proof])).toEqual({ date: "2015-01-01", source: "company" });
});

test("a company's date does not reach back past the day on which the supplier saw the last tenant out", () => {
  const claim = { duid: "first", personId: "customer", moveInDate: "2022-01-01", moveOutDate: null, erasedOn: null };
  const last = { ...claim, duid: "supplier", personId: "other", moveInDate: "2015-01-01", moveOutDate: "2025-01-01" };
  const dateOf = (residentSince: string) => {
    const meter = meterOf([claim, last], [], null, true);
    meter.residents[0].residentSince = residentSince;
    return dataFromOf(meter, { personId: "customer", isConfirmed: true }, "supplier")?.date;
  };
  expect(dateOf("2025-02-01T12:00:00Z")).toBe("2025-01-01");
  // A partner who had confirmed while the other still lived here keeps their own days.
  expect(dateOf("2023-01-01T12:00:00Z")).toBe("2022-01-01");
});
