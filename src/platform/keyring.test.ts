import { randomBytes } from "node:crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Keyring } from "./keyring.ts";

const [older, newer] = [randomBytes(32), randomBytes(32)];

test("the first key writes and all read", () => {
  const [before, during, after] = [new Keyring([older]), new Keyring([newer, older]), new Keyring([newer])];
  expect(during.open("row", before.seal("row", { a: "ŵ" }))).toEqual({ a: "ŵ" });
  expect(after.open("row", during.seal("row", 1))).toBe(1);
  expect(() => after.open("row", before.seal("row", 1))).toThrow(/not in SECRET_KEYS/);
  expect([
    during.matches(before.hash("x"), "x"),
    during.matches(before.hash("x"), "y"),
    after.matches(before.hash("x"), "x"),
  ]).toEqual([true, false, false]);
});

test("a sealed value opens only whole, and in its own row", () => {
  const keyring = new Keyring([older]);
  const sealed = keyring.seal("row", "a secret");
  expect(keyring.seal("row", "a secret")).not.toBe(sealed);
  expect(() => keyring.open("another row", sealed)).toThrow();
  const damaged = (at: number) => {
    expect(() =>
      keyring.open("row", sealed.slice(0, at) + (sealed[at] === "A" ? "B" : "A") + sealed.slice(at + 1)),
    ).toThrow();
    expect(() => keyring.open("row", sealed.slice(0, at))).toThrow();
  };
  fc.assert(fc.property(fc.nat(sealed.length - 2), damaged), { seed: 1 });
});
