import { renderToStaticMarkup } from "react-dom/server";
import { describe, expect, test } from "vitest";
import { samePageIn } from "../../app/_lib/query.ts";
import { Ending } from "../../app/(journey)/_parts/ending.tsx";
import { type StepName, steps } from "../../src/reidentification/journey/steps.ts";
import type { EndedView } from "../../src/reidentification/journey/view.ts";
import { fill } from "../../src/text/index.ts";
import { accessBody, newMeter, RETURN_URL } from "../support/api.ts";
import { SoftPasskey } from "../support/authenticator.ts";
import { ORIGIN, openWorld } from "../support/world.ts";

const world = await openWorld({ EMAILS_PER_QUARTER_HOUR: "6" });
const accounts = [await world.addDataUser(), await world.addDataUser({ "display-name": "Sample Energy Ltd." })];
let [owner, asker] = accounts;

/** Bearer tokens do not outlast a long wait. */
async function wait(seconds: number) {
  world.advance(seconds);
  [owner, asker] = await Promise.all(accounts.map(({ duid, secret }) => world.signIn(duid, secret)));
}

const back = { "redirect-url": RETURN_URL, "passkey-return-url": RETURN_URL, state: "s" };
const terms = { "access-record": accessBody({}) };
const otherThan = (code: string) => (code === "000000" ? "000001" : "000000");

async function open(method: string, more = {}, given?: Awaited<ReturnType<typeof owner.addRecord>>) {
  const record = given ?? (await owner.addRecord());
  const started = await asker.start(record, method, { ...back, ...more });
  const browser = world.visit(started.url);
  const codeMail = () => world.mailTo(record.email, /Your code/);
  return {
    ...started,
    record,
    browser,
    codeMail,
    status: () => asker.status(started.tokenRef),
    askForCode: (button: "send-code" | "resend-code" = "send-code") => browser.press(button).then(codeMail),
  };
}

describe("the table of steps", () => {
  /** Each step, with every button that it can offer. */
  async function reach(step: StepName) {
    const record = await owner.addRecord();
    const passkey = await world.enrol(owner, record);
    const method =
      step === "landing" ? "magic-link" : step.startsWith("assert") ? "passkey-assert" : "passkey-register";
    const journey = await open(method, { ...terms, "email-fallback": true }, record);
    const code = step.endsWith("-code") || step === "create" ? (await journey.askForCode()).code : "";
    if (step === "create") await journey.browser.press("check-code", code);
    if (step === "keep") await journey.browser.use(passkey);
    return { ...journey, passkey, code };
  }

  const buttons = Object.entries(steps).flatMap(([step, { buttons }]) =>
    buttons.map(({ name, leadsTo }) => [step as StepName, name, leadsTo] as const),
  );

  test.each(buttons)("at %s, %s leads to %s", async (step, name, leadsTo) => {
    const { browser, passkey, code, status } = await reach(step);
    expect(await browser.view()).toMatchObject({ step, buttons: expect.arrayContaining([{ name, leadsTo }]) });
    if (name === "use-passkey") await browser.use(passkey);
    else if (name === "create-passkey") await browser.create();
    else await browser.press(name, code);
    const [view, { reason, status: state }] = [await browser.view(true), await status()];
    expect(view.step === "ended" ? [view.ending, reason ?? state] : [view.step, state]).toEqual([
      leadsTo,
      leadsTo in steps ? "pending" : leadsTo,
    ]);
  });

  test("a button that the step does not offer does nothing", async () => {
    for (const method of ["magic-link", "passkey-register"]) {
      const { browser, status } = await open(method);
      for (const name of ["keep", "refuse", "resend-code", "check-code"] as const)
        expect(await browser.press(name, "000000")).toEqual({});
      expect((await status()).status).toBe("pending");
    }
  });
});

describe("a double tap has one effect", () => {
  const twice = (browser, button: string, more: object) =>
    Promise.all([browser.press(button, more), browser.press(button, more)]);

  test("on a wrong number, while another number or another page still counts", async () => {
    for (const next of [
      { typed: "01", form: "a" },
      { typed: "00", form: "b" },
    ]) {
      const { browser, status } = await open("magic-link", { "number-matching": true });
      const refused = { problem: "wrong-number" };
      expect(await twice(browser, "confirm", { typed: "00", form: "a" })).toEqual([refused, refused]);
      await browser.press("confirm", next);
      expect((await status()).reason).toBe("too-many-attempts");
    }
  });

  test("on asking for a code, asking again, a wrong code and the right one", async () => {
    const { browser, codeMail, tokenRef } = await open("passkey-register");
    await twice(browser, "send-code", { form: "a" });
    expect(await twice(browser, "resend-code", { form: "b" })).toEqual([{ resent: true }, { resent: true }]);
    const { code } = await codeMail();
    const problems: unknown[] = [];
    for (const form of ["c", "d", "e", "f"])
      for (const { problem } of await twice(browser, "check-code", { typed: otherThan(code), form }))
        problems.push(problem);
    expect(problems).toEqual([...Array(6).fill("wrong-code"), "one-more-try", "one-more-try"]);
    expect(await twice(browser, "check-code", { typed: code, form: "g" })).toEqual([{}, {}]);
    expect((await browser.view()).step).toBe("create");
    const sent = { subject: tokenRef, action: "reidentification.code-sent" };
    expect(await world.ctx().db.models.auditEvent.count({ where: sent })).toBe(2);
  });

  test.each(["confirm", "refuse", "leave"])("on %s, even without cookies", async (button) => {
    const { url } = await open("magic-link", terms);
    const [first, second] = await twice(world.visit(url, null), button, { form: "a" });
    expect([first.finished, second]).toEqual([true, first]);
    expect(await world.visit(url, null).press("confirm", { form: "b" })).toEqual({});
  });
});

test("a different answer in a second tab is not sent on as if it had been taken", async () => {
  const buttons = ["confirm", "refuse", "leave"] as const;
  const endings = { confirm: "used", refuse: "refused", leave: "declined" };
  for (const first of buttons) {
    const { browser } = await open("magic-link", terms);
    const outcome = await browser.press(first);
    for (const second of buttons) expect(await browser.press(second)).toEqual(second === first ? outcome : {});
    const view = await browser.view();
    expect(view).toMatchObject({ ending: endings[first] });
    const html = renderToStaticMarkup(Ending({ view: view as EndedView, language: "en", accountUrl: "/account" }));
    expect(html.includes("To withdraw it")).toBe(first === "confirm");
  }
});

describe("codes", () => {
  test("either of two works, and each lasts as long as its mail says", async () => {
    const [early, late] = [await open("passkey-register"), await open("passkey-register")];
    const [first, stale] = [await early.askForCode(), await late.askForCode()];
    await wait(14 * 60);
    const [second, fresh] = [await early.askForCode("resend-code"), await late.askForCode("resend-code")];
    expect(second.subject).not.toBe(first.subject);
    expect(await early.browser.press("check-code", first.code)).toEqual({});
    await wait(14 * 60);
    expect(fresh.text).toContain("for 15 minutes");
    expect(await late.browser.press("check-code", stale.code)).toEqual({ problem: "code-too-old" });
    await late.browser.press("check-code", fresh.code);
    expect((await late.browser.view()).step).toBe("create");
  });

  test("they keep a session open for an hour at most", async () => {
    const { browser, askForCode, status } = await open("passkey-register");
    let mail = await askForCode();
    for (const _ of [1, 2, 3, 4]) mail = await wait(13.9 * 60).then(() => askForCode("resend-code"));
    expect(mail.text).toContain("for 4 minutes");
    await wait(3.5 * 60);
    expect(await browser.press("resend-code")).toEqual({ problem: "too-late-for-code" });
    await wait(60);
    expect((await status()).reason).toBe("timed-out");
  });

  test("at the mail limit, only a page with a field speaks of a code in hand", async () => {
    const waiting = await open("passkey-register");
    const { code } = await waiting.askForCode();
    for (let count = 1; count < 6; count += 1) await asker.start(waiting.record);
    const fresh = await open("passkey-register", {}, waiting.record);
    expect(await fresh.browser.press("send-code")).toEqual({ problem: "too-many-emails" });
    expect(await waiting.browser.press("resend-code")).toEqual({ problem: "no-more-codes" });
    expect(await waiting.browser.press("check-code", code)).toEqual({});
  });

  test("none is sent to a browser that could not keep its proof", async () => {
    const { url, status } = await open("passkey-register");
    expect(await world.visit(url, null).press("send-code")).toEqual({ problem: "needs-cookies" });
    expect((await status())["email-delivery"]).toBeNull();
  });

  test("a dismissed passkey prompt spoils none", async () => {
    const record = await owner.addRecord();
    await world.enrol(owner, record);
    const { browser, askForCode } = await open("passkey-assert", { "email-fallback": true }, record);
    const { code } = await askForCode();
    await browser.press("use-passkey");
    expect((await browser.press("check-code", code)).finished).toBe(true);
  });
});

test("a ceremony begun at the last moment has the time that the device was given", async () => {
  const { browser, status } = await open("magic-link");
  await wait(890);
  const { options } = await browser.press("create-passkey");
  expect(options?.timeout).toBeGreaterThan(240_000);
  await wait((options?.timeout ?? 0) / 1000 - 10);
  await browser.press("create-passkey", { answer: new SoftPasskey(ORIGIN).create(options) });
  expect((await status()).status).toBe("confirmed");
});

describe("endings", () => {
  test("a confirmation says when it was made, and only its own browser has the token", async () => {
    const { url, browser, tokenRef } = await open("magic-link");
    await browser.confirm();
    expect(await browser.view(true)).toMatchObject({ ending: "confirmed" });
    await wait(180);
    const confirmedAt = expect.any(Date);
    const returnTo = expect.stringContaining(tokenRef);
    expect(await browser.view(true)).toMatchObject({ ending: "used", confirmedAt, returnTo });
    const stranger = await world.visit(url).view(true);
    expect(stranger).toMatchObject({ ending: "spent", confirmedAt, returnTo: `${RETURN_URL}?dar-state=s` });
  });

  test("refusing goes back as refused, and running out of time as cancelled", async () => {
    const [refusing, slow] = [await open("passkey-register", terms), await open("passkey-register")];
    expect((await refusing.browser.press("refuse")).returnTo).toBe(`${RETURN_URL}?dar-error=refused&dar-state=s`);
    await wait(300);
    expect(await slow.browser.view()).toMatchObject({
      ending: "timed-out",
      isLink: false,
      returnTo: `${RETURN_URL}?dar-error=cancelled&dar-state=s`,
    });
  });
});

test("a link opens with junk on its end or in capitals, but not with another token", async () => {
  const { url } = await open("magic-link");
  for (const spoilt of [
    ...[".", ">", "%20", ")", "?utm_source=mail", "&x=1"].map((junk) => url + junk),
    url.toUpperCase(),
    `${url}?utm_content=${"x".repeat(200)}`,
  ]) {
    const inWelsh = new URL(samePageIn("cy", Object.fromEntries(new URL(spoilt).searchParams)), spoilt).href;
    for (const link of [spoilt, inWelsh]) expect((await world.visit(link).view()).step, link).toBe("landing");
  }
  for (const other of [`${url}0`, url.slice(0, -1), url + "a".repeat(60_000)])
    expect((await world.visit(other).view()).step).toBe("unknown");
});

test("a name that ends a sentence by itself gets no second stop", () => {
  const said = ["A Ltd.", "A Ltd", "Wow!", "{company}"].map((company) =>
    fill("Contact {company}. Or not.", { company }),
  );
  expect(said).toEqual([
    "Contact A Ltd. Or not.",
    "Contact A Ltd. Or not.",
    "Contact Wow! Or not.",
    "Contact {company}. Or not.",
  ]);
});

describe("with terms", () => {
  test("a request ends when its terms do, even with a passkey prompt open", async () => {
    const expiry = new Date(Math.floor(+world.now() / 1000) * 1000 + 600_000).toISOString();
    const more = { "access-record": accessBody({ expiry }), campaign: "short", "expires-in": 604_800 };
    const { browser, reply, status } = await open("magic-link", more);
    expect(Date.parse(reply["magic-link"]["expires-at"])).toBe(Date.parse(expiry));
    await wait(570);
    expect((await browser.press("create-passkey")).options).toBeDefined();
    await wait(31);
    expect(await browser.confirm()).toEqual({});
    expect(await status()).toMatchObject({ status: "expired", reason: "timed-out" });
  });

  test("the link's mail and the code's say that consent is asked for", async () => {
    const mails = [(await open("magic-link", terms)).mail, await (await open("passkey-register", terms)).askForCode()];
    for (const mail of mails) expect(mail?.text).toContain("Sample Energy Ltd. is asking for your consent");
    expect((await open("magic-link")).mail?.text).not.toContain("your consent");
  });

  test("the code's mail does not count the request's own meter as another", async () => {
    const record = await owner.addRecord();
    const { askForCode } = await open("passkey-register", { ...terms, "also-mpxns": [record.mpxn] }, record);
    expect((await askForCode()).text).toContain("data from your meter ending");
  });

  test("other meters look alike until the proof, and those left out are named after it", async () => {
    const record = await owner.addRecord();
    const [theirs, strangers] = [await owner.addRecord({ email: record.email }), await owner.addRecord()];
    const mpxns = [record.mpxn, theirs.mpxn, strangers.mpxn, newMeter()];
    const shown = mpxns.map((mpxn) => ({ lastFour: mpxn.slice(-4), fuel: "electricity" }));
    const { url, browser } = await open("magic-link", { ...terms, "also-mpxns": mpxns.slice(1) }, record);
    expect(await browser.view()).toEqual(expect.objectContaining({ meters: shown }));
    await browser.confirm();
    expect(await browser.view(true)).toMatchObject({ meters: shown.slice(0, 2), leftOut: shown.slice(2) });
    expect(await world.visit(url).view()).toMatchObject({ meters: shown.slice(0, 2), leftOut: shown.slice(2) });
  });
});

test("a person's passkey works at their other meter, which need not make another", async () => {
  const electricity = await owner.addRecord();
  const gas = await owner.addRecord({ email: electricity.email });
  const passkey = await world.enrol(owner, electricity);
  expect((await (await open("passkey-assert", {}, gas)).browser.use(passkey)).finished).toBe(true);

  const { browser, status } = await open("passkey-register", {}, gas);
  await browser.use(passkey);
  const excludeCredentials = [{ id: passkey.id.toString("base64url") }];
  expect(await browser.press("create-passkey")).toMatchObject({ options: { excludeCredentials } });
  await browser.press("keep");
  expect(await status()).toMatchObject({ status: "confirmed", evidence: { factor: "passkey" } });
});

test("a campaign's mail and page give the day on which the link runs out", async () => {
  const { mail, browser, reply } = await open("magic-link", { campaign: "renewals", "expires-in": 604_800 });
  const expiresAt = new Date(reply["magic-link"]["expires-at"]);
  expect(mail?.text).toContain(expiresAt.toLocaleDateString("en-GB", { dateStyle: "long", timeZone: "Europe/London" }));
  expect(mail?.text).not.toMatch(/now/i);
  expect(await browser.view()).toMatchObject({ lastsUntil: expect.any(Date) });
});
