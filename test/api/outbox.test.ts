import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { mailStateSql, mailsOf } from "../../src/mail/fate.ts";
import { mailJob } from "../../src/mail/queue.ts";
import { enqueueAll } from "../../src/outbox/jobs.ts";
import { addSeconds } from "../../src/platform/clock.ts";
import { sql } from "../../src/platform/database.ts";
import { emit, eventJob } from "../../src/webhooks/events.ts";
import { listEvents, queueDepths, resendEvent } from "../../src/webhooks/history.ts";
import { TIMEOUT_SECONDS } from "../../src/webhooks/post.ts";
import { newEmail } from "../support/api.ts";
import { startReceiver } from "../support/receiver.ts";
import { openWorld } from "../support/world.ts";

/** The recipients that the relay has been given, in order. It answers the final dot once `ready` has. */
const recipients: string[] = [];
let ready: Promise<unknown> = Promise.resolve();
let refusal: string | undefined;
const world = await openWorld(
  {},
  {
    smtp: {
      hideSMTPUTF8: true,
      onData(stream, { envelope }, done) {
        recipients.push(envelope.rcptTo[0].address);
        const error =
          refusal && Object.assign(new Error(refusal.slice(4)), { responseCode: Number(refusal.slice(0, 3)) });
        stream.resume().on("end", () => ready.then(() => done(error, "Queued as 42")));
      },
    },
  },
);
const { db } = world.ctx();
const [flooder, bystander] = [await world.addDataUser(), await world.addDataUser()];
const email = { language: "en" as const, subject: "Sample", heading: "Sample", before: [], after: [] };
const soon = () => addSeconds(world.now(), 900);
afterEach(() => db.models.job.deleteMany());

async function start(dataUser, email = newEmail()) {
  const record = await dataUser.addRecord({ email });
  const reply = await dataUser.ok("POST", "/v1/identity-records/reidentify", {
    mpxn: record.mpxn,
    method: "magic-link",
  });
  const tokenRef = reply["magic-link"]["token-ref"];
  const { mailJobId } = await db.models.reidentification.findUniqueOrThrow({ where: { tokenRef } });
  return {
    ...record,
    mailJobId,
    status: () => dataUser.status(tokenRef),
    mails: () => mailsOf(world.ctx(), { tokenRef, mailJobId }),
    state: async () => (await db.rows(sql`SELECT ${mailStateSql(sql`${mailJobId}::text`)} AS state`))[0].state,
  };
}

/** The relay takes mail and does not answer, until the function that this gives is called. */
function holdRelay() {
  let release = () => {};
  ready = new Promise<void>((resolve) => {
    release = resolve;
  });
  onTestFinished(() => release());
  recipients.length = 0;
  return release;
}

describe("the relay", () => {
  test.each([false, true])("is shared in turn while one company floods it (campaign: %s)", async (campaign) => {
    const release = holdRelay();
    const mail = { to: "flood@example.com", email, duid: flooder.duid, campaign };
    await enqueueAll(
      world.ctx(),
      Array.from({ length: 150 }, () => mailJob(mail, soon())),
    );
    await expect.poll(() => recipients.length).toBe(10);

    const link = await start(bystander);
    const own = campaign ? [await start(flooder)] : [];
    const code = newEmail();
    await enqueueAll(world.ctx(), [mailJob({ to: code, email }, soon())]);
    const awaited = [link.email, code, ...own.map(({ email }) => email)];
    const inHand = () => db.models.job.count({ where: { runAt: { gt: world.now() } } });
    await expect.poll(inHand).toBe(100 + awaited.length);
    expect([await link.state(), await link.mails()]).toMatchObject(["queued", [{ state: "queued" }]]);
    expect(await queueDepths(world.ctx(), flooder.duid)).toContainEqual(
      expect.objectContaining({ kind: "mail", bulk: campaign, depth: 150 }),
    );

    release();
    await expect.poll(() => db.models.job.count()).toBe(0);
    // Ten were at the relay already, and its ten connections may finish in any order.
    expect(awaited.map((to) => recipients.indexOf(to)).filter((place) => place < 10 || place >= 40)).toEqual([]);
    expect(recipients).toHaveLength(150 + awaited.length);
  });

  test("an instance that was frozen starts none of the mail that it had in hand", async () => {
    const release = holdRelay();
    const addresses = Array.from({ length: 30 }, newEmail);
    await enqueueAll(
      world.ctx(),
      addresses.map((to) => mailJob({ to, email }, soon())),
    );
    await expect.poll(() => recipients.length).toBe(10);
    const now = performance.now.bind(performance);
    const thawed = vi.spyOn(performance, "now").mockImplementation(() => now() + 25_000);
    onTestFinished(() => thawed.mockRestore());
    release();
    await expect.poll(() => db.models.job.count()).toBe(20);
    expect(recipients).toHaveLength(10);
    world.advance(30);
    await expect.poll(() => recipients.toSorted()).toEqual(addresses.toSorted());
  });

  test.each(["550 5.7.60 May not send as", "550 5.4.5 Daily quota", "554 Sender not verified"])(
    "%s, after DATA, is our fault: held, raised and tried again",
    async (answer) => {
      const raised = async () => (await world.ctx().metrics.mailRefusals.get()).values[0]?.value ?? 0;
      const before = await raised();
      refusal = `${answer}: someone@example.com`;
      const { state, status, mails } = await start(bystander);
      await expect.poll(mails).toMatchObject([{ state: "held", answer: `${answer}: [address]` }]);
      expect([await state(), await status()]).toMatchObject([
        "held",
        { status: "pending", "email-delivery": "queued" },
      ]);
      expect(await raised()).toBeGreaterThan(before);
      expect(world.logLines.findLast((line) => line.includes(answer))).toMatch(/"error".*the relay refuses our mail/);
      refusal = undefined;
      world.advance(20);
      await expect.poll(mails).toMatchObject([{ state: "sent", answer: "250 Queued as 42" }]);
      expect(await state()).toBe("sent");
    },
  );

  test("a refusal of the mailbox, after DATA, is undeliverable", async () => {
    refusal = "550 5.1.1 No such user";
    const { state, status } = await start(bystander);
    await expect.poll(state).toBe("refused");
    refusal = undefined;
    expect((await status()).reason).toBe("undeliverable");
  });

  test("without SMTPUTF8, an international domain is sent and an international mailbox is not", async () => {
    recipients.length = 0;
    const [mailbox, domain] = [await start(bystander, "siân@môn.example"), await start(bystander, "g@môn.example")];
    await expect.poll(() => Promise.all([mailbox.state(), domain.state()])).toEqual(["refused", "sent"]);
    expect([(await mailbox.status()).reason, recipients.length]).toEqual(["undeliverable", 1]);
    expect(world.logLines.join("")).toContain("needs SMTPUTF8");
  });
});

describe("webhooks", () => {
  const consent = { ak: "ak_1", mpxn: "1234567890123", duid: flooder.duid };
  const expiring = { ...consent, expiry: "2030-01-01T00:00:00Z", "days-remaining": 1, "controller-reference": null };
  const withdraw = ({ duid }) =>
    emit(world.ctx(), duid, "consent.withdrawal", { ...consent, "revoked-at": "", reason: "customer-withdrawal" });
  const notices = (wid: string, length: number) =>
    Array.from({ length }, () => eventJob(world.ctx(), wid, "consent.expiring", expiring));

  async function subscribed(answer?: Parameters<typeof startReceiver>[0], count = 1) {
    const [dataUser, receiver] = [await world.addDataUser(), await startReceiver(answer)];
    onTestFinished(receiver.stop);
    const wids: string[] = [];
    for (let path = 0; path < count; path += 1)
      wids.push((await dataUser.ok("POST", "/v1/webhooks", { "callback-url": `${receiver.url}/${path}` })).wid);
    const events = () => listEvents(world.ctx(), { duid: dataUser.duid, subjects: [consent.ak] });
    return { ...dataUser, receiver, wids, wid: wids[0], events };
  }

  /** A call that hangs then does so until the test ends, however slow the machine is. */
  function neverTimeOut() {
    const real = setTimeout;
    const timers = vi
      .spyOn(globalThis, "setTimeout")
      .mockImplementation((run, ms, ...rest) => real(run, ms === TIMEOUT_SECONDS * 1000 ? 3_600_000 : ms, ...rest));
    onTestFinished(() => timers.mockRestore());
  }

  test("a withdrawal passes that company's expiry notices", async () => {
    neverTimeOut();
    const company = await subscribed(() => {});
    await enqueueAll(world.ctx(), notices(company.wid, 1800));
    await expect.poll(() => company.receiver.received.length).toBe(8);
    await withdraw(company);
    await company.receiver.event("consent.withdrawal");
    expect(company.receiver.received).toHaveLength(9);
  });

  test("65 that hang leave a place for a third company's event", async () => {
    neverTimeOut();
    const [first, second, third] = [await subscribed(() => {}, 33), await subscribed(() => {}, 32), await subscribed()];
    await enqueueAll(
      world.ctx(),
      [...first.wids, ...second.wids].flatMap((wid) => notices(wid, 20)),
    );
    const hanging = () => first.receiver.received.length + second.receiver.received.length;
    await expect.poll(hanging).toBe(65 * 7);
    await withdraw(third);
    await third.receiver.event("consent.withdrawal");
    // None of the others has timed out, so it did not wait for one.
    expect([await first.events(), await second.events(), hanging()]).toEqual([[], [], 65 * 7]);
  });

  test("a receiver that answers 410 to everything causes only a few alerts", async () => {
    const { ok, receiver, events } = await subscribed((response) => response.writeHead(410).end(), 0);
    const { wid } = await ok("POST", "/v1/webhooks", {
      "callback-url": receiver.url,
      "alert-email": "ops@example.com",
    });
    recipients.length = 0;
    const { emailsPerQuarterHour } = world.ctx().settings;
    await enqueueAll(world.ctx(), notices(wid, emailsPerQuarterHour + 7));
    await expect.poll(() => db.models.job.count()).toBe(0);
    expect(await events()).toHaveLength(emailsPerQuarterHour + 7);
    expect(recipients).toEqual(Array(emailsPerQuarterHour).fill("ops@example.com"));
  });

  test("429 is waited for, 410 ends an event, and either can be sent again", async () => {
    const company = await subscribed((response, count) =>
      response.writeHead([429, 410, 200][count - 1], { "Retry-After": "600" }).end(),
    );
    const { duid, wid, events, receiver } = company;
    await withdraw(company);
    await expect.poll(events).toMatchObject([{ state: "retrying", statusCode: 429 }]);
    const { runAt } = await db.models.job.findFirstOrThrow({ where: { lane: wid } });
    expect(runAt.getTime() - world.now().getTime()).toBeGreaterThan(540_000);
    expect(await queueDepths(world.ctx(), duid)).toMatchObject([{ kind: "webhook", depth: 1, failing: 1 }]);

    const [{ eventId }] = await events();
    await expect(resendEvent(world.ctx(), flooder.duid, wid, eventId)).rejects.toMatchObject({ status: 404 });
    await resendEvent(world.ctx(), duid, wid, eventId);
    await expect.poll(events).toMatchObject([{ state: "failed", statusCode: 410 }]);
    expect(await queueDepths(world.ctx(), duid)).toEqual([]);

    await db.transaction(async (inner) => {
      for (const _ of [1, 2]) await resendEvent({ ...world.ctx(), db: inner }, duid, wid, eventId);
    });
    await expect.poll(events).toMatchObject([{ state: "delivered", attempts: 3 }]);
    expect(receiver.received.map(({ body }) => body)).toEqual(Array(3).fill(receiver.received[0].body));
  });
});
