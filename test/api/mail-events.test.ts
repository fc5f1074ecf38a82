import { randomUUID } from "node:crypto";
import { simpleParser } from "mailparser";
import { describe, expect, test } from "vitest";
import { reportMailEvent } from "../../client/index.ts";
import { dropEndedHeldMail } from "../../src/campaigns/holds.ts";
import { sweepPeople } from "../../src/chores/people.ts";
import { moveToAddress } from "../../src/operations/address.ts";
import { holdLane } from "../../src/outbox/holds.ts";
import { findPerson } from "../../src/people/store.ts";
import { DAY } from "../../src/platform/clock.ts";
import { accountTools } from "../support/account.ts";
import { accessBody, newEmail } from "../support/api.ts";
import { consoleTools } from "../support/console.ts";
import { read } from "../support/household.ts";
import {
  bounceOf,
  complaintOf,
  MAIL_EVENTS_TOKEN,
  sesBounceOf,
  sesComplaintOf,
  throughSns,
} from "../support/mail-events.ts";
import { until } from "../support/ports.ts";
import { link, START } from "../support/starts.ts";
import { ORIGIN, openWorld } from "../support/world.ts";

// A relay that answers as Amazon SES does, with an id of its own.
const headersOf = new Map();
const smtp = {
  async onData(stream, { envelope }, done) {
    const { subject, text, html, messageId, headerLines } = await simpleParser(stream);
    const [to, sesId] = [envelope.rcptTo[0].address, `0102018f3a5b7c9d-${randomUUID()}-000000`];
    headersOf.set(messageId, Object.fromEntries(headerLines.map(({ key, line }) => [key, line.slice(key.length + 2)])));
    world.inbox.messages.push({ to, subject, text, html, messageId, sesId });
    done(null, `Ok ${sesId}`);
  },
};
const world = await openWorld({ MAIL_EVENTS_TOKEN }, { smtp });
const [owner, asker] = [await world.addDataUser(), await world.addDataUser({ "display-name": "Sample <b>Solar</b>" })];
const { account, campaigns } = world.service;
const { byCode } = accountTools(world, owner, asker);
const spring = { campaign: "spring" };

const post = (body: string, type = "message/rfc822", Authorization = `Bearer ${MAIL_EVENTS_TOKEN}`) =>
  world.raw("/v1/mail-events", { method: "POST", body, headers: { "Content-Type": type, Authorization } });
const tell = async (body: string) =>
  (await post(body, body.startsWith("{") ? "text/plain; charset=UTF-8" : undefined)).body.outcome;
const markOf = async (record, of = owner) => (await read(of, record))["email-status"];
const mailsTo = ({ email }) => world.inbox.messages.filter(({ to }) => to === email);
const keyIn = (mail) => /unsubscribe\?key=(\w+)/.exec(mail.text)[1];

async function mailed(more = {}, by = asker) {
  const record = await owner.addRecord();
  const started = await by.start(record, "magic-link", more);
  await expect.poll(() => by.status(started.tokenRef)).toMatchObject({ "email-delivery": "sent" });
  return { record, ...started, status: () => by.status(started.tokenRef) };
}

const statusOfStart = async (body, by = asker) =>
  by.status((await by.ok("POST", START, body))["magic-link"]["token-ref"]);
const undeliverable = { status: "expired", reason: "undeliverable", "email-delivery": "failed" };

describe("the route", () => {
  test("takes its own token alone, and challenges as SNS needs", async () => {
    const away = "From: sample@example.com\n\nAway.";
    for (const given of ["", "Bearer wrong", `Bearer ${world.env().ADMIN_TOKEN}`, `Basic ${btoa("sns:wrong")}`]) {
      const { status, headers } = await post(away, undefined, given);
      expect([status, headers.get("www-authenticate")]).toEqual([401, 'Basic realm="consent-id"']);
    }
    for (const name of ["sns", ""])
      expect((await post(away, undefined, `Basic ${btoa(`${name}:${MAIL_EVENTS_TOKEN}`)}`)).status).toBe(200);
    expect((await world.as(MAIL_EVENTS_TOKEN)("GET", "/v1/admin/data-users")).status).toBe(401);
    await world.restart({ MAIL_EVENTS_TOKEN: "" });
    expect((await post(away)).status).toBe(401);
    await world.restart({ MAIL_EVENTS_TOKEN });
  });

  const sample = bounceOf({ to: "sample@example.com", messageId: "<1@service.example>" });
  test.each([
    ["", "message/rfc822", "not a mail"],
    [sample.slice(0, 220), "message/rfc822", "cut short"],
    [sample.replace("Status: 5.1.1", ""), "message/rfc822", "Status"],
    [sample + "x".repeat(2 ** 20), "message/rfc822", "1 MiB"],
    [sample, "text/plain", "message/rfc822"],
    ["{}", "application/json", "notificationType"],
    [throughSns({ notificationType: "Bounce", mail: { messageId: "1" } }), "text/plain", "bounce is missing"],
  ])("says what is wrong with bad input %#", async (body, type, words) => {
    expect(await post(body, type)).toMatchObject({ outcome: "400 VAL001", text: expect.stringContaining(words) });
  });
});

describe("a bounce", () => {
  test.each([
    ["raw", bounceOf],
    ["from SES", (mail) => throughSns(sesBounceOf(mail))],
    [
      "raw, with SES's Message-ID",
      (mail) => bounceOf({ ...mail, messageId: `<${mail.sesId}@eu-west-2.amazonses.com>` }),
    ],
  ])("%s ends the address's links, and marks each of its records", async (_, eventOf) => {
    const { record, mail, status } = await mailed();
    const elsewhere = await asker.addRecord({ email: record.email });
    const [another, passkey] = [await owner.start(elsewhere), await owner.start(record, "passkey-register")];
    expect([await tell(eventOf(mail)), await tell(eventOf(mail))]).toEqual(["bounced", "repeat"]);
    expect(await status()).toMatchObject({ ...undeliverable, unsubscribed: false });
    expect((await owner.status(another.tokenRef)).reason).toBe("undeliverable");
    expect((await owner.status(passkey.tokenRef)).status).toBe("pending");
    expect([await markOf(record), await markOf(elsewhere, asker)]).toEqual(["undeliverable", "undeliverable"]);
  });

  test("changes nothing if it is a delay, an out-of-office reply, or about another mail or address", async () => {
    const [{ record, mail, status }, other] = [await mailed(spring), await mailed()];
    const away = `From: ${mail.to}\nAuto-Submitted: auto-replied\nIn-Reply-To: ${mail.messageId}\n\nAway. Status: 5.1.1`;
    for (const [event, outcome] of [
      [away, "ignored"],
      [bounceOf(mail, { action: "delayed", status: "4.4.1" }), "ignored"],
      [bounceOf(mail, { action: "delivered", status: "2.0.0" }), "ignored"],
      [complaintOf(mail, "not-spam"), "ignored"],
      [throughSns(sesBounceOf(mail, "Transient")), "ignored"],
      [throughSns({ notificationType: "Delivery" }), "ignored"],
      [bounceOf({ ...other.mail, to: mail.to }), "unknown-mail"],
      [complaintOf({ ...other.mail, to: mail.to }), "unknown-mail"],
      [throughSns(sesBounceOf({ ...mail, sesId: randomUUID() })), "unknown-mail"],
    ])
      expect(await tell(event)).toBe(outcome);
    expect([(await status()).status, (await other.status()).status, await markOf(record)]).toEqual([
      "pending",
      "pending",
      null,
    ]);
    expect((await statusOfStart(link(record.mpxn, spring))).status).toBe("pending");
  });

  test("that blames us fails the mail, and not the address", async () => {
    const { record, mail, status } = await mailed();
    const send = (url, init) => world.send(new URL(url).pathname, init);
    const reply = await reportMailEvent(bounceOf(mail, { status: "5.7.1" }), {
      url: ORIGIN,
      token: MAIL_EVENTS_TOKEN,
      fetch: send,
    });
    expect([reply.outcome, await markOf(record)]).toEqual(["returned", null]);
    expect(await status()).toMatchObject({ status: "pending", "email-delivery": "failed" });
  });

  test("of a link that has been used marks nothing", async () => {
    const { record, mail, url } = await mailed();
    await world.visit(url).confirm();
    await tell(bounceOf(mail));
    expect(await markOf(record)).toBe(null);
  });

  test.each([
    ["a link", (record) => world.confirmed(asker, record)],
    ["a sign-in", (record) => byCode(record.email)],
  ])("stops campaigns, until %s proves the address", async (_, prove) => {
    const { record, mail } = await mailed();
    await tell(bounceOf(mail));
    const again = () => owner.call("POST", START, link(record.mpxn, spring), { "Idempotency-Key": record.ir });
    const [first, repeat] = [await again(), await again()];
    expect(repeat.body["magic-link"]).toEqual(first.body["magic-link"]);
    expect(await owner.status(first.body["magic-link"]["token-ref"])).toMatchObject(undeliverable);
    await prove(record);
    expect([mailsTo(record).length, await markOf(record)]).toEqual([2, null]);
    expect(await tell(bounceOf(mail))).toBe("repeat");
    expect((await statusOfStart(link(record.mpxn, spring))).status).toBe("pending");
  });

  test.each([
    ["a link", (record) => world.confirmed(asker, record)],
    ["a sign-in", (record) => byCode(record.email)],
  ])("that comes after %s sent later was used ends only its own request", async (_, prove) => {
    const { record, mail, status } = await mailed(spring);
    await prove(record);
    const another = await owner.start(record);
    await tell(bounceOf(mail));
    expect(await status()).toMatchObject(undeliverable);
    expect([(await owner.status(another.tokenRef)).status, await markOf(record)]).toEqual(["pending", null]);
    await tell(bounceOf(another.mail));
    expect(await markOf(record)).toBe("undeliverable");
  });

  test("that comes while a later link is being confirmed leaves no mark on a proved address", async () => {
    for (let round = 0; round < 5; round += 1) {
      const { record, mail } = await mailed(spring);
      const later = await owner.start(record);
      await Promise.allSettled([tell(bounceOf(mail)), world.visit(later.url).confirm()]);
      const outcome = [(await owner.status(later.tokenRef)).status, await markOf(record)];
      expect(["confirmed,", "expired,undeliverable"]).toContain(outcome.join());
    }
  });

  test("marks the address although an earlier link has been used meanwhile", async () => {
    const { record, url } = await mailed(spring);
    const later = await owner.start(record);
    await world.visit(url).confirm();
    await tell(bounceOf(later.mail));
    expect(await markOf(record)).toBe("undeliverable");
  });

  test("does not follow a record to another address", async () => {
    const { record, mail } = await mailed();
    await tell(bounceOf(mail));
    await owner.ok("PATCH", `/v1/identity-records/${record.ir}`, { email: newEmail() });
    expect(await markOf(record)).toBe(null);
  });
});

describe("unsubscribing", () => {
  test("is offered by a campaign's mail alone", async () => {
    const [{ mail }, plain] = [await mailed(spring), await mailed()];
    const url = `${ORIGIN}/unsubscribe?key=${keyIn(mail)}`;
    expect(headersOf.get(mail.messageId)).toMatchObject({
      "list-unsubscribe": `<${url}>`,
      "list-unsubscribe-post": "List-Unsubscribe=One-Click",
    });
    expect(mail.html).toMatch(`href="${url}"`);
    expect(mail.html).not.toMatch("<b>Solar");
    expect(JSON.stringify([plain.mail.text, plain.mail.html, headersOf.get(plain.mail.messageId)])).not.toMatch(
      /unsubscribe/i,
    );
  });

  test.each([
    ["its link", (mail) => campaigns.unsubscribeByLink(keyIn(mail))],
    ["a complaint", (mail) => tell(complaintOf(mail))],
    ["a complaint that names nobody", ({ messageId }) => tell(complaintOf({ messageId }))],
    ["a complaint through SES", (mail) => tell(throughSns(sesComplaintOf(mail)))],
  ])("by %s stops one company's campaigns, until the account turns them on", async (_, stop) => {
    const { record, mail, url, status } = await mailed(spring);
    await stop(mail);
    expect(await campaigns.viewUnsubscribe(keyIn(mail))).toMatchObject({ isStopped: true });
    expect(await statusOfStart(link(record.mpxn, { campaign: "autumn" }))).toMatchObject({
      ...undeliverable,
      unsubscribed: true,
    });
    await asker.start(record);
    await owner.start(record, "magic-link", spring);
    await world.visit(url).confirm();
    expect([(await status()).status, mailsTo(record).length, await markOf(record)]).toEqual(["confirmed", 3, null]);

    const session = await byCode(record.email);
    expect((await account.download(session))["unsubscribed-from"]).toMatchObject([
      { "data-user": "Sample <b>Solar</b>" },
    ]);
    expect(await account.switchCampaignMail(session, asker.duid, true)).toEqual({});
    expect((await statusOfStart(link(record.mpxn, spring))).status).toBe("pending");
  });

  test("is not what SES means by a complaint about a mail that it never sent", async () => {
    const { record, mail, status } = await mailed(spring);
    const event = sesComplaintOf(mail);
    const suppressed = { ...event, complaint: { ...event.complaint, complaintSubType: "OnAccountSuppressionList" } };
    expect([await tell(throughSns(suppressed)), await markOf(record)]).toEqual(["returned", null]);
    expect(await status()).toMatchObject({ "email-delivery": "failed" });
    expect(await campaigns.viewUnsubscribe(keyIn(mail))).toMatchObject({ isStopped: false });
  });

  test.each([
    ["names it", complaintOf],
    ["names nobody", ({ messageId }) => complaintOf({ messageId })],
  ])("is not done for someone by a complaint from another mailbox, which %s", async (_, eventOf) => {
    const { record, mail } = await mailed(spring);
    await moveToAddress(world.ctx(), (await findPerson(world.ctx(), record.email)).personId, newEmail());
    expect(await tell(eventOf(mail))).toBe("complained");
    expect((await statusOfStart(link(record.mpxn, spring))).status).toBe("pending");
  });

  test("needs the whole key", async () => {
    const key = keyIn((await mailed(spring)).mail);
    for (const wrong of ["", key.slice(0, 24), key.slice(0, 24) + "0".repeat(24)])
      expect(await campaigns.unsubscribeByLink(wrong)).toBe(false);
    expect(await campaigns.viewUnsubscribe(key)).toMatchObject({ isStopped: false });
  });
});

describe("a campaign's link", () => {
  const terms = (purpose: string) => {
    const body = accessBody({});
    return { ...spring, "access-record": { ...body, processing: { ...body.processing, purpose } } };
  };

  test("lasts 7 days unless told otherwise", async () => {
    const lifeOf = async (more) => {
      const status = await (await mailed(more)).status();
      return Math.round((Date.parse(status["expires-at"]) - Date.parse(status["created-at"])) / 60_000) * 60;
    };
    expect([await lifeOf(spring), await lifeOf({ ...spring, "expires-in": 600 }), await lifeOf({})]).toEqual([
      7 * DAY,
      600,
      900,
    ]);
  });

  test.each(["confirm", "refuse", "leave"])("answered by %s ends those that ask the same", async (button) => {
    const record = await owner.addRecord();
    const start = async (more) => {
      const reply = await asker.ok("POST", START, link(record.mpxn, more));
      return { tokenRef: reply["magic-link"]["token-ref"], url: (await world.mailTo(record.email)).link };
    };
    const [first, ...others] = [
      await start(terms("Tariff advice")),
      await start(terms("Tariff advice")),
      await start(terms("Marketing")),
      await start({ ...terms("Tariff advice"), campaign: "autumn" }),
    ];
    await (button === "confirm" ? world.visit(first.url).confirm() : world.visit(first.url).press(button));
    const reasons = await Promise.all(others.map(async ({ tokenRef }) => (await asker.status(tokenRef)).reason));
    expect(reasons).toEqual(["superseded", null, null]);
  });
});

describe("the console", () => {
  const { member } = consoleTools(world);

  test("shows SNS's request to confirm to the operator alone", async () => {
    const [topic, url] = ["arn:aws:sns:eu-west-2:000000000000:sample", "https://sns.example/?Token=1"];
    expect(await tell(JSON.stringify({ Type: "SubscriptionConfirmation", TopicArn: topic, SubscribeURL: url }))).toBe(
      "to-confirm",
    );
    expect((await (await member("operator")).data("/console/bounces")).subscriptions).toMatchObject([{ topic, url }]);
    expect((await (await member("data-user", asker.duid)).data("/console/bounces")).subscriptions).toEqual([]);
  });

  test("shows why the 50th bounce has held a company's campaigns, and the operator releases them", async () => {
    const stale = await world.addDataUser();
    const records = await Promise.all(Array.from({ length: 51 }, () => owner.addRecord()));
    const mails = await Promise.all(
      records.map(async (record) => (await stale.start(record, "magic-link", spring)).mail),
    );
    const isHeld = async () => (await stale.ok("GET", "/v1/campaigns/spring"))["mail-held"];
    for (const mail of mails.slice(2)) await tell(bounceOf(mail));
    expect(await isHeld()).toBe(false);
    await tell(bounceOf(mails[1]));
    expect(await isHeld()).toBe(true);

    const [waiting, leaving] = [await owner.addRecord(), records[0]];
    const held = [
      await statusOfStart(link(waiting.mpxn, spring), stale),
      await statusOfStart(link(leaving.mpxn, spring), stale),
    ];
    await mailed({}, stale);
    await mailed(spring);
    expect(mailsTo(waiting)).toEqual([]);
    await campaigns.unsubscribeByLink(keyIn(mails[0]));
    expect(await stale.status(held[1]["token-ref"])).toMatchObject({ ...undeliverable, unsubscribed: true });

    const [operator, theirs, another] = [
      await member("operator"),
      await member("data-user", stale.duid),
      await member("data-user", owner.duid),
    ];
    const causeOf = async (status) =>
      (await theirs.data("/console/requests/[id]", { id: status["token-ref"] })).answer.cause;
    expect([await causeOf(held[0]), await causeOf(held[1])]).toEqual(["campaign-held", "unsubscribed"]);
    for (const staff of [operator, theirs])
      expect((await staff.data("/console/bounces")).holds).toMatchObject([
        { duid: stale.duid, bounced: 50, mails: 51 },
      ]);
    expect(await another.data("/console/bounces")).toMatchObject({ holds: [], events: [] });
    await theirs.act("release-mail", { company: stale.duid });
    expect(await isHeld()).toBe(true);
    expect((await operator.act("release-mail", { company: stale.duid }, { reason: "The list is clean" })).done).toMatch(
      "on its way",
    );
    await tell(bounceOf(await world.mailTo(waiting.email)));
    await until(
      "the queue to empty",
      async () => (await world.ctx().db.models.job.count({ where: { lane: stale.duid } })) === 0,
    );
    expect([await isHeld(), mailsTo(leaving).length]).toEqual([false, 1]);
  });
});

test("held mail is given up once its request has ended", async () => {
  const stale = await world.addDataUser();
  await holdLane(world.ctx(), stale.duid);
  const start = async (more = {}) =>
    (await statusOfStart(link((await owner.addRecord()).mpxn, { ...spring, ...more }), stale))["token-ref"];
  const requests = [await start({ "expires-in": 60 }), await start(), await start()];
  await stale.ok("DELETE", `${START}/${requests[1]}`);
  world.advance(61);
  await dropEndedHeldMail(world.ctx());
  const deliveries = await Promise.all(requests.map(async (each) => (await stale.status(each))["email-delivery"]));
  expect(deliveries).toEqual(["failed", "failed", "queued"]);
  expect(await world.ctx().db.models.job.count({ where: { lane: stale.duid } })).toBe(1);
});

test("someone on no record can unsubscribe late, and stays unsubscribed after the sweep", async () => {
  const email = newEmail();
  const body = {
    method: "magic-link",
    "expected-email": email,
    ...spring,
    "access-record": accessBody({ expiry: "2099-01-01T00:00:00Z" }),
  };
  await asker.ok("POST", START, body);
  const key = keyIn(await world.mailTo(email));
  world.advance(8 * DAY);
  await sweepPeople(world.ctx());
  expect(await campaigns.unsubscribeByLink(key)).toBe(true);
  await world.ctx().db.models.reidentification.deleteMany();
  world.advance(100 * DAY);
  await sweepPeople(world.ctx());
  const later = await world.signIn(asker.duid, asker.secret);
  expect(await statusOfStart(body, later)).toMatchObject({ ...undeliverable, unsubscribed: true });
});
