import { expect, test } from "vitest";
import { inStreetOrder } from "./order.ts";

test("by street, then number, then flat", () => {
  const expected = [
    "Flat 2|Sample Court",
    "Flat 10, Sample Court",
    "2 Sample Street",
    "2A SAMPLE STREET",
    "Basement Flat|3 Sample Street",
    "Ground Floor Flat|3 Sample Street",
    "First Floor Flat|3 Sample Street",
    "Flat 1|9 Sample Street",
    "Flat 2, 9 Sample Street",
    "Flat 10|9 Sample Street",
    "10 Sample Street",
    "Flat 1|11 Sample Street",
  ];
  const homes = expected.toReversed().map((text) => {
    const [addressLine1, addressLine2] = text.split("|");
    return { text, address: { addressLine1, addressLine2, townCity: "Sampleton", postcode: "ZZ1 1ZZ" } };
  });
  expect(inStreetOrder(homes).map(({ text }) => text)).toEqual(expected);
});
