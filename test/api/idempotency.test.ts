// Idempotency-Key, and the transaction that it holds.
import { expect, test } from "vitest";
import { inTransaction } from "../../src/platform/context.ts";
import { sql } from "../../src/platform/database.ts";
import { newEmail, newMeter, recordBody } from "../support/api.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld({ DATABASE_POOL_SIZE: "2" });
const owner = await world.addDataUser();
const create = (who, key: string, body: unknown, path = "/v1/identity-records") =>
  who.call("POST", path, body, { "Idempotency-Key": key });
const recordsAt = async (mpxn: string) =>
  (await owner.ok("GET", `/v1/identity-records?mpxn=${mpxn}`))["identity-records"];

test("repeats get the first success, at once or later, quoted or not, in any key order", async () => {
  const body = recordBody(newMeter());
  const replies = await Promise.all(Array.from({ length: 10 }, () => create(owner, "one", body)));
  replies.push(await create(owner, '"one"', Object.fromEntries(Object.entries(body).reverse())));
  expect(new Set(replies.map(({ status, text, headers }) => `${status} ${headers.get("location")} ${text}`)).size).toBe(
    1,
  );
  expect(await recordsAt(body["pii-principal"].mpxn)).toHaveLength(1);
});

test("a repeated start sends one mail", async () => {
  const record = await owner.addRecord();
  for (const _ of [1, 2])
    await create(owner, "start", { mpxn: record.mpxn, method: "magic-link" }, "/v1/identity-records/reidentify");
  await world.mailTo(record.email);
  expect(await world.ctx().db.models.reidentification.count({ where: { mpxn: record.mpxn } })).toBe(1);
});

test("another body or path is VAL004, and another Data User has keys of its own", async () => {
  const body = { ...recordBody(newMeter()), mpxn: newMeter(), method: "magic-link" };
  await create(owner, "two", body);
  expect((await create(owner, "two", recordBody(newMeter()))).outcome).toBe("422 VAL004");
  expect((await create(owner, "two", body, "/v1/identity-records/reidentify")).outcome).toBe("422 VAL004");
  expect((await create(await world.addDataUser(), "two", recordBody(newMeter()))).status).toBe(201);
  expect((await create(owner, "k".repeat(256), body)).outcome).toBe("400 VAL001");
});

test("a failure leaves no effect and does not use up the key", async () => {
  const mpxn = newMeter();
  const bad = recordBody(mpxn, "2021-01-01", {
    "initiate-passkey-registration": true,
    "passkey-return-url": "https://other.example/",
  });
  expect((await create(owner, "three", bad)).outcome).toBe("422 VAL002");
  expect(await recordsAt(mpxn)).toEqual([]);
  expect((await create(owner, "three", recordBody(mpxn))).status).toBe(201);
});

test("50 transactions at once on a pool of 2 all answer", async () => {
  const fresh = await world.addDataUser();
  const enrolling = { "initiate-passkey-registration": true, "passkey-return-url": "https://app.example/done" };
  const replies = await Promise.all(
    Array.from({ length: 50 }, (_, index) =>
      fresh.call(
        "POST",
        "/v1/identity-records",
        recordBody(newMeter(), "2021-01-01", { email: newEmail(), ...enrolling }),
        { "Idempotency-Key": `k${index}` },
      ),
    ),
  );
  expect(replies.map(({ status }) => status)).toEqual(Array(50).fill(201));
});

test.runIf(!process.env.TEST_DATABASE_URL)("using the pool inside a transaction throws", async () => {
  await expect(inTransaction(world.ctx(), () => world.ctx().db.rows(sql`SELECT 1`))).rejects.toThrow(
    /transaction's own/,
  );
});

test("an Idempotency-Key is forgotten after 24 hours", async () => {
  const { duid, secret, call } = await world.addDataUser();
  await call("POST", "/v1/identity-records", recordBody(newMeter()), { "Idempotency-Key": "day" });
  world.advance(86_400);
  const later = await world.signIn(duid, secret);
  expect(
    (await later.call("POST", "/v1/identity-records", recordBody(newMeter()), { "Idempotency-Key": "day" })).status,
  ).toBe(201);
});
