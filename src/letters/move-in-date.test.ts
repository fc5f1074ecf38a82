import { expect, test } from "vitest";
import { readMoveInDate } from "./move-in-date.ts";

test.each([
  ["1/6/2021", "2021-06-01"],
  [" 01 /June/２０２１", "2021-06-01"],
  ["29/Chwefror/2024", "2024-02-29"],
  ["2/1/2026", "2026-01-02"],
  ["3/1/2026", "date-future"],
  ["29/2/2023", "date-format"],
  ["1/13/2021", "date-format"],
  ["1/6/21", "date-format"],
  ["1/1/1900", "date-format"],
  ["/6/2021", "date-format"],
  ["//", "date-format"],
])("%s is read as %s", (typed, expected) => {
  const [day, month, year] = typed.split("/");
  expect(Object.values(readMoveInDate({ day, month, year }, "2026-01-02"))).toEqual([expected]);
});
