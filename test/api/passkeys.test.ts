import { describe, expect, test } from "vitest";
import { RETURN_URL } from "../support/api.ts";
import { flags, SoftPasskey } from "../support/authenticator.ts";
import { ORIGIN, openWorld } from "../support/world.ts";

const world = await openWorld({ EMAILS_PER_QUARTER_HOUR: "100" });
const [owner, asker] = [await world.addDataUser(), await world.addDataUser({ "display-name": "Sample 123456 Ltd" })];
const credentialsOf = async ({ ir }) =>
  (await owner.ok("GET", `/v1/identity-records/${ir}`))["identity-record"].credentials;
const codeFor = async ({ email }) => (await world.mailTo(email, /Your code/)).code;
const otherThan = (code: string) => (code === "000000" ? "000001" : "000000");

async function session(record, method: string, more = {}) {
  const { url, tokenRef, reply } = await asker.start(record, method, { "passkey-return-url": RETURN_URL, ...more });
  return { url, tokenRef, reply, browser: world.visit(url), status: () => asker.status(tokenRef) };
}

async function enrolled() {
  const record = await owner.addRecord();
  return { record, passkey: await world.enrol(owner, record) };
}

describe("enrolment needs proof", () => {
  test("a mailed code, then a registration, confirms and is announced", async () => {
    const record = await owner.addRecord();
    const { browser, tokenRef, reply, status } = await session(record, "passkey-register");
    expect(reply.passkey["redirect-url"]).toMatch(
      /^http:\/\/localhost:3000\/passkey\/register\?session=pks_[0-9a-f]{24}$/,
    );
    await Promise.all([browser.press("send-code"), browser.press("send-code")]);
    const mail = await world.mailTo(record.email);
    expect(new Set(`${mail.subject} ${mail.text} ${mail.html}`.match(/(?<!\d)\d{6}(?!\d)/g))).toEqual(
      new Set([mail.code]),
    );
    expect(Date.parse((await status())["expires-at"]) - Date.parse(reply.passkey["expires-at"])).toBeGreaterThanOrEqual(
      599_000,
    );
    await browser.press("check-code", ` ${mail.code.slice(0, 3)} ${mail.code.slice(3)}\n`);
    expect((await status()).status).toBe("pending");

    const { options } = await browser.press("create-passkey");
    expect(options).toMatchObject({
      attestation: "none",
      rp: { id: "localhost" },
      authenticatorSelection: { residentKey: "required", userVerification: "required" },
    });
    expect(JSON.stringify([options, await browser.view()])).not.toContain(record.email);
    expect((await browser.create()).returnTo).toBe(`${RETURN_URL}?dar-passkey-token=${tokenRef}`);
    expect((await status()).evidence.factor).toBe("email");
    expect((await world.mailTo(record.email)).subject).toMatch(/passkey was added/);
  });

  test("nobody registers without proof, or on another browser's", async () => {
    const { record, passkey } = await enrolled();
    const { url, browser, status } = await session(record, "passkey-register");
    const intruder = world.visit(url);
    expect((await intruder.create()).problem).toBe("needs-proof");
    const { options } = await intruder.press("use-passkey");
    expect(
      (
        await intruder.press("create-passkey", {
          answer: new SoftPasskey(ORIGIN).create({ ...options, user: { id: "" } }),
        })
      ).problem,
    ).toBe("needs-proof");
    await browser.use(passkey);
    const begun = await browser.press("create-passkey");
    for (const other of [intruder, world.visit(url, null)])
      expect(
        (await other.press("create-passkey", { answer: new SoftPasskey(ORIGIN).create(begun.options) })).problem,
      ).toBe("needs-proof");
    expect((await (await session(record, "passkey-assert")).browser.create()).problem).toBe("needs-proof");
    await browser.create();
    expect([(await status()).evidence.factor, (await credentialsOf(record)).length]).toEqual(["passkey", 2]);
  });

  test("a proof lapses when its passkey is removed", async () => {
    const { record, passkey } = await enrolled();
    const { browser } = await session(record, "passkey-register");
    await browser.use(passkey);
    await owner.ok(
      "DELETE",
      `/v1/identity-records/${record.ir}/credentials/${(await credentialsOf(record))[0]["credential-id"]}`,
    );
    expect((await browser.create()).problem).toBe("needs-proof");
  });

  test("five wrong codes end the session, across a resend and in parallel", async () => {
    const record = await owner.addRecord();
    const { browser, status } = await session(record, "passkey-register");
    await browser.press("send-code");
    const first = await codeFor(record);
    await Promise.all([1, 2, 3].map(() => browser.press("check-code", otherThan(first))));
    await browser.press("resend-code");
    const second = await codeFor(record);
    expect((await browser.press("check-code", otherThan(second))).problem).toBe("one-more-try");
    await browser.press("check-code", otherThan(second));
    await browser.press("check-code", second);
    expect(await status()).toMatchObject({ status: "expired", reason: "too-many-attempts" });
  });

  test("ten wrong codes in a day pause an address's codes, but not its links", async () => {
    const record = await owner.addRecord();
    const waiting = await session(record, "passkey-register");
    await waiting.browser.press("send-code");
    const good = await codeFor(record);
    for (const _ of [1, 2]) {
      const { browser } = await session(record, "passkey-register");
      await browser.press("send-code");
      const wrong = otherThan(await codeFor(record));
      for (let tries = 0; tries < 5; tries += 1) await browser.press("check-code", wrong);
    }
    expect((await waiting.browser.press("check-code", good)).problem).toBe("codes-paused");
    expect((await waiting.browser.press("resend-code")).problem).toBe("codes-paused");
    expect((await asker.status(await world.confirmed(asker, record))).status).toBe("confirmed");
  });

  test("proof is skipped for a new record's own session", async () => {
    const { enrolment } = await owner.addRecord({
      "initiate-passkey-registration": true,
      "passkey-return-url": RETURN_URL,
    });
    await world.visit(enrolment["redirect-url"]).create();
    expect((await owner.status(enrolment["token-ref"])).evidence).toMatchObject({
      factor: "first-enrolment",
      "own-record": true,
    });
    expect((await owner.spend(enrolment["token-ref"])).status).toBe(201);
  });

  test("and on the owner's route, only while a record has never had a factor", async () => {
    const record = await owner.addRecord({ email: null });
    const [first, second] = [
      await owner.start(record, "passkey-register", { own: true }),
      await owner.start(record, "passkey-register", { own: true }),
    ];
    expect((await world.visit(first.url).create()).finished).toBe(true);
    expect((await world.visit(second.url).create()).problem).toBe("needs-proof");
    await owner.ok(
      "DELETE",
      `/v1/identity-records/${record.ir}/credentials/${(await credentialsOf(record))[0]["credential-id"]}`,
    );
    const onceMailed = await owner.addRecord();
    await owner.ok("PATCH", `/v1/identity-records/${onceMailed.ir}`, { email: null });
    for (const { ir } of [record, onceMailed])
      expect(
        (await owner.call("POST", `/v1/identity-records/${ir}/re-identify`, { method: "passkey-register" })).outcome,
      ).toBe("422 VAL002");
  });
});

const hostile = [
  ["no user verification", { flags: flags.present }],
  ["another origin", { clientData: { origin: "https://other.example" } }],
  ["another RP ID", { rpId: "other.example" }],
  ["a cross-origin frame", { clientData: { crossOrigin: true } }],
  ["another challenge", { clientData: { challenge: "AAAA" } }],
  ["broken client data", { response: { clientDataJSON: "AAAA" } }],
];

describe("registering", () => {
  async function register(passkey: SoftPasskey, quirks = {}) {
    const browser = world.visit((await asker.start(await owner.addRecord())).url);
    return { browser, outcome: await browser.create(passkey, quirks) };
  }

  test.each([[undefined], [[]], [["telepathy", 7]], [null]])("transports %j are accepted", async (transports) => {
    expect((await register(new SoftPasskey(ORIGIN), { response: { transports } })).outcome).toEqual({ finished: true });
  });

  test("a credential id may have 1,023 bytes, not 1,024, and only one owner", async () => {
    const longest = new SoftPasskey(ORIGIN, 1023);
    expect((await register(longest)).outcome).toEqual({ finished: true });
    for (const passkey of [longest, new SoftPasskey(ORIGIN, 1024)])
      expect((await register(passkey)).outcome).toEqual({ problem: "passkey-not-saved" });
  });

  test.each(hostile)("%s is refused, and the link still works", async (_, quirks) => {
    const { browser, outcome } = await register(new SoftPasskey(ORIGIN), quirks);
    expect([outcome, await browser.confirm()]).toEqual([{ problem: "passkey-not-saved" }, { finished: true }]);
  });
});

describe("asserting", () => {
  const accepts = async (record, passkey: SoftPasskey, quirks = {}) => {
    const { browser, status } = await session(record, "passkey-assert");
    await browser.use(passkey, quirks);
    return (await status()).status === "confirmed";
  };

  test("a counter may stay at 0; once above, it must rise, up to 32 bits", async () => {
    const { record, passkey } = await enrolled();
    const results: boolean[] = [];
    for (const counter of [0, 0, 5, 5, 4, 0, 6, 3_000_000_000, 3_000_000_001])
      results.push(await accepts(record, passkey, { counter }));
    expect(results).toEqual([true, true, true, false, false, false, true, true, true]);
  });

  test("a changed backup state is stored, and a missing user handle accepted", async () => {
    const { record, passkey } = await enrolled();
    for (const userHandle of [null, "", undefined])
      expect(await accepts(record, passkey, { response: { userHandle } })).toBe(true);
    expect(
      await accepts(record, passkey, { flags: flags.present | flags.verified | flags.backupEligible | flags.backedUp }),
    ).toBe(true);
    expect(await world.ctx().db.models.passkey.findFirst({ where: { ir: record.ir } })).toMatchObject({
      backedUp: true,
    });
  });

  test.each([
    ...hostile,
    ["another user handle", { response: { userHandle: "AAAA" } }],
    ["a bad signature", { response: { signature: "MAYCAQECAQE" } }],
  ])("%s is refused", async (_, quirks) => {
    const { record, passkey } = await enrolled();
    expect([await accepts(record, passkey, quirks), await accepts(record, passkey)]).toEqual([false, true]);
  });

  test("another record's passkey is refused, and so is an earlier occupant's", async () => {
    const [{ record: earlier, passkey }, stranger] = [await enrolled(), await enrolled()];
    expect(await accepts(earlier, stranger.passkey)).toBe(false);
    const later = await owner.addRecord({ mpxn: earlier.mpxn, moveIn: "2024-01-01" });
    const theirs = await world.enrol(owner, later);
    expect([await accepts(later, passkey), await accepts(later, theirs)]).toEqual([false, true]);
  });

  test("a challenge works once, for its own session", async () => {
    const { record, passkey } = await enrolled();
    const [one, two] = [await session(record, "passkey-assert"), await session(record, "passkey-assert")];
    const answer = passkey.get((await one.browser.press("use-passkey")).options);
    await two.browser.press("use-passkey");
    expect((await two.browser.press("use-passkey", { answer })).problem).toBe("passkey-refused");
    await one.browser.press("use-passkey", { answer: "nonsense" });
    expect((await one.browser.press("use-passkey", { answer })).problem).toBe("passkey-refused");
  });

  test("email fallback is offered only when asked for", async () => {
    const { record } = await enrolled();
    const [without, offered] = [
      await session(record, "passkey-assert"),
      await session(record, "passkey-assert", { "email-fallback": true }),
    ];
    for (const { browser } of [without, offered]) await browser.press("send-code");
    const code = await codeFor(record);
    for (const { browser } of [without, offered]) await browser.press("check-code", code);
    expect(await without.status()).toMatchObject({ status: "pending", "email-delivery": null });
    expect((await offered.status()).evidence.factor).toBe("email");
  });

  test("using another way cancels, and a session lasts five minutes", async () => {
    const { record, passkey } = await enrolled();
    const [left, slow] = [await session(record, "passkey-assert"), await session(record, "passkey-assert")];
    expect((await left.browser.press("leave")).returnTo).toBe(`${RETURN_URL}?dar-error=cancelled`);
    const answer = passkey.get((await slow.browser.press("use-passkey")).options);
    world.advance(300);
    await slow.browser.press("use-passkey", { answer });
    expect([(await left.status()).reason, (await slow.status()).reason]).toEqual(["cancelled", "timed-out"]);
  });
});
