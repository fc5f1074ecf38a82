import { decodeJwt } from "jose";
import { describe, expect, test, vi } from "vitest";
import { once as onceFor } from "../../src/api/idempotency.ts";
import { DAY } from "../../src/platform/clock.ts";
import { accessBody, newEmail, newMeter } from "../support/api.ts";
import { link, START, startTools } from "../support/starts.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld();
const { termsUntil, parties, statementsOf } = startTools(world);
const rowOf = (tokenRef: string) => world.ctx().db.models.reidentification.findUniqueOrThrow({ where: { tokenRef } });

describe("a start", () => {
  test("with expected-email goes to that person alone; anyone else is an unknown meter, and is audited", async () => {
    const { owner, asker, record } = await parties();
    const partner = await owner.addRecord({ mpxn: record.mpxn });
    await asker.start(record, "magic-link", { "expected-email": record.email.toUpperCase() });
    expect(world.inbox.messages.filter(({ to }) => to === partner.email)).toEqual([]);

    const [known, unknown] = [(await owner.addRecord({ mpxn: "7300011" })).mpxn, "7300012"];
    const stranger = newEmail();
    const wrong = await asker.call("POST", START, link(known, { "expected-email": stranger }), {
      "Idempotency-Key": "k",
    });
    expect(wrong.outcome).toBe("404 NOT001");
    expect(wrong.body.errors).toEqual((await asker.call("POST", START, link(unknown))).body.errors);
    const trail = await world.admin("GET", `/v1/admin/audit-events?subject=${asker.duid}`);
    expect(trail.body["audit-events"].at(-1)).toMatchObject({
      actor: asker.duid,
      action: "expected-email.not-current",
    });
    expect(trail.text).not.toContain(stranger);
  });

  test("with terms gives keys, a subject and an occupancy, and stores terms and receipt encrypted", async () => {
    const { asker, record } = await parties();
    const { url, tokenRef } = await asker.start(record, "magic-link", { "access-record": termsUntil(30) });
    expect(await asker.status(tokenRef)).toMatchObject({ subject: null, occupancy: null, "access-keys": [] });
    await world.visit(url).confirm();
    const status = await asker.status(tokenRef);
    expect(status).toMatchObject({
      subject: expect.stringMatching(/^sub_/),
      occupancy: "claimed",
      "access-keys": [{ mpxn: record.mpxn, ak: status["spent-on"] }],
    });
    expect(decodeJwt(status.receipt)).toMatchObject({ subject: status.subject, agreed: { language: "en" } });
    const stored = JSON.stringify(await rowOf(tokenRef));
    for (const text of ["cheaper tariff", status.receipt.split(".")[1]]) expect(stored).not.toContain(text);
  });

  test("may last a week only in a campaign", async () => {
    const { asker, record } = await parties();
    const fieldsOf = async (more) => (await asker.call("POST", START, link(record.mpxn, more))).fields;
    expect(await fieldsOf({ "expires-in": DAY + 1 })).toEqual(["expires-in"]);
    expect(await fieldsOf({ "expires-in": 7 * DAY + 1, campaign: "c" })).toEqual(["expires-in"]);
    for (const campaign of ["", "..", "a\nb", "x".repeat(101)])
      expect(await fieldsOf({ campaign })).toEqual(["campaign"]);
    expect(await fieldsOf({ "expires-in": 7 * DAY, campaign: "x".repeat(100) })).toEqual([]);
  });
});

describe("a start with an Idempotency-Key", () => {
  const keyed = (asker, key: string, body) => asker.call("POST", START, body, { "Idempotency-Key": key });
  const countAt = (mpxn: string) => world.ctx().db.models.reidentification.count({ where: { mpxn } });

  test("needs no transaction: the statement that stores the request stores the key", async () => {
    const { asker, record } = await parties();
    const statements = await statementsOf(() => keyed(asker, "k", link(record.mpxn)));
    expect(statements.filter((text) => text.includes("INTO idempotent_replies"))).toEqual([
      expect.stringContaining("INSERT INTO reidentifications"),
    ]);
  });

  test("has one effect however many race, and costs the mail budget one", async () => {
    const { asker, record } = await parties();
    const replies = await Promise.all(Array.from({ length: 8 }, () => keyed(asker, "k", link(record.mpxn))));
    expect(new Set(replies.map(({ status, text }) => `${status} ${text}`)).size).toBe(1);
    expect(replies.filter(({ headers }) => !headers.has("idempotent-replayed"))).toMatchObject([{ status: 200 }]);
    expect(await countAt(record.mpxn)).toBe(1);
    const outcomes: number[] = [];
    for (const key of "abcde") outcomes.push((await keyed(asker, key, link(record.mpxn))).status);
    expect(outcomes).toEqual([200, 200, 200, 200, 429]);
    expect((await keyed(asker, "d", link(record.mpxn))).status).toBe(200);
    // The refused start kept nothing under its key.
    expect((await keyed(asker, "e", link(record.mpxn, { method: "passkey-register" }))).status).toBe(200);
  });

  test("is repeated after the record has gone, refuses another body or path, and is free after a day", async () => {
    const { owner, asker, record } = await parties();
    const other = await owner.addRecord();
    const first = await keyed(asker, "k", link(record.mpxn));
    await owner.ok("DELETE", `/v1/identity-records/${record.ir}`);
    expect((await keyed(asker, "k", link(record.mpxn))).text).toBe(first.text);
    for (const mpxn of [other.mpxn, newMeter()])
      expect((await keyed(asker, "k", link(mpxn))).outcome).toBe("422 VAL004");
    const elsewhere = await asker.call("POST", "/v1/access-records", accessBody({ ir: "x" }), {
      "Idempotency-Key": "k",
    });
    expect([elsewhere.outcome, await countAt(other.mpxn)]).toEqual(["422 VAL004", 0]);
    world.advance(DAY);
    const later = await keyed(await world.signIn(asker.duid, asker.secret), "k", link(other.mpxn));
    expect([later.status, await countAt(other.mpxn)]).toEqual([200, 1]);
  });
});

test("work in many transactions is done once for its key, and a repeat meanwhile is 409", async () => {
  const run = (work) => onceFor["many-transactions"](world.ctx(), { id: "many", fingerprint: "f" }, work);
  const reply = { status: 201, headers: {}, body: "{}" };
  await expect(run(() => Promise.reject(new Error("Failed")))).rejects.toThrow("Failed");
  const repeat = vi.fn();
  await run(async () => {
    await expect(run(repeat)).rejects.toMatchObject({ code: "CON001" });
    return reply;
  });
  expect(await run(repeat)).toEqual({ ...reply, headers: { "Idempotent-Replayed": "true" } });
  expect(repeat).not.toHaveBeenCalled();
});
