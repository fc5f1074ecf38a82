import fc from "fast-check";
import addressparser from "nodemailer/lib/addressparser";
import { expect, test } from "vitest";
import { isEmail, maskEmail } from "./addresses.ts";

test.each([
  ["customer@example.com", "c*****r@example.com"],
  ["ab@example.com", "a*****@example.com"],
  ["a@example.com", "a*****@example.com"],
  ["abc@example.com", "a*****c@example.com"],
])("%s is masked as %s", (email, masked) => expect(maskEmail(email)).toBe(masked));

test("real addresses pass, and lists, names and header breaks do not", () => {
  expect(["o'sample+tag@example.co.uk", "siân@môn.example"].filter(isEmail)).toHaveLength(2);
  const bad = [
    "a@example.com,b@example.com",
    "A <a@example.com>",
    "a@example.com\r\nBcc: b",
    "a..b@example.com",
    "a@example",
    `${"a".repeat(65)}@example.com`,
    `a@${"a-".repeat(30_000)}`,
  ];
  expect(bad.filter(isEmail)).toEqual([]);
});

test("whatever passes is one mailbox to the mail library", () => {
  const texts = fc.stringMatching(/^[a-c!-/:-@[-` ]{1,6}@[a-c,<>-]{1,3}\.[a-c]{2}$/);
  const namesItself = (text: string) =>
    !isEmail(text) ||
    addressparser(text, { flatten: true })
      .map(({ address }) => address)
      .join() === text;
  fc.assert(fc.property(texts, namesItself), { seed: 1, numRuns: 3000 });
});
