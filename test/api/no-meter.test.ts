import { randomInt } from "node:crypto";
import { decodeJwt } from "jose";
import { expect, test, vi } from "vitest";
import { sweepPeople } from "../../src/chores/people.ts";
import { moveToAddress } from "../../src/operations/address.ts";
import { findPerson } from "../../src/people/store.ts";
import { newEmail, newMeter, recordBody } from "../support/api.ts";
import { SoftPasskey } from "../support/authenticator.ts";
import { consentTools, terms } from "../support/consents.ts";
import { START } from "../support/starts.ts";
import { ORIGIN, openWorld } from "../support/world.ts";

const world = await openWorld({ EMAILS_PER_QUARTER_HOUR: "100" });
const { parties, listen, check, agreed } = consentTools(world);

const newGasMeter = () => String(randomInt(1e9, 1e10));
const at = (addressLine1: string, postcode = "ZZ99 9ZZ") => ({ addressLine1, townCity: "Sampleton", postcode });
const bodyFor = (email: string, more = {}) => ({
  method: "magic-link",
  "expected-email": email,
  "access-record": terms(),
  ...more,
});

async function record(owner, email: string, address?: object, mpxn = newMeter()) {
  const body = recordBody(mpxn, "2021-06-01", { email });
  await owner.ok("POST", "/v1/identity-records", { ...body, "pii-principal": { ...body["pii-principal"], address } });
  return mpxn;
}

async function ask(company, email: string, more = {}) {
  const { tokenRef, url, reply, mail } = await company.start({ email }, "magic-link", bodyFor(email, more));
  const page = world.visit(url);
  const homes = async () => (await page.view()).homes.map(({ key }) => key);
  const agree = async (typed = "") => page.press("confirm", { homes: await homes(), typed });
  return { tokenRef, reply, mail, page, homes, agree, status: () => company.status(tokenRef) };
}

test("one press covers the meters of one home, electricity first, however its address is written", async () => {
  const { owner, asker } = await parties();
  const { payloads } = await listen(asker, ["reidentification.confirmed"]);
  const email = newEmail();
  const gas = await record(owner, email, at("1 sample street", "zz999zz"), newGasMeter());
  const mpxn = await record(owner, email, at("1 Sample Street"));
  const { page, homes, agree, status, mail } = await ask(asker, email);
  const chosen = await homes();
  expect(mail.text).not.toMatch(/ending|Sample Street/);
  expect((await page.view()).homes).toMatchObject([
    { address: expect.stringContaining("1 Sample Street"), meters: [{ fuel: "electricity" }, { fuel: "gas" }] },
  ]);
  expect(await agree()).toEqual({ finished: true });
  const result = await status();
  const keys = [
    { mpxn, fuel: "electricity", occupancy: "claimed" },
    { mpxn: gas, fuel: "gas", occupancy: "claimed" },
  ];
  expect(result).toMatchObject({ status: "confirmed", mpxn, "access-keys": keys });
  expect(decodeJwt(result.receipt).mpxn).toBe(mpxn);
  expect(await payloads("reidentification.confirmed", 1)).toMatchObject([{ mpxn, "access-keys": keys }]);
  for (const key of result["access-keys"]) expect((await check(asker, key.ak, key.mpxn)).reason).toBeNull();
  expect((await page.view(true)).meters).toHaveLength(2);
  expect(await page.press("confirm", { homes: chosen })).toEqual({ finished: true });
  expect(JSON.stringify(await asker.ok("GET", "/v1/records"))).not.toMatch(/ir_|Sample Street/);
});

test("until they agree, a known address and an unknown one look alike to the company", async () => {
  const { owner, asker } = await parties();
  const { payloads } = await listen(asker, ["reidentification.declined", "reidentification.expired"]);
  const [known, unknown] = [newEmail(), newEmail()];
  const mpxn = await record(owner, known);
  const alike = (value) =>
    JSON.stringify(value).replace(
      /mlr_\w+|\d{4}-\d\d-\d\dT[\d:.]+Z|\w\*+\w|"(transaction-id|email-delivery)":"[^"]+"/g,
      "",
    );
  for (const button of ["refuse", "leave"] as const) {
    const seen: string[] = [];
    for (const email of [known, unknown]) {
      const { reply, page, homes, status } = await ask(asker, email);
      const pending = await status();
      await page.press(button, { homes: await homes() });
      seen.push(alike([reply, pending, await status()]));
    }
    expect(seen[0]).toBe(seen[1]);
  }
  const matching = await ask(asker, known, { "number-matching": true });
  const wrong = matching.reply["magic-link"]["match-code"] === "11" ? ["12", "13"] : ["11", "00"];
  for (const number of wrong) await matching.agree(number);
  expect(await matching.status()).toMatchObject({ reason: "too-many-attempts", mpxn: null });
  const events = [
    ...(await payloads("reidentification.declined", 2)),
    ...(await payloads("reidentification.expired", 3)),
  ];
  expect(events.map((event) => event.mpxn)).toEqual(Array(5).fill(null));
  expect(JSON.stringify(await asker.ok("GET", START))).not.toContain(mpxn);
  expect((await asker.ok("GET", `${START}?mpxn=${mpxn}`)).reidentifications).toEqual([]);
});

test("a start sends the same statements whether or not we know the address", async () => {
  const { owner, asker } = await parties();
  const known = newEmail();
  await record(owner, known);
  const { db } = world.ctx();
  const transaction = db.sqlTransaction.bind(db);
  const sent: string[][] = [];
  const spy = vi.spyOn(db, "sqlTransaction").mockImplementation((work) =>
    transaction(async (inner) => {
      const rows = vi.spyOn(inner, "rows");
      const result = await work(inner);
      const texts = rows.mock.calls.map(([{ text }]) => text);
      if (texts.some((text) => text.includes("INSERT INTO reidentifications"))) sent.push(texts);
      return result;
    }),
  );
  for (const email of [known, newEmail()]) await asker.ok("POST", START, bodyFor(email));
  spy.mockRestore();
  expect(sent).toHaveLength(2);
  expect(sent[0]).toEqual(sent[1]);
});

test("with several homes they must choose, and only what they saw and chose is covered", async () => {
  const { owner, asker } = await parties();
  const email = newEmail();
  await record(owner, email, at("1 Sample Street"));
  const bare = await record(owner, email);
  const left = await record(owner, email, at("3 Sample Street"));
  await owner.addRecord({ mpxn: left, moveIn: "2024-01-01" });
  const { page, homes, status } = await ask(asker, email);
  const shown = (await page.view()).homes;
  expect(shown).toHaveLength(2);
  expect(await page.confirm()).toEqual({ problem: "choose-home" });
  const before = await homes();
  await record(owner, email, at("1 Sample Street"), newGasMeter());
  expect(await page.press("confirm", { homes: before })).toEqual({ problem: "homes-changed" });
  await page.press("confirm", { homes: [shown.find(({ address }) => !address).key] });
  expect(await status()).toMatchObject({ mpxn: bare, "access-keys": [{ mpxn: bare }] });
});

test("a consent covers up to 11 meters, and a larger home is listed in parts", async () => {
  const { owner, asker } = await parties();
  const email = newEmail();
  for (let count = 0; count < 12; count += 1) await record(owner, email, at("1 Sample Street"));
  const { page, homes, agree, status } = await ask(asker, email);
  expect(await agree()).toEqual({ problem: "too-many-meters" });
  await page.press("confirm", { homes: (await homes()).slice(0, 1) });
  expect((await status())["access-keys"]).toHaveLength(11);
});

test("someone with no home can only say no, until a company records them", async () => {
  const { owner, asker } = await parties();
  const email = newEmail();
  const { page, agree, status } = await ask(asker, email);
  expect(await page.view()).toMatchObject({
    homes: [],
    buttons: [{ name: "refuse" }, { name: "leave" }],
    contactUrl: "https://app.example/contact",
  });
  await page.confirm();
  expect((await status()).status).toBe("pending");
  const mpxn = await record(owner, email);
  await agree();
  expect(await status()).toMatchObject({ status: "confirmed", mpxn });
});

test("they can agree by creating a passkey, with number matching, and the next mail is in their language", async () => {
  const { owner, asker } = await parties();
  const email = newEmail();
  const mpxn = await record(owner, email);
  const { page, homes, reply, status } = await ask(asker, email, { "number-matching": true, language: "cy" });
  const chosen = { homes: await homes(), typed: reply["magic-link"]["match-code"] };
  const passkey = new SoftPasskey(ORIGIN);
  const { options } = await page.press("create-passkey", chosen);
  expect((await status()).mpxn).toBeNull();
  await page.press("create-passkey", { ...chosen, answer: passkey.create(options) });
  expect(await status()).toMatchObject({ status: "confirmed", mpxn });
  expect(await world.visit((await asker.start({ mpxn }, "passkey-assert")).url).use(passkey)).toEqual({
    finished: true,
  });
  expect((await ask(asker, email)).mail.subject).toMatch(/^Mae /);
});

test("in a campaign, only another request by address ends one, and a plain request ends none with terms", async () => {
  const { owner, asker } = await parties();
  const customer = await owner.addRecord();
  const campaign = { campaign: "spring" };
  const [first, reminder] = [await ask(asker, customer.email, campaign), await ask(asker, customer.email, campaign)];
  await agreed(asker, customer, campaign);
  const withTerms = await asker.start(customer, "magic-link", { ...campaign, "access-record": terms() });
  await world.confirmed(asker, customer, campaign);
  expect([(await first.status()).status, (await asker.status(withTerms.tokenRef)).status]).toEqual([
    "pending",
    "pending",
  ]);
  await reminder.agree();
  expect(await first.status()).toMatchObject({ reason: "superseded", mpxn: null });
  expect((await asker.status(withTerms.tokenRef)).reason).toBe("superseded");
});

test("a start with no meter is refused by field, and repeats under its key", async () => {
  const { asker } = await parties();
  const email = newEmail();
  for (const [more, field] of [
    [{ "expected-email": null }, "mpxn"],
    [{ "access-record": null }, "mpxn"],
    [{ method: "passkey-assert" }, "mpxn"],
    [{ "also-mpxns": [newMeter()] }, "also-mpxns"],
    [{ renews: [`ak_${"0".repeat(24)}`] }, "renews"],
  ] as const)
    expect(await asker.call("POST", START, bodyFor(email, more))).toMatchObject({ status: 400, fields: [field] });
  const send = async () =>
    (await asker.call("POST", START, bodyFor(email), { "Idempotency-Key": "once" })).body["magic-link"];
  expect(await send()).toEqual(await send());
  expect((await asker.ok("GET", START)).reidentifications).toHaveLength(1);
});

test("after a change of address only the new one finds their home, and the company sees no ending", async () => {
  const { owner, asker } = await parties();
  const [old, next] = [newEmail(), newEmail()];
  const mpxn = await record(owner, old);
  await world.confirmed(owner, { mpxn, email: old });
  const [before, ahead] = [await ask(asker, old), await ask(asker, next)];
  const homes = await before.homes();
  await moveToAddress(world.ctx(), (await findPerson(world.ctx(), old))?.personId ?? "", next);
  await before.page.press("confirm", { homes });
  expect(await before.page.view()).toMatchObject({ step: "ended", ending: "record-ended" });
  expect(await (await ask(asker, old)).homes()).toEqual([]);
  expect((await before.status()).status).toBe("pending");
  await ahead.agree();
  expect(await ahead.status()).toMatchObject({ status: "confirmed", mpxn });
});

test("an address that no record names is forgotten once its link has run out", async () => {
  const { asker } = await parties();
  const email = newEmail();
  await ask(asker, email, { "expires-in": 60 });
  world.advance(61);
  await sweepPeople(world.ctx());
  expect(await findPerson(world.ctx(), email)).toMatchObject({ email: null });
});
