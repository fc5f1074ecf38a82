import { setTimeout as sleep } from "node:timers/promises";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { startInbox } from "../../cli/demo/inbox.ts";
import { mailStateSql, mailsOf } from "../../src/mail/fate.ts";
import { RelayGate } from "../../src/mail/gate.ts";
import { mailJob } from "../../src/mail/queue.ts";
import type { Relay } from "../../src/mail/relay.ts";
import { measureRelays, relayStates } from "../../src/mail/relay-state.ts";
import { enqueueAll, measureOutbox } from "../../src/outbox/jobs.ts";
import { addSeconds, DAY } from "../../src/platform/clock.ts";
import { sql } from "../../src/platform/database.ts";
import { newEmail } from "../support/api.ts";
import { until } from "../support/ports.ts";
import { openWorld } from "../support/world.ts";

const refusal = (reply?: string) =>
  reply ? Object.assign(new Error(reply.slice(4)), { responseCode: Number(reply.slice(0, 3)) }) : undefined;
/** The relay's reply to a recipient, once it is `ready`, or nothing to take the mail. */
let replyTo: (address: string, session) => string | undefined = () => undefined;
let ready: Promise<unknown> = Promise.resolve();
const tried: string[] = [];
function onRcptTo({ address }, session, done) {
  tried.push(address);
  ready.then(() => done(refusal(replyTo(address, session))));
}
const world = await openWorld({}, { smtp: { onRcptTo } });
const usual = { SMTP_URL: world.env().SMTP_URL, MAILS_PER_SECOND: "", CAMPAIGN_SMTP_URL: "", CAMPAIGN_MAIL_FROM: "" };
const company = await world.addDataUser();
const models = () => world.ctx().db.models;
const arrived = () => world.inbox.messages.map(({ to }) => to);
const state = async () => (await relayStates(world.ctx()))[0];
const failures = async () => (await models().relay.findUniqueOrThrow({ where: { name: "main" } })).failures;
const drained = (left = 0) => expect.poll(() => models().job.count()).toBe(left);

afterEach(async () => {
  await models().job.deleteMany();
  await world.restart(usual);
  await models().relay.updateMany({ data: { failingSince: null, failures: 0, nextAt: new Date(0) } });
  replyTo = () => undefined;
  tried.length = 0;
  world.inbox.messages.length = 0;
});

async function queue(length: number, { campaign = false, duid = company.duid } = {}) {
  const email = { language: "en" as const, subject: "Sample", heading: "Sample", before: [], after: [] };
  const addresses = Array.from({ length }, newEmail);
  await enqueueAll(
    world.ctx(),
    addresses.map((to) => mailJob({ to, email, duid, campaign }, addSeconds(world.now(), 7 * DAY))),
  );
  return addresses;
}

async function start(more = {}, record?) {
  record ??= await company.addRecord();
  const body = { mpxn: record.mpxn, method: "magic-link", ...more };
  const tokenRef = (await company.ok("POST", "/v1/identity-records/reidentify", body))["magic-link"]["token-ref"];
  const mails = () => mailsOf(world.ctx(), { tokenRef, mailJobId: null });
  return { ...record, tokenRef, mails, status: () => company.status(tokenRef) };
}

/** Moves the clock a second at a time, once whatever has fallen due has been tried. */
async function pass(seconds: number) {
  for (let second = 0; second < seconds; second += 1) {
    await expect.poll(() => models().relay.count({ where: { name: "main", nextAt: { gt: world.now() } } })).toBe(1);
    await expect.poll(() => models().job.count({ where: { runAt: { gt: world.now() } } })).toBe(0);
    world.advance(1);
  }
}

async function gauge(name: "relayBackoff" | "outboxAge") {
  await Promise.all([measureRelays(world.ctx()), measureOutbox(world.ctx())]);
  return (await world.ctx().metrics[name].get()).values[0].value;
}

describe("a relay that refuses us", () => {
  test("gets a few probes and raises the alert, and a waiting customer's mail is first when it is back", async () => {
    replyTo = () => "451 4.3.0 Try later";
    const campaign = await queue(200, { campaign: true });
    await expect.poll(failures).toBeGreaterThan(0);
    const link = await start();
    await pass(90);
    // Ten were on their way together. Then seven pauses fit, and each is ended by a probe and a second opinion.
    expect(tried.length).toBeLessThanOrEqual(10 + 2 * ((await failures()) + 1));
    expect(await failures()).toBeLessThan(12);
    expect(await state()).toEqual({ name: "main", since: expect.any(Date), answer: "451 4.3.0 Try later" });
    expect(await gauge("relayBackoff")).toBeGreaterThan(89);
    const untried = await models().job.findFirstOrThrow({ where: { attempts: 0 } });
    expect(await world.ctx().db.rows(sql`SELECT ${mailStateSql(sql`${untried.id}::text`)} AS is`)).toEqual([
      { is: "held" },
    ]);

    replyTo = () => undefined;
    world.advance(20);
    await drained();
    expect(arrived()[0]).toBe(link.email);
    expect(arrived().slice(1).sort()).toEqual(campaign.sort());
    expect([(await state()).since, await gauge("relayBackoff")]).toEqual([null, 0]);
  });

  test("sees a wrong password once for each pause, and the right one is used", async () => {
    let [logins, password] = [0, "another"];
    const guarded = await startInbox(0, {
      disabledCommands: ["STARTTLS"],
      allowInsecureAuth: true,
      onAuth(given, _session, done) {
        logins += 1;
        if (given.password === password && given.method === "LOGIN") done(null, { user: given.username });
        else done(refusal("535 5.7.8 Bad credentials"));
      },
    });
    onTestFinished(guarded.stop);
    await world.restart({ SMTP_URL: `smtp://us:secret@127.0.0.1:${guarded.port}?authMethod=LOGIN` });
    await queue(30);
    await expect.poll(failures).toBeGreaterThan(0);
    await pass(15);
    await expect.poll(async () => logins - (await failures())).toBe(0);
    expect([logins < 7, (await state()).answer]).toEqual([true, "535 5.7.8 Bad credentials"]);
    password = "secret";
    world.advance(20);
    await expect.poll(() => guarded.messages.length).toBe(30);
  });

  test("blames no customer for its own limit", async () => {
    replyTo = () => "550 Hourly sending limit reached for this account";
    const link = await start();
    await expect.poll(link.mails).toMatchObject([{ state: "held" }]);
    expect(await link.status()).toMatchObject({ status: "pending", "email-delivery": "queued" });
    expect(await company.ok("GET", `/v1/identity-records/${link.ir}`)).toMatchObject({
      "identity-record": { "email-status": null },
    });
  });

  test("keeps its own words when it closes a connection that has been used", async () => {
    const connections: string[] = [];
    replyTo = (_address, { id }) => (connections.push(id) > 1 ? "421 4.4.2 Timeout exceeded" : undefined);
    await start();
    await drained();
    const link = await start();
    await expect.poll(link.mails).toMatchObject([{ state: "held", answer: "421 4.4.2 Timeout exceeded" }]);
    expect(connections[1]).toBe(connections[0]);
    replyTo = () => undefined;
    await world.mailTo(link.email);
  });
});

test("a slow greeting does not use up the time allowed for connecting", async () => {
  const slow = await startInbox(0, { onConnect: (_session, done) => void setTimeout(done, 600) });
  onTestFinished(slow.stop);
  await world.restart({ SMTP_URL: `smtp://127.0.0.1:${slow.port}?connectionTimeout=200` });
  await queue(1);
  await expect.poll(() => slow.messages.length).toBe(1);
});

describe("a refusal of one mail", () => {
  test("backs off that mail alone, to hours, and raises no alert", async () => {
    const record = await company.addRecord();
    replyTo = (address) => (address === record.email ? "450 4.1.2 Domain not found" : undefined);
    await queue(1);
    await start({ "expires-in": DAY }, record);
    let wait = 0;
    for (let attempts = 1; wait < 3600; attempts += 1) {
      world.advance(wait);
      const job = await until("the next try", () => models().job.findFirst({ where: { attempts } }));
      wait = (job.runAt.getTime() - world.now().getTime()) / 1000;
      expect([attempts < 13, await failures()]).toEqual([true, 0]);
    }
    await world.mailTo((await queue(1))[0]);
    await drained(1);
    expect([await gauge("outboxAge"), await gauge("relayBackoff")]).toEqual([0, 0]);
  });

  test("in unclear words does not make a later customer wait out the pause", async () => {
    replyTo = (address) => (address === tried[0] ? "451 Local error" : undefined);
    await queue(1);
    await expect.poll(failures).toBeGreaterThan(0);
    await pass(40);
    await models().relay.updateMany({ data: { nextAt: addSeconds(world.now(), 3600) } });
    await world.mailTo((await queue(1))[0]);
    await expect.poll(() => models().job.count({ where: { setAside: true } })).toBe(1);
    expect((await state()).since).toBeNull();
  });
});

test("a customer's mail that can never go does not hold up a campaign", async () => {
  replyTo = (address) => (address === tried[0] ? "554 Transaction failed" : undefined);
  await queue(1);
  await expect.poll(failures).toBeGreaterThan(0);
  const campaign = await queue(20, { campaign: true });
  await until("the campaign", () => {
    world.advance(0.2);
    return arrived().length === campaign.length;
  });
});

test("MAILS_PER_SECOND may be a fraction. Companies take turns, customers go first, and unsent mail takes no turn", async () => {
  await world.restart({ MAILS_PER_SECOND: "0.01" });
  const [first] = await queue(1);
  await world.mailTo(first);
  const cancelled = await start();
  await company.ok("DELETE", `/v1/identity-records/reidentify/${cancelled.tokenRef}`);
  const campaign = await queue(1, { campaign: true });
  const [flood, other] = [await queue(3), await queue(1, { duid: "duid_other" })];
  for (let sent = 2; sent <= 6; sent += 1) {
    await expect.poll(() => models().job.count({ where: { runAt: { gt: world.now() } } })).toBe(0);
    expect(arrived()).toHaveLength(sent - 1);
    world.advance(101);
    await expect.poll(() => arrived().length).toBe(sent);
  }
  expect([arrived()[1], arrived().slice(2, 5).sort(), arrived()[5]]).toEqual([other[0], flood.sort(), campaign[0]]);
});

test("a turn that is less than a millisecond away is not slept through", async () => {
  const now = world.now();
  const ctx = { ...world.ctx(), clock: { ...world.ctx().clock, now: () => now } };
  await ctx.db.rows(sql`UPDATE relays SET next_at = ${now}::timestamptz + interval '600 microseconds'`);
  const gate = new RelayGate({ name: "main", gap: 0.07, connections: 10 } as Relay, () => sql`false`);
  await gate.claim(ctx, { shares: { perQueue: 1, inAll: 1 }, jobs: [], toCheck: [] });
  expect(gate.waitMs(ctx)).toBe(1);
});

test("campaigns have a relay and a sender of their own, and its trouble is theirs alone", async () => {
  let reply: string | undefined = "454 Throttled";
  const theirs = await startInbox(0, { onRcptTo: (_address, _session, done) => done(refusal(reply)) });
  onTestFinished(theirs.stop);
  await world.restart({ CAMPAIGN_SMTP_URL: `smtp://127.0.0.1:${theirs.port}`, CAMPAIGN_MAIL_FROM: "ask@bulk.example" });
  const listed = await start({ campaign: "spring" });
  await expect.poll(listed.mails).toMatchObject([{ state: "held" }]);
  const link = await start();
  expect((await world.mailTo(link.email)).from).not.toContain("bulk.example");
  expect(await relayStates(world.ctx())).toMatchObject([
    { since: null },
    { name: "campaign", answer: "454 Throttled" },
  ]);
  reply = undefined;
  world.advance(20);
  await expect.poll(() => theirs.messages).toMatchObject([{ to: listed.email, from: "ask@bulk.example" }]);
  expect(tried).toEqual([link.email]);
});

describe.each(["in hand", "backing off"])("mail for a request that has ended is not sent (%s)", (where) => {
  test.each([
    ["cancelled", ({ tokenRef }) => company.ok("DELETE", `/v1/identity-records/reidentify/${tokenRef}`)],
    ["record-ended", ({ ir }) => world.admin("POST", "/v1/admin/voids", { ir, reason: "A mistake" })],
    ["record-ended", ({ ir }) => company.ok("DELETE", `/v1/identity-records/${ir}?reason=created-in-error`)],
  ])("%s, %#", async (reason, end) => {
    let release = () => {};
    onTestFinished(() => release());
    if (where === "in hand")
      ready = new Promise<void>((resolve) => {
        release = resolve;
      });
    else replyTo = () => "451 Try later";
    const others = await queue(10);
    await expect.poll(() => tried.length).toBeGreaterThan(where === "in hand" ? 9 : 0);
    const link = await start();
    if (where === "in hand")
      await expect.poll(() => models().job.count({ where: { runAt: { gt: world.now() } } })).toBe(11);
    await end(link);
    // A busy worker trusts its last look at what it holds for a quarter of a second.
    if (where === "in hand") await sleep(300);
    replyTo = () => undefined;
    release();
    if (where !== "in hand") world.advance(20);
    await drained();
    expect(arrived().sort()).toEqual(others.sort());
    expect(await link.status()).toMatchObject({ reason, "email-delivery": "failed" });
  });
});

test("with a healthy relay and no limit, the relay's state costs no statement of its own", async () => {
  const { db } = world.ctx();
  const rows = vi.spyOn(db, "rows");
  onTestFinished(() => rows.mockRestore());
  await queue(150);
  await drained();
  const asked = rows.mock.calls.map(([statement]) => statement.sql).filter((text) => /\brelays\b/.test(text));
  expect(asked.length).toBeGreaterThan(0);
  expect(asked.filter((text) => !text.includes("claimed AS") || text.includes("UPDATE relays"))).toEqual([]);
});
