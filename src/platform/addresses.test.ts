import fc from "fast-check";
import addressparser from "nodemailer/lib/addressparser";
import { expect, test } from "vitest";
import { isEmail, mailboxOf, maskEmail, normaliseEmail, spellingsOf } from "./addresses.ts";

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

test.each([
  ["customer@example.com\u200b", "customer@example.com"],
  ["\u202a Customer@exam\u00adple.com\ufe0f \u202c", "customer@example.com"],
  ["b.o\u2019sample@example.com", "b.o'sample@example.com"],
])("%j is read as %s", (typed, email) => expect([normaliseEmail(typed)].find(isEmail)).toBe(email));

test("an address that would be rewritten, or is too long once encoded, is refused", () => {
  const longOnceEncoded = [`${"â".repeat(33)}@example.com`, `a@${"ô".repeat(60)}.example`, `a@${"môn.".repeat(25)}uk`];
  expect(["a@123.456", "a@127.0.0.1", "a@0x7f.0x1", "a@example.1", ...longOnceEncoded].filter(isEmail)).toEqual([]);
  expect(["a@123.example", `${"â".repeat(32)}@example.com`, "a@example.xn--p1ai"].filter(isEmail)).toHaveLength(3);
});

test("both spellings of an international domain are one mailbox", () => {
  const both = ["g@môn.example", "g@xn--mn-8ja.example"];
  for (const email of both) expect([mailboxOf(email), spellingsOf(email)]).toEqual([both[0], both]);
  for (const email of ["g@example.com", "a@123.456"]) expect(spellingsOf(email)).toEqual([mailboxOf(email)]);
  expect(mailboxOf("a@123.456")).toBe("a@123.456");
});
