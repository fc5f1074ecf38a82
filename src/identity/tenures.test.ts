import { expect, test } from "vitest";
import { opened, peopleOn, personNamedBy, type Succession, tenuresAfter, tenuresMerged } from "./tenures.ts";

const before = [opened("first", 1, true), opened("passkey", null)];

function changed(change: Partial<Succession>, tenures = before) {
  const given = { personId: "next", emailVersion: 2, movedInOn: "2021-06-01", isHandover: false, ...change };
  const after = tenuresAfter(tenures, { verification: "kept", ...given });
  const personId = personNamedBy({ tenures: after, emailVersion: given.emailVersion });
  const verified = after.filter(({ ownsVerification }) => ownsVerification).map((tenure) => tenure.personId);
  return { after, personId, on: peopleOn({ personId, tenures: after }).sort(), verified };
}

test("another address names another person, and the verification stays the first's", () => {
  expect(changed({})).toMatchObject({ personId: "next", on: ["next", "passkey"], verified: ["first"] });
  expect(changed({ verification: "written" }).verified).toEqual(["next"]);
});

test("a handover leaves nobody else on the record", () => {
  const { after, on, verified } = changed({ isHandover: true, verification: "dropped" });
  expect([on, verified, changed({ isHandover: true }).verified]).toEqual([["next"], [], []]);
  expect(after.slice(1)).toMatchObject(Array(2).fill({ state: "handed-over", movedInOn: "2021-06-01" }));
});

test("with its address removed a record names nobody, and may still admit its person", () => {
  expect(changed({ personId: null })).toMatchObject({ personId: null, on: ["passkey"] });
  const kept = changed({ personId: null, admitted: "first" });
  expect(kept).toMatchObject({ personId: null, on: ["first", "passkey"] });
  expect(changed({ emailVersion: 3 }, kept.after).on).toEqual(["next", "passkey"]);
});

test("an address that is put back gives its person their tenure again", () => {
  const back = changed({ personId: "first", emailVersion: 3 }, changed({}).after);
  expect(back).toMatchObject({ personId: "first", on: ["first", "passkey"], verified: ["first"] });
});

test("changing the address over and over does not grow a record without bound", () => {
  let tenures = before;
  for (let version = 2; version < 200; version += 1)
    tenures = changed({ personId: `person ${version}`, emailVersion: version }, tenures).after;
  expect(tenures).toHaveLength(22);
});

test("two people who become one have one tenure", () => {
  expect(tenuresMerged(before, "passkey", "first")).toEqual([opened("first", 1, true)]);
});
