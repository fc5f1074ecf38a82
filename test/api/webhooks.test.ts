import { createHmac } from "node:crypto";
import { Webhook } from "standardwebhooks";
import { expect, onTestFinished, test, vi } from "vitest";
import { sendExpiryNotices } from "../../src/access/expiry-notices.ts";
import { eventTypes } from "../../src/webhooks/event-types.ts";
import { accessBody, newEmail } from "../support/api.ts";
import { startReceiver } from "../support/receiver.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld({ EMAILS_PER_QUARTER_HOUR: "100" });

async function subscribed(answer?: Parameters<typeof startReceiver>[0], more = {}) {
  const [dataUser, receiver] = [await world.addDataUser(), await startReceiver(answer)];
  onTestFinished(receiver.stop);
  const hook = await dataUser.ok("POST", "/v1/webhooks", {
    "callback-url": `${receiver.url}/hook`,
    "event-types": eventTypes,
    ...more,
  });
  const again = () => world.signIn(dataUser.duid, dataUser.secret);
  const attempts = async () => (await (await again()).ok("GET", `/v1/webhooks/${hook.wid}/deliveries`)).deliveries;
  return {
    dataUser,
    receiver,
    again,
    attempts,
    wid: hook.wid,
    secret: hook["signing-secret"],
    record: await dataUser.addRecord(),
  };
}

/** Checks the signature as a receiver would, at the service's time. */
function verify(secret: string, { body, headers }) {
  vi.useFakeTimers({ now: world.now(), toFake: ["Date"] });
  try {
    return new Webhook(secret).verify(body.toString(), headers);
  } finally {
    vi.useRealTimers();
  }
}

const recorded = (wid: string, attempts: number) =>
  expect.poll(() => world.ctx().db.models.job.count({ where: { lane: wid, attempts } })).toBe(1);

test("a double click makes one event, with both signatures", async () => {
  const { dataUser, receiver, secret, record, wid, attempts } = await subscribed();
  const { url, tokenRef } = await dataUser.start(record, "magic-link", { state: "s" });
  const browser = world.visit(url);
  await Promise.all([browser.confirm(), browser.confirm()]);
  await world.visit((await dataUser.start(record)).url).press("leave");
  await expect.poll(attempts).toMatchObject([{ outcome: "delivered", "status-code": 200 }, { outcome: "delivered" }]);

  expect(receiver.events().map((event) => event["event-type"])).toEqual([
    "reidentification.confirmed",
    "reidentification.declined",
  ]);
  receiver.events().forEach(world.conforms.event);
  const [delivery] = receiver.received;
  expect(Buffer.from(secret.replace("whsec_", ""), "base64")).toHaveLength(32);
  expect(verify(secret, delivery)).toMatchObject({
    wid,
    payload: { "token-ref": tokenRef, mpxn: record.mpxn, method: "magic-link", state: "s" },
  });
  expect(delivery.headers["x-dar-signature"]).toBe(
    `sha256=${createHmac("sha256", secret).update(delivery.body).digest("hex")}`,
  );
});

test("a third try sends the same bytes with a fresh timestamp, and redirects are not followed", async () => {
  const { dataUser, receiver, secret, record, wid } = await subscribed((response, count) =>
    response.writeHead([500, 307, 204][count - 1], { Location: "/elsewhere" }).end(),
  );
  await world.confirmed(dataUser, record, { state: "Ynys Môn ŵ" });
  for (const [index, seconds] of [60, 300].entries()) {
    await recorded(wid, index + 1);
    world.advance(seconds);
  }
  await expect.poll(() => receiver.received.map(({ path }) => path)).toEqual(["/hook", "/hook", "/hook"]);
  const [first, , third] = receiver.received;
  expect(third.body.equals(first.body)).toBe(true);
  expect(verify(secret, third)).toMatchObject({ payload: { state: "Ynys Môn ŵ" } });
  expect(() => verify(secret, first)).toThrow(/too old/);
});

test("retries follow the schedule, then the alert address is told", async () => {
  const alert = newEmail();
  const { dataUser, record, wid, attempts } = await subscribed((response) => response.writeHead(503).end(), {
    "alert-email": alert,
  });
  await world.confirmed(dataUser, record);
  for (const [index, seconds] of [60, 300, 1800, 7200, 86_400].entries()) {
    await recorded(wid, index + 1);
    const { runAt } = await world.ctx().db.models.job.findFirstOrThrow({ where: { lane: wid } });
    expect(Math.ceil((runAt.getTime() - world.now().getTime()) / 30_000) * 30).toBe(seconds);
    world.advance(seconds);
  }
  expect((await world.mailTo(alert)).text).toContain(wid);
  expect((await attempts()).map(({ attempt }) => attempt)).toEqual([6, 5, 4, 3, 2, 1]);
});

test("a receiver that hangs delays neither mail nor other receivers", async () => {
  const [stuck, healthy] = [await subscribed(() => {}), await subscribed()];
  for (let count = 0; count < 25; count += 1) await world.confirmed(stuck.dataUser, stuck.record);
  await world.confirmed(healthy.dataUser, healthy.record);
  await healthy.receiver.event("reidentification.confirmed");
  expect(stuck.receiver.received.length).toBeGreaterThan(0);
  expect((await stuck.attempts()).length).toBeLessThan(25);
  await expect.poll(async () => (await stuck.attempts())[0]?.error).toBe("No answer within 10 seconds");
  await stuck.dataUser.ok("DELETE", `/v1/webhooks/${stuck.wid}`);
  expect(await world.ctx().db.models.job.count({ where: { lane: stuck.wid } })).toBe(0);
});

test("both secrets sign for 15 minutes after a rotation", async () => {
  const { dataUser, receiver, secret, record, wid } = await subscribed();
  const fresh = (await dataUser.ok("PATCH", `/v1/webhooks/${wid}`, { "rotate-secret": true }))["signing-secret"];
  await world.confirmed(dataUser, record);
  await expect.poll(() => receiver.received.length).toBe(1);
  for (const each of [secret, fresh]) expect(verify(each, receiver.received[0])).toMatchObject({ wid });
  world.advance(900);
  await world.confirmed(dataUser, record);
  await expect.poll(() => receiver.received.length).toBe(2);
  expect(verify(fresh, receiver.received[1])).toMatchObject({ wid });
  expect(() => verify(secret, receiver.received[1])).toThrow(/signature/);
});

test("consent.expiring comes once for each expiry, when it is due", async () => {
  const { dataUser, receiver, record, again, wid } = await subscribed(undefined, { "notify-days-before": 10 });
  const inDays = (days: number) => new Date(world.now().getTime() + days * 86_400_000).toISOString();
  const create = async (days: number, basis?: string) =>
    (await dataUser.ok("POST", "/v1/access-records", accessBody({ ir: record.ir, expiry: inDays(days), basis })))[
      "access-token"
    ].key;
  const [soon, later] = [await create(5), await create(12), await create(5, "uk-contract"), await create(40)];
  const noticed = async () => {
    await Promise.all([sendExpiryNotices(world.ctx()), sendExpiryNotices(world.ctx())]);
    await expect.poll(() => world.ctx().db.models.job.count({ where: { lane: wid } })).toBe(0);
    return receiver.events().map(({ payload }) => payload.ak);
  };
  expect(await noticed()).toEqual([soon]);
  world.advance(3 * 86_400);
  expect(await noticed()).toEqual([soon, later]);
  await (await again()).ok("PATCH", `/v1/webhooks/${wid}`, { "notify-days-before": 11 });
  await (await again()).ok("PUT", `/v1/access-records/${soon}`, accessBody({ expiry: inDays(8) }));
  expect(await noticed()).toEqual([soon, later, soon]);
  receiver.events().forEach(world.conforms.event);
});

test("registration refuses repeats and private addresses, and shows the secret once", async () => {
  const { dataUser, receiver, wid, secret } = await subscribed();
  const register = async (url: string) =>
    (await dataUser.call("POST", "/v1/webhooks", { "callback-url": url, "event-types": ["tenancy.change"] })).outcome;
  expect(await register(`${receiver.url}/hook`)).toBe("409 CON001");
  const { port } = new URL(receiver.url);
  for (const url of [`https://localhost:${port}/`, `https://[::ffff:127.0.0.1]:${port}/`])
    expect(await register(url)).toBe("400 VAL001");
  expect(
    (await dataUser.call("PATCH", `/v1/webhooks/${wid}`, { "callback-url": `https://localhost:${port}/` })).outcome,
  ).toBe("400 VAL001");
  const listed = await dataUser.call("GET", "/v1/webhooks");
  expect(listed.body.webhooks).toMatchObject([{ wid, "notify-days-before": 30 }]);
  expect(listed.text).not.toContain(secret);
  const stranger = await world.addDataUser();
  for (const [method, tail] of [
    ["PATCH", ""],
    ["DELETE", ""],
    ["GET", "/deliveries"],
  ])
    expect((await stranger.call(method, `/v1/webhooks/${wid}${tail}`)).status).toBe(404);
});
