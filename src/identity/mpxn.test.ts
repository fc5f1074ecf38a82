import fc from "fast-check";
import { expect, test } from "vitest";
import { hasBadCheckDigit, parseMpxn } from "./mpxn.ts";

test.each([
  ["12 0001 2345 679", "1200012345679"],
  ["12-0001-2345-679", "1200012345679"],
  ["12\u00a00001\u202f2345\u2011679", "1200012345679"],
  ["\u200e12\u22120001\u20142345\u00ad679\n", "1200012345679"],
  ["S 01 801 100 12 0001 2345 679", "1200012345679"],
  ["00 0393 A10 12 0001 2345 679", "1200012345679"],
  ["s 00 0393 a10 12 0001 2345 679", "1200012345679"],
  ["1234567890123", "1234567890123"],
  ["7412345608", "7412345608"],
  ["123456", "123456"],
  ["0000123456", "123456"],
  ["ab12345678", "AB12345678"],
  ["1E12345678", "1E12345678"],
  ["123456789012", "123456789012"],
])("%j is meter %s", (written, mpxn) => expect(parseMpxn(written)).toEqual({ mpxn }));

test.each(["", "12345", "12000123456790", "IO12345678", "S1200012345679", "ß12345678", "١٢٣٤٥٦"])(
  "%j is no meter",
  (written) => {
    expect(parseMpxn(written).fault).toMatch(/not a meter number/);
  },
);

test.each(["1.20001E+12", "1,20001e+12", "1E+12"])("%s is blamed on a spreadsheet", (written) =>
  expect(parseMpxn(written).fault).toMatch(/spreadsheet/),
);

test("a remainder of 10 is a check digit of 0", () => {
  expect(["1200012345020", "1200012345679", "1234567890123", "7412345608"].map(hasBadCheckDigit)).toEqual([
    false,
    false,
    true,
    false,
  ]);
});

test("any text gives a fault, or a key that is its own key", () => {
  const texts = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.stringMatching(/^[S0-9 A-]{5,28}$/),
    fc.stringMatching(/^0{0,6}\d{1,13}$/),
  );
  const isStable = (text: string) => {
    const { mpxn, fault } = parseMpxn(text);
    expect(fault === undefined ? parseMpxn(mpxn).mpxn : undefined).toBe(mpxn);
  };
  fc.assert(fc.property(texts, isStable), { seed: 1, numRuns: 3000 });
});
