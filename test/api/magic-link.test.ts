import { createLocalJWKSet, jwtVerify } from "jose";
import { describe, expect, test } from "vitest";
import { RETURN_URL } from "../support/api.ts";
import { START } from "../support/starts.ts";
import { ORIGIN, openWorld } from "../support/world.ts";

const world = await openWorld();
const returnUrls = [RETURN_URL, "https://app.example/done?lang=cy&a=b%20c", "https://app.example"];
const parties = async () => ({
  owner: await world.addDataUser(),
  asker: await world.addDataUser({ "display-name": "Ynni Môn & Co <b>", "return-urls": returnUrls }),
});
const { owner, asker } = await parties();

test("a link confirms its request, and the asker learns nothing else", async () => {
  const record = await owner.addRecord({ email: "customer@example.com" });
  const { reply, url, tokenRef } = await asker.start(record, "magic-link", {
    "redirect-url": RETURN_URL,
    state: "a b&c=é",
  });
  expect(reply).toMatchObject({
    response: { resource: `${START}/${tokenRef}` },
    passkey: null,
    "magic-link": { "dispatched-to": "c*****r@example.com" },
  });
  expect(url).toMatch(/^http:\/\/localhost:3000\/confirm\?token=[a-z0-9]{32,}$/);
  await world.visit(url).view();
  await expect
    .poll(() => asker.status(tokenRef))
    .toMatchObject({ status: "pending", evidence: null, receipt: null, "email-delivery": "sent" });

  const { returnTo } = await world.visit(url, null).confirm();
  expect(Object.fromEntries(new URL(returnTo).searchParams)).toEqual({
    "dar-passkey-token": tokenRef,
    "dar-reid-token": tokenRef,
    "dar-state": "a b&c=é",
  });
  const status = await asker.status(tokenRef);
  expect(status).toMatchObject({
    status: "confirmed",
    state: "a b&c=é",
    evidence: { factor: "email", "record-verification": "none", "own-record": false },
  });
  for (const secret of [record.ir, record.email, owner.duid])
    expect(JSON.stringify([reply, status])).not.toContain(secret);
  expect((await owner.call("GET", `${START}/${tokenRef}`)).outcome).toBe("403 AUTH003");
  expect((await asker.call("GET", `${START}/mlr_${"0".repeat(24)}`)).outcome).toBe("404 NOT001");
  expect((await asker.call("GET", `/v1/identity-records/${record.ir}/re-identify/${tokenRef}`)).outcome).toBe(
    "404 NOT001",
  );
});

test("the receipt verifies with the public keys alone, and is no bearer token", async () => {
  const record = await owner.addRecord();
  const tokenRef = await world.confirmed(owner, record, { own: true });
  const status = await owner.ok("GET", `/v1/identity-records/${record.ir}/re-identify/${tokenRef}`);
  const keys = await world.service.reidentification.receiptKeys();
  const { payload } = await jwtVerify(status.receipt, createLocalJWKSet(keys), { algorithms: ["ES256"] });
  expect(payload).toEqual({
    iss: ORIGIN,
    aud: owner.duid,
    jti: tokenRef,
    "access-keys": [],
    iat: Date.parse(status["confirmed-at"]) / 1000,
    mpxn: record.mpxn,
    method: "magic-link",
    evidence: status.evidence,
    subject: status.subject,
    occupancy: "claimed",
    "home-proof": null,
  });
  expect(keys.keys[0].d).toBeUndefined();
  expect((await world.as(status.receipt)("GET", "/v1/records")).outcome).toBe("401 AUTH002");
});

describe("the mail", () => {
  test("shows the asker's name exactly, and only the end of the meter number", async () => {
    const record = await owner.addRecord();
    const { mail } = await asker.start(record);
    for (const part of [mail?.subject, mail?.text]) expect(part).toContain("Ynni Môn & Co <b>");
    expect(mail?.html).toContain("Ynni Môn &amp; Co &lt;b&gt;");
    expect(mail?.text).toContain(`ending ${record.mpxn.slice(-4)}`);
    expect(`${mail?.text}${mail?.html}`).not.toContain(record.mpxn);
  });

  test("two requests have different subjects, and each link confirms only its own", async () => {
    const record = await owner.addRecord();
    const [first, second] = [await asker.start(record), await asker.start(record)];
    expect(first.mail?.subject).not.toBe(second.mail?.subject);
    await world.visit(first.url).confirm();
    expect([(await asker.status(first.tokenRef)).status, (await asker.status(second.tokenRef)).status]).toEqual([
      "confirmed",
      "pending",
    ]);
  });
});

describe("return URLs", () => {
  test.each([
    ["https://app.example/done?lang=cy&a=b%20c", "https://app.example/done?lang=cy&a=b%20c&dar-passkey-token="],
    ["https://APP.example:443/", "https://app.example/?dar-passkey-token="],
  ])("%s is registered", async (sent, start) => {
    const { url } = await asker.start(await owner.addRecord(), "magic-link", {
      "redirect-url": sent,
      "passkey-return-url": "<string>",
    });
    expect((await world.visit(url).confirm()).returnTo.slice(0, start.length)).toBe(start);
  });

  test.each([
    "https://app.example.other.example/done",
    "https://app.example/done/../x",
    `${RETURN_URL}?x=1`,
    `${RETURN_URL}#x`,
    "https://x@app.example/done",
  ])("%s is not", async (sent) => {
    const reply = await asker.call("POST", START, {
      mpxn: (await owner.addRecord()).mpxn,
      method: "magic-link",
      "redirect-url": sent,
    });
    expect([reply.outcome, reply.fields]).toEqual(["422 VAL002", ["redirect-url"]]);
  });

  test("the other method's field is ignored, whatever it holds", async () => {
    const body = { mpxn: (await owner.addRecord()).mpxn, "redirect-url": { not: "a URL" } };
    expect((await asker.call("POST", START, { ...body, method: "passkey-register" })).status).toBe(200);
    expect((await asker.call("POST", START, { ...body, method: "magic-link" })).outcome).toBe("400 VAL001");
  });
});

describe("endings", () => {
  const started = async (more = {}) =>
    asker.start(await owner.addRecord(), "magic-link", { "redirect-url": RETURN_URL, ...more });

  test("a double click gets through, and another browser never sees the token", async () => {
    const { url, tokenRef } = await started();
    const browser = world.visit(url);
    const presses = await Promise.all([browser.confirm(), browser.confirm()]);
    for (const { returnTo } of presses) expect(returnTo).toContain(tokenRef);
    for (const stranger of [world.visit(url), world.visit(url, null)]) {
      expect(await stranger.confirm()).toEqual({});
      expect(await stranger.view()).toMatchObject({ ending: "spent", returnTo: RETURN_URL });
    }
  });

  test("declining is final", async () => {
    const { url, tokenRef } = await started({ state: "s" });
    expect((await world.visit(url).press("leave")).returnTo).toBe(`${RETURN_URL}?dar-error=declined&dar-state=s`);
    await world.visit(url).confirm();
    expect(await asker.status(tokenRef)).toMatchObject({ status: "expired", reason: "declined", evidence: null });
  });

  test("the initiator can cancel, once", async () => {
    const { url, tokenRef } = await started();
    expect((await owner.call("DELETE", `${START}/${tokenRef}`)).outcome).toBe("403 AUTH003");
    expect((await asker.ok("DELETE", `${START}/${tokenRef}`)).reason).toBe("cancelled");
    expect(await world.visit(url).confirm()).toEqual({});
    expect((await asker.call("DELETE", `${START}/${tokenRef}`)).outcome).toBe("409 CON001");
  });

  test("of a confirmation and a cancellation that race, one wins", async () => {
    for (let round = 0; round < 10; round += 1) {
      const { url, tokenRef } = await started();
      const [pressed, cancelled] = await Promise.all([
        world.visit(url).confirm(),
        asker.call("DELETE", `${START}/${tokenRef}`),
      ]);
      const outcome = [Boolean(pressed.returnTo), cancelled.status, (await asker.status(tokenRef)).status];
      expect([
        [true, 409, "confirmed"],
        [false, 200, "expired"],
      ]).toContainEqual(outcome);
    }
  });

  test("a link lasts 15 minutes, or as long as asked", async () => {
    const [usual, long] = [await started(), await started({ "expires-in": 3600 })];
    world.advance(880);
    expect((await asker.status(usual.tokenRef)).status).toBe("pending");
    world.advance(20);
    expect(await world.visit(usual.url).confirm()).toEqual({});
    expect(await asker.status(usual.tokenRef)).toMatchObject({ status: "expired", reason: "timed-out" });
    expect((await world.visit(long.url).confirm()).finished).toBe(true);
    expect(
      (
        await asker.call("POST", START, {
          mpxn: "123456",
          method: "magic-link",
          "expires-in": 59,
          state: "x".repeat(513),
        })
      ).fields,
    ).toEqual(["state", "expires-in"]);
  });

  test("a token-ref or a passkey session is no link token", async () => {
    const record = await owner.addRecord();
    const { url, tokenRef } = await asker.start(record, "passkey-register");
    for (const token of [tokenRef, new URL(url).searchParams.get("session")])
      await world.visit(`${ORIGIN}/confirm?token=${token}`).confirm();
    await world.visit(url).confirm();
    expect((await asker.status(tokenRef)).status).toBe("pending");
  });
});

describe("number matching", () => {
  async function matching() {
    const started = await asker.start(await owner.addRecord(), "magic-link", { "number-matching": true });
    const right = started.reply["magic-link"]["match-code"];
    return { ...started, right, wrong: right === "10" ? "11" : "10", browser: world.visit(started.url) };
  }

  test("the right number confirms, after blanks and one wrong answer", async () => {
    const { browser, right, wrong, mail } = await matching();
    expect(mail?.text.replace(/http\S+|localhost:\d+/g, "")).not.toContain(right);
    for (const blank of ["", "", "x"]) expect(await browser.confirm(blank)).toEqual({ problem: "number-format" });
    expect(await browser.confirm(wrong)).toEqual({ problem: "wrong-number" });
    expect(await browser.confirm(` ${right} `)).toEqual({ finished: true });
  });

  test("the second wrong answer ends it, by either button and in parallel", async () => {
    const { browser, right, wrong, tokenRef } = await matching();
    expect((await browser.create()).problem).toBe("number-format");
    await Promise.all([browser.confirm(wrong), browser.press("create-passkey", wrong)]);
    await browser.confirm(right);
    expect(await asker.status(tokenRef)).toMatchObject({ status: "expired", reason: "too-many-attempts" });
  });
});

test("five mails a quarter hour, for each address and Data User", async () => {
  const record = await owner.addRecord();
  const start = (who) => who.call("POST", START, { mpxn: record.mpxn, method: "magic-link" });
  const replies = await Promise.all(Array.from({ length: 8 }, () => start(asker)));
  expect(replies.map(({ outcome }) => outcome).sort()).toEqual([
    ...Array(5).fill("200"),
    ...Array(3).fill("429 RATE001"),
  ]);
  expect(await world.ctx().db.models.reidentification.count({ where: { mpxn: record.mpxn } })).toBe(5);
  expect((await world.visit((await asker.start(record, "passkey-register")).url).press("send-code")).problem).toBe(
    "too-many-emails",
  );
  expect((await start(owner)).status).toBe(200);
  world.advance(Number(replies.find(({ status }) => status === 429)?.headers.get("retry-after")));
  expect((await start(asker)).status).toBe(200);
});
