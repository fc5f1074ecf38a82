import { expect, test } from "vitest";
import { catalogues } from "./index.ts";

function flatten(value: unknown, path = ""): [string, string][] {
  return typeof value === "string"
    ? [[path, value]]
    : Object.entries(value as object).flatMap(([key, inner]) => flatten(inner, `${path}.${key}`));
}

const [en, cy] = [flatten(catalogues.en), flatten(catalogues.cy)];

test("English and Welsh have the same keys, with the same names to fill", () => {
  const shape = (entries: [string, string][]) =>
    entries.map(([key, text]) => [key, [...new Set(text.match(/\{\w+\}/g))].sort()]);
  expect(shape(cy)).toEqual(shape(en));
});

test("nothing is left in English but what is the same in Welsh", () => {
  expect(cy.filter(([, text], index) => text === en[index][1]).map(([, text]) => text)).toEqual([
    "Consent ID",
    "Contract",
  ]);
});
