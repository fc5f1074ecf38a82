import { expect, test } from "vitest";
import { type Claim, withStanding } from "./standing.ts";

test("the work of giving standings grows in line with the records", () => {
  const readsFor = (count: number) => {
    let reads = 0;
    const records = Array.from(
      { length: count },
      (_, index): Claim => ({
        moveInDate: `202${index % 2}-01-01`,
        moveOutDate: null,
        leftOn: null,
        verificationOutcome: null,
        erasedOn: null,
        createdInError: false,
        voidedBy: null,
        tenures: [],
        get personId() {
          reads += 1;
          return `per_${index}`;
        },
      }),
    );
    const standings = withStanding(records, { today: "2026-01-01", tenancyChangedOn: null });
    expect(standings.filter(({ standing }) => standing === "current")).toHaveLength(count / 2);
    return reads;
  };
  expect(readsFor(10_000)).toBe(100 * readsFor(100));
});
