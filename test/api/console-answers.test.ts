// Each test reads what the console says, does what it says, and sees the customer confirm or the data flow.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { causes } from "../../src/console/answers/causes.ts";
import { askForLetter } from "../../src/letters/asking.ts";
import { checkLetterCode } from "../../src/letters/redeeming.ts";
import { askForALook, moveOut, nameHousemate } from "../../src/operations/household.ts";
import { proveHome } from "../../src/operations/proving.ts";
import { holdLane } from "../../src/outbox/holds.ts";
import { DAY, londonDate, MINUTE } from "../../src/platform/clock.ts";
import { newEmail, newMeter, verification } from "../support/api.ts";
import { consentTools, terms } from "../support/consents.ts";
import { consoleTools } from "../support/console.ts";
import { householdTools, pathOf } from "../support/household.ts";
import { listHome, printCodeFor } from "../support/letters.ts";
import { bounceOf, complaintOf, MAIL_EVENTS_TOKEN } from "../support/mail-events.ts";
import { openWorld } from "../support/world.ts";

const refusals = new Map<string, [number, string]>();
function onRcptTo({ address }, _session, done) {
  const [responseCode, words] = refusals.get(address) ?? [];
  done(words ? Object.assign(new Error(words), { responseCode }) : undefined);
}
const world = await openWorld({ EMAILS_PER_QUARTER_HOUR: "50", MAIL_EVENTS_TOKEN }, { smtp: { onRcptTo } });
const { ctx, admin } = world;
const [owner, asker, other] = [await world.addDataUser(), await world.addDataUser(), await world.addDataUser()];
const dcc = await world.addDataUser({ role: "dcc" });
const household = householdTools(world, [owner, asker, other, dcc]);
const { person, noticesTo, answer } = household;
const { agreed, check, withdraw, inDays, registered, put } = consentTools(world);
const { member } = consoleTools(world);

let operator = await member("operator");
async function wait(seconds: number) {
  await household.wait(seconds);
  operator = await member("operator");
}

async function answerTo(id: string, who = operator) {
  const { answer } = await who.data(`/console/${id.startsWith("ak_") ? "access-records" : "requests"}/[id]`, { id });
  expect(JSON.stringify(answer)).not.toMatch(/\{\w+\}/);
  return answer;
}
const why = async (id: string, who = operator) => (await answerTo(id, who)).cause;
const standing = async ({ email }) =>
  (await operator.data("/console/people/[id]", { id: await person(email) })).homes.items[0].answer.cause;
const act = async (name: string, target) =>
  expect(await operator.act(name, target, { reason: "Case 1" })).toHaveProperty("done");
const setStatus = (status: string) => admin("PATCH", `/v1/admin/data-users/${asker.duid}`, { status });
const covers = async (ak: string, { mpxn }) => (await check(asker, ak, mpxn)).covers;

/** A new request reaches this very person, and their consent releases data. */
async function works(record, more = {}) {
  const { ak, status } = await agreed(asker, record, more);
  expect([await covers(ak, record), await why(ak), await why(status["token-ref"])]).toEqual([true, "covers", "covers"]);
}

/** With no wait for its mail. */
async function start({ mpxn }, more = {}) {
  const reply = await asker.ok("POST", "/v1/identity-records/reidentify", { mpxn, method: "magic-link", ...more });
  return reply["magic-link"]["token-ref"] as string;
}

/** A customer with a consent and an open request. */
async function customer() {
  const record = await owner.addRecord();
  return { ...record, ak: (await agreed(asker, record)).ak, tokenRef: (await asker.start(record)).tokenRef };
}

const moveIn = ({ mpxn }) => other.addRecord({ mpxn, moveIn: "2025-01-01" });
const disputeAt = async ({ mpxn }) =>
  (await operator.data("/console/meters/[id]", { id: mpxn })).disputes[0].disputeId as string;

describe("a displaced caller", () => {
  async function displaced() {
    const caller = await customer();
    const newcomer = await moveIn(caller);
    return {
      caller,
      newcomer,
      all: async () => [await why(caller.tokenRef), await why(caller.ak), await standing(caller)],
    };
  }

  test('says "I still live here", and an operator upholds it', async () => {
    const { caller, all } = await displaced();
    expect(await all()).toEqual(Array(3).fill("displaced"));
    expect((await answerTo(caller.tokenRef)).cure).not.toMatch(/new request/);
    expect((await operator.data("/console/access-records/[id]", { id: caller.ak })).state).toBe("PAUSED");
    await askForALook(ctx(), await person(caller.email), caller.mpxn);
    expect(await all()).toEqual(Array(3).fill("displaced-in-dispute"));
    await act("uphold-dispute", { dispute: await disputeAt(caller) });
    expect(await all()).toEqual(["record-changed", "covers", "current"]);
    await works(caller);
  });

  test("proves that they live there, where the directory lists their home", async () => {
    const { caller, all } = await displaced();
    const [home, personId] = [await listHome(ctx(), { mpxns: [caller.mpxn] }), await person(caller.email)];
    expect(await all()).toEqual(Array(3).fill("displaced-can-prove"));
    await askForLetter(ctx(), { personId, home, moveInDate: "2021-06-01" });
    const code = await printCodeFor(ctx(), caller.mpxn);
    expect((await operator.data("/console/people/[id]", { id: personId })).letters).toMatchObject([
      { state: "printed", postcode: "ZZ1 ***" },
    ]);
    await proveHome(ctx(), await checkLetterCode(ctx(), personId, code));
    expect(await all()).toEqual(["shares", "waiting", "shares"]);
    await wait(14 * DAY);
    expect(await all()).toEqual(["record-changed", "covers", "current"]);
    const { records } = await operator.data("/console/meters/[id]", { id: caller.mpxn });
    expect(records.items.map(({ why }) => why).sort()).toEqual(["latest-date", "proved", "proved"]);
    await works(caller);
  });

  test("is named by whoever shares the home, and is then asked by address", async () => {
    const { caller, newcomer, all } = await displaced();
    await world.confirmed(other, newcomer);
    await answer((await noticesTo(caller.email))[0], "housemate", newcomer.email);
    expect(await nameHousemate(ctx(), await person(newcomer.email), caller.mpxn, caller.email)).toEqual({});
    expect(await all()).toEqual(["shares", "covers", "shares"]);
    await works(caller, { "expected-email": caller.email });
  });

  test("is not offered a new request for one that had timed out, or a consent that they withdrew", async () => {
    const caller = await customer();
    await withdraw(person(caller.email), caller.ak);
    await wait(16 * MINUTE);
    await moveIn(caller);
    expect(await why(caller.tokenRef)).toBe("displaced");
    expect(await answerTo(caller.ak)).toMatchObject({
      cause: "withdrawn",
      cure: expect.stringMatching(/I still live/),
    });
  });

  test("is no more to a company's staff than its API says", async () => {
    const [{ caller, newcomer }, staff] = [await displaced(), await member("data-user", asker.duid)];
    const { ak } = await agreed(asker, newcomer);
    expect(await Promise.all([caller.tokenRef, caller.ak, ak].map((id) => why(id, staff)))).toEqual([
      "record-ended",
      "not-current",
      "unsettled",
    ]);
    const again = { mpxn: caller.mpxn, method: "magic-link", "expected-email": caller.email };
    expect((await asker.call("POST", "/v1/identity-records/reidentify", again)).status).toBe(404);
    await withdraw(person(caller.email), caller.ak);
    expect(await why(caller.ak, staff)).toBe("ended");
  });
});

describe("a record that has ended", () => {
  const patch = (record, body) => owner.ok("PATCH", pathOf(record), body);
  const anew = ({ mpxn, email }) => owner.addRecord({ mpxn, email });
  const day = (days: number) => londonDate(new Date(inDays(days)));
  async function byLetter({ mpxn, email }) {
    const [home, personId] = [await listHome(ctx(), { mpxns: [mpxn] }), await person(email)];
    await askForLetter(ctx(), { personId, home, moveInDate: "2021-06-01" });
    await proveHome(ctx(), await checkLetterCode(ctx(), personId, await printCodeFor(ctx(), mpxn)));
  }
  const takeBack = async () => act("take-back-void", { vid: (await operator.data("/console/voids")).items[0].vid });
  const cot = ({ mpxn }) => ({ mpxn, "effective-date": "2024-01-01", "source-reference": mpxn });

  test.each([
    ["customer-moved-out", async (each) => moveOut(ctx(), await person(each.email), each.mpxn), anew],
    [
      "move-out-date",
      (each) => patch(each, { "move-out-date": day(-1) }),
      (each) => patch(each, { "move-out-date": null }),
    ],
    [
      "tenancy-change",
      (each) => dcc.ok("POST", "/v1/cot-events", cot(each)),
      ({ mpxn }) => act("void", { change: mpxn }),
    ],
    ["verification-failed", (each) => patch(each, { "principal-verification": verification("failed") }), anew],
    ["void", ({ ir }) => act("void", { record: ir }), takeBack],
    ["no-record", (each) => owner.ok("DELETE", pathOf(each)), anew],
    ["customer-moved-out", async (each) => moveOut(ctx(), await person(each.email), each.mpxn), byLetter],
    ["verification-failed", (each) => patch(each, { "principal-verification": verification("failed") }), byLetter],
    ["no-record", (each) => owner.ok("DELETE", pathOf(each)), byLetter],
    [
      "future",
      (each) => patch(each, { "move-in-date": day(2) }),
      (each) => patch(each, { "move-in-date": "2021-06-01" }),
    ],
  ])("%s", async (cause, end, cure) => {
    const caller = await customer();
    await end(caller);
    expect([await why(caller.tokenRef), await standing(caller)]).toEqual([cause, cause]);
    // An erasure alone does not stop a resident's consent, and moving out ends it.
    const ofConsent = { "no-record": "covers", "customer-moved-out": "withdrawn-with" }[cause] ?? cause;
    expect(await why(caller.ak)).toBe(ofConsent);
    await cure(caller);
    expect(await standing(caller)).toBe("current");
    await works(caller);
  });

  test("by a tenancy change that was their own moving in, until its date is corrected", async () => {
    const caller = await customer();
    await dcc.ok("POST", "/v1/cot-events", cot(caller));
    await patch(caller, { "move-in-date": "2024-01-01" });
    await works(caller);
  });

  test("by a date that comes while its request is open", async () => {
    const record = await owner.addRecord({ "move-out-date": day(1) });
    const { tokenRef } = await asker.start(record, "magic-link", { campaign: "winter", "expires-in": 3 * DAY });
    await wait(2 * DAY);
    expect(await answerTo(tokenRef)).toMatchObject({ why: expect.stringMatching(/moved out on \d+ \w+ \d{4}\.$/) });
  });

  test("beside one that has not, so its access must be registered again", async () => {
    const record = await owner.addRecord();
    const ak = await registered(owner, terms({ ir: record.ir, basis: "uk-contract" }));
    const { ir } = await anew(record);
    await patch(record, { "move-out-date": day(-1) });
    expect([await why(ak), await covers(ak, record)]).toEqual(["on-ended-record", false]);
    expect(await covers(await registered(owner, terms({ ir, basis: "uk-contract" })), record)).toBe(true);
  });
});

describe("a request", () => {
  test("that waits can be answered, and gives no access unless it has terms", async () => {
    const record = await owner.addRecord();
    const { tokenRef, url } = await asker.start(record);
    await household.drained();
    expect(await why(tokenRef)).toBe("pending");
    await world.visit(url).confirm();
    expect(await why(tokenRef)).toBe("unspent");
    await works(record);
  });

  const press =
    (button: string) =>
    ({ url }) =>
      world.visit(url).press(button);
  async function guess({ url }) {
    for (let tries = 0; tries < 5; tries += 1) await world.visit(url).confirm("00");
  }
  test.each([
    ["timed-out", {}, () => household.drained().then(() => wait(16 * MINUTE))],
    ["declined", {}, press("leave")],
    ["refused", { "access-record": terms() }, press("refuse")],
    ["too-many-attempts", { "number-matching": true }, guess],
    ["cancelled-by-company", {}, ({ tokenRef }) => asker.ok("DELETE", `/v1/identity-records/reidentify/${tokenRef}`)],
  ])("that is %s is cured by another", async (cause, more, end) => {
    const record = await owner.addRecord();
    const started = await asker.start(record, "magic-link", more);
    await end(started);
    expect(await why(started.tokenRef)).toBe(cause);
    await works(record);
  });

  test("that its customer cancelled, or answered in another mail, says so", async () => {
    const record = await owner.addRecord();
    const cancelled = await asker.start(record, "passkey-register");
    await press("leave")(cancelled);
    const { tokenRef } = await asker.start(record, "magic-link", { campaign: "spring" });
    await world.confirmed(asker, record, { campaign: "spring" });
    expect([await why(cancelled.tokenRef), await why(tokenRef)]).toEqual(["cancelled", "superseded"]);
  });

  test("under a suspension is not blamed on the customer, before or after it times out", async () => {
    const caller = await customer();
    await household.drained();
    await setStatus("suspended");
    expect([await why(caller.tokenRef), await why(caller.ak)]).toEqual(Array(2).fill("company-stopped"));
    world.advance(16 * MINUTE);
    expect(await why(caller.tokenRef)).toBe("company-stopped");
    await act("restore-company", { company: asker.duid });
    expect([await why(caller.tokenRef), await why(caller.ak)]).toEqual(["timed-out-suspended", "covers"]);
    await wait(0);
    await works(caller);
  });
});

describe("mail", () => {
  async function refusedWith(code: number, words: string) {
    const record = await owner.addRecord();
    refusals.set(record.email, [code, words]);
    return { record, tokenRef: await start(record) };
  }

  test("to a full mailbox is not the company's to correct", async () => {
    const { record, tokenRef } = await refusedWith(552, "5.2.2 Mailbox full");
    await household.drained();
    expect(await why(tokenRef)).toBe("mailbox-full");
    refusals.clear();
    await works(record);
  });

  async function reported(reportOf, more = {}) {
    const record = await owner.addRecord();
    const { tokenRef, mail } = await asker.start(record, "magic-link", more);
    await household.drained();
    const headers = { "Content-Type": "message/rfc822", Authorization: `Bearer ${MAIL_EVENTS_TOKEN}` };
    await world.raw("/v1/mail-events", { method: "POST", body: reportOf(mail), headers });
    return { record, tokenRef };
  }

  test("nor when a full mailbox sends it back later", async () => {
    const { record, tokenRef } = await reported((mail) => bounceOf(mail, { status: "5.2.2" }));
    expect(await why(tokenRef)).toBe("mailbox-full");
    await works(record);
  });

  test("of a campaign that they stopped comes again once they turn it back on", async () => {
    const campaign = { campaign: "autumn" };
    const { record } = await reported(complaintOf, campaign);
    expect(await why(await start(record, campaign))).toBe("unsubscribed");
    await works(record);
    await world.service.account.switchCampaignMail(await household.byCode(record.email), asker.duid, true);
    await works(record, campaign);
  });

  test("shows a company only the bounces that its API does, and never who marked it as spam", async () => {
    const reports = [bounceOf, complaintOf, (mail) => bounceOf(mail, { status: "4.4.7" })];
    const tokenRefs = [];
    for (const report of reports) tokenRefs.push((await reported(report, { campaign: "winter" })).tokenRef);
    const kindsFor = async (who) =>
      (await who.data("/console/bounces", { company: asker.duid })).events.flatMap(({ tokenRef, kind }) =>
        tokenRefs.includes(tokenRef) ? kind : [],
      );
    expect((await kindsFor(operator)).sort()).toEqual(["bounced", "complained", "returned"]);
    expect(await kindsFor(await member("data-user", asker.duid))).toEqual(["returned", "bounced"]);
  });

  test("to a wrong address arrives once the company corrects it", async () => {
    const { record, tokenRef } = await refusedWith(550, "5.1.1 No such user");
    await household.drained();
    expect(await why(tokenRef)).toBe("undeliverable");
    const email = newEmail();
    await owner.ok("PATCH", pathOf(record), { email });
    await works({ ...record, email });
  });

  test("that is put off is tried until its request ends", async () => {
    const { record, tokenRef } = await refusedWith(450, "4.2.0 Greylisted");
    expect(await why(tokenRef)).toBe("mail-waiting");
    expect((await answerTo(tokenRef, await member("data-user", asker.duid))).cure).not.toContain("Today");
    await wait(16 * MINUTE);
    await household.drained();
    expect(await why(tokenRef)).toBe("mail-not-sent");
    refusals.clear();
    await works(record);
  });

  test("of a campaign that is held waits for an operator, and other mail does not", async () => {
    const record = await owner.addRecord();
    await holdLane(ctx(), asker.duid);
    const tokenRef = await start(record, { campaign: "summer" });
    expect(await why(tokenRef)).toBe("campaign-held");
    await works(record);
    await act("release-mail", { company: asker.duid });
    await household.drained();
    expect(await why(tokenRef)).toBe("pending");
  });
});

describe("a consent that releases nothing", () => {
  async function newcomer() {
    const incumbent = await customer();
    const record = await moveIn(incumbent);
    const { ak, status } = await agreed(asker, record);
    return { incumbent, record, ak, tokenRef: status["token-ref"] };
  }

  test("of a newcomer starts by the time given", async () => {
    const { record, ak, tokenRef } = await newcomer();
    expect([await why(tokenRef), await why(ak), await covers(ak, record)]).toEqual(["waiting", "waiting", false]);
    await wait(14 * DAY);
    expect([await why(ak), await covers(ak, record)]).toEqual(["covers", true]);
  });

  test("in a dispute starts when an operator settles it", async () => {
    const { incumbent, record, ak } = await newcomer();
    await answer((await noticesTo(incumbent.email))[0], "nobody-else");
    expect([await why(ak), await why(incumbent.ak)]).toEqual(["disputed", "displaced-in-dispute"]);
    await act("dismiss-dispute", { dispute: await disputeAt(record) });
    expect(await covers(ak, record)).toBe(true);
  });

  test("after a later date starts when they confirm again, and nobody objects", async () => {
    const caller = await customer();
    await moveIn(caller);
    await owner.ok("PATCH", pathOf(caller), { "move-in-date": "2025-06-01" });
    expect(await why(caller.ak)).toBe("unannounced");
    await world.confirmed(asker, caller);
    await wait(14 * DAY);
    expect(await covers(caller.ak, caller)).toBe(true);
  });

  test.each([
    ["withdrawn", ({ ak, email }) => withdraw(person(email), ak)],
    ["revoked", ({ ak }) => asker.ok("DELETE", `/v1/access-records/${ak}`)],
    ["expired", ({ ak }) => put(asker, ak, { expiry: inDays(1) }).then(() => wait(2 * DAY))],
    ["unconfirmed", ({ ak }) => put(asker, ak, { purpose: "To do something else" })],
  ])("because it is %s is cured by a request with terms", async (cause, end) => {
    const caller = await customer();
    await end(caller);
    expect([await why(caller.ak), await covers(caller.ak, caller)]).toEqual([cause, false]);
    await works(caller);
  });

  test("at one of a request's meters is named by that meter", async () => {
    const record = await owner.addRecord();
    const gas = await owner.addRecord({ mpxn: newMeter(), email: record.email });
    const { status } = await agreed(asker, record, { "also-mpxns": [gas.mpxn] });
    await moveIn(gas);
    expect((await answerTo(status["token-ref"])).why).toMatch(`At meter ${gas.mpxn}: Another record`);
  });
});

test("the support guide has every cause and cure that support can see, word for word", () => {
  const guide = readFileSync("docs/support.md", "utf8");
  const onlyForCompanies = ["mail-queued", "record-ended", "not-current", "unsettled", "ended"];
  const said = Object.entries(causes).flatMap(([cause, { why, cure = [] }]) =>
    onlyForCompanies.includes(cause) ? [] : [why, cure].flat(),
  );
  expect(said.filter((text) => !guide.includes(text.replace(/\{\w+\}\.?/g, "…")))).toEqual([]);
});
