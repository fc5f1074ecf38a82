import { expect, test } from "vitest";
import { type Edit, judgeEdit, type RecentChanges } from "./handover.ts";

const FIRST = "2021-06-01";

/** Makes each edit on its day, and gives what the last one came to. */
function after(...edits: [day: number, edit: Partial<Edit>][]) {
  let [recent, from]: [RecentChanges, string] = [{}, FIRST];
  return edits
    .map(([day, given]) => {
      const edit = { isAnother: false, givesVerification: false, givesMoveOut: false, from, to: from, ...given };
      const judged = judgeEdit(recent, edit, new Date(Date.UTC(2026, 0, 1 + day)));
      [recent, from] = [judged.recent, edit.to];
      return judged.handover;
    })
    .at(-1);
}

const [address, date] = [{ isAnother: true }, { to: "2025-12-01" }];

test("another address and a later date are a handover within 30 days of each other, in either order", () => {
  expect(after([0, { ...address, ...date }])?.from).toBe(FIRST);
  expect(after([0, address], [30, date])?.from).toBe(FIRST);
  expect(after([0, date], [30, address])?.from).toBe(FIRST);
  expect([after([0, address], [31, date]), after([0, date], [31, address])]).toEqual([undefined, undefined]);
  expect([after([0, address]), after([0, date])]).toEqual([undefined, undefined]);
});

test("the date must be more than 30 days later, in however many steps", () => {
  expect(after([0, { ...address, to: "2021-07-01" }])).toBeUndefined();
  expect(after([0, { ...address, to: "2021-07-02" }])).toBeDefined();
  expect(after([0, { ...address, to: "2019-01-01" }])).toBeUndefined();
  expect(after([0, { to: "2021-06-20" }], [1, address], [2, { to: "2021-07-10" }])?.from).toBe(FIRST);
});

test("correcting the new tenant's address is no second handover", () => {
  expect(after([0, { ...address, ...date }], [1, address])).toBeUndefined();
});

test("only what came with either half of the change is kept", () => {
  const both = { givesVerification: true, givesMoveOut: true };
  const kept = (is: boolean) => ({ keepsVerification: is, keepsMoveOut: is });
  expect(after([0, both], [1, address], [2, date])).toMatchObject(kept(false));
  expect(after([1, { ...address, ...both }], [2, date])).toMatchObject(kept(true));
  expect(after([1, date], [2, { ...address, ...both }])).toMatchObject(kept(true));
});
