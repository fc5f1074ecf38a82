import { describe, expect, test } from "vitest";
import { arrivalWords } from "../../src/access/arrival-words.ts";
import { tellOfPauses } from "../../src/chores/pauses.ts";
import { reviewMeters } from "../../src/chores/reviews.ts";
import { DAY, HOUR } from "../../src/platform/clock.ts";
import { formatDate } from "../../src/text/index.ts";
import { newEmail, newMeter } from "../support/api.ts";
import { consentTools, terms } from "../support/consents.ts";
import { householdTools, pathOf, read } from "../support/household.ts";
import { until } from "../support/ports.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld({ EMAILS_PER_QUARTER_HOUR: "1000" });
const [honest, rival] = [await world.addDataUser(), await world.addDataUser({ "display-name": "Sample Rival" })];
const { wait, confirm, noticesTo, answer, byCode } = householdTools(world, [honest, rival]);
const { agreed, check, registered, subjects } = consentTools(world);
const { account, occupancy, operations } = world.service;

const addressOf = (addressLine1: string) => ({ addressLine1, townCity: "Sampleton", postcode: "ZZ1 1ZZ" });
const at = (line: string, mpxn = newMeter(), moveIn = "2021-06-01") => ({
  mpxn,
  "pii-principal": { mpxn, "move-in-date": moveIn, address: addressOf(line) },
});
const metersOf = async ({ email }) => (await account.overview(await byCode(email))).meters;
const voiding = ({ ir }) => world.admin("POST", "/v1/admin/voids", { ir, reason: "A sample reason" });

describe("the postal address", () => {
  test("is the oldest record's as it stood at the first confirmation, whatever is written later", async () => {
    const home = await honest.addRecord(at("1 Sample Street"));
    await rival.addRecord({ ...at("9 Old Flat", home.mpxn, "2022-01-01"), email: home.email });
    await confirm(honest, home);
    await honest.ok("PATCH", pathOf(home), { address: addressOf("2 Other Road") });
    await confirm(honest, home);
    await confirm(rival, await rival.addRecord({ mpxn: home.mpxn, moveIn: "2024-01-01" }));
    const [notice] = await noticesTo(home.email);
    expect([(await occupancy.viewNotice(notice)).home, (await metersOf(home))[0].address]).toMatchObject([
      { addressLine1: "1 Sample Street" },
      { addressLine1: "1 Sample Street" },
    ]);
  });

  test("is never a later record's, unless the oldest is void", async () => {
    const bare = await rival.addRecord();
    await honest.addRecord({ ...at("1 Sample Street", bare.mpxn), email: bare.email });
    await confirm(honest, bare);
    expect((await metersOf(bare))[0].address).toBeNull();
    await voiding(bare);
    expect((await metersOf(bare))[0].address).toMatchObject({ addressLine1: "1 Sample Street" });
  });
});

test("settles-by is when a newcomer's wait ends, and null for anyone who is not waiting", async () => {
  const earlier = await honest.addRecord();
  expect((await confirm(honest, earlier))["settles-by"]).toBeNull();
  const later = await rival.addRecord({ mpxn: earlier.mpxn, moveIn: "2024-01-01" });
  const first = await confirm(rival, later);
  expect((Date.parse(first["settles-by"]) - Date.parse(first["confirmed-at"])) / 1000).toBe(14 * DAY);
  await wait(DAY);
  expect((await confirm(rival, later))["settles-by"]).toBe(first["settles-by"]);
  await answer((await noticesTo(earlier.email))[0], "nobody-else");
  expect(await confirm(rival, later)).toMatchObject({ occupancy: "disputed", "settles-by": null });
});

/** An occupant with a consent, and another company's later record, whose person has agreed to one too. */
async function move() {
  const earlier = await honest.addRecord(at("1 Sample Street"));
  const { ak } = await agreed(honest, earlier);
  const later = await rival.addRecord({ mpxn: earlier.mpxn, moveIn: "2024-01-01" });
  const arrival = await agreed(rival, later);
  return { earlier, later, ak, arrival, notice: (await noticesTo(earlier.email))[0] };
}

async function mailed({ email }, subject: RegExp) {
  // A review passes over a meter that the service's own chore has in hand.
  const stillDue = async () => {
    // The service's own chore may have a meter in hand.
    await until("the reviews", async () => {
      await reviewMeters(world.ctx());
      return (await world.ctx().db.models.occupancyReview.count({ where: { dueAt: { lte: world.now() } } })) === 0;
    });
    return world.ctx().db.models.occupancyReview.count({ where: { dueAt: { lte: world.now() } } });
  };
  await expect.poll(stillDue).toBe(0);
  await tellOfPauses(world.ctx());
  return (await subjects(email, subject)).map(({ text }) => text.replace(/\s+/g, " "));
}

/** Why the account says that a consent is paused, beside what a provider is told. */
async function pauseOf(record, ak: string) {
  const { pause } = (await metersOf(record))[0].access.find((each) => each.ak === ak);
  return [pause?.cause ?? null, (await check(honest, ak, record.mpxn)).reason];
}

describe("a paused consent", () => {
  test("is shown as paused, with its cause, exactly while the check refuses it", async () => {
    const { earlier, later, ak, arrival, notice } = await move();
    expect(await pauseOf(earlier, ak)).toEqual(["displaced", "occupant-left"]);
    expect(await pauseOf(later, arrival.ak)).toEqual(["waiting", "occupant-unsettled"]);
    await answer(notice, "nobody-else");
    expect(await pauseOf(later, arrival.ak)).toEqual(["disputed", "occupant-unsettled"]);
    await voiding(later);
    expect(await pauseOf(later, arrival.ak)).toEqual(["not-current", "occupant-left"]);
    expect(await pauseOf(earlier, ak)).toEqual([null, null]);
    expect(await pauseOf(earlier, await registered(honest, terms({ ir: earlier.ir })))).toEqual([
      "unconfirmed",
      "unconfirmed",
    ]);
    const suspended = await world.addDataUser();
    const held = await agreed(suspended, earlier);
    await world.admin("PATCH", `/v1/admin/data-users/${suspended.duid}`, { status: "suspended" });
    expect(await pauseOf(earlier, held.ak)).toEqual(["holder", "holder-not-active"]);
  });

  test("is mailed once after 24 hours of displacement, and not if that was undone in time", async () => {
    const [stays, undone] = [await move(), await move()];
    await wait(23 * HOUR);
    await voiding(undone.later);
    expect(await mailed(stays.earlier, /paused/)).toEqual([]);
    await wait(HOUR);
    expect(await mailed(stays.earlier, /paused/)).toEqual([expect.stringMatching(/1 Sample Street.*I have moved out/)]);
    await wait(2 * DAY);
    const counts = [];
    for (const record of [stays.earlier, stays.later, undone.earlier])
      counts.push((await mailed(record, /paused/)).length);
    expect(counts).toEqual([1, 0, 0]);
  });
});

describe("a notice", () => {
  test("can be answered from its recipient's account, and from nobody else's", async () => {
    const { earlier, later } = await move();
    const [{ id: own }] = (await metersOf(earlier))[0].household.openNotices;
    const object = (sessionId) =>
      account.answerNoticePage({ token: "", own, sessionId }, { answer: "nobody-else", also: [] });
    for (const sessionId of [undefined, await byCode(later.email)]) {
      await object(sessionId);
      expect(await account.noticePage({ token: "", own, sessionId })).toBeUndefined();
    }
    expect((await metersOf(earlier))[0].household.objects).toBe(false);
    await object(await byCode(earlier.email));
    expect((await metersOf(earlier))[0].household).toMatchObject({ objects: true, openNotices: [] });
  });

  test("an objector is mailed how it ended, once, and the page and the download say so", async () => {
    const { earlier, later, notice } = await move();
    await answer(notice, "nobody-else");
    expect(await mailed(earlier, /how it ended/)).toEqual([]);
    const { body } = await voiding(later);
    expect(await mailed(earlier, /how it ended/)).toEqual([expect.stringContaining("no longer counts")]);
    expect((await occupancy.viewNotice(notice)).outcome).toBe("restored");
    expect((await account.download(await byCode(earlier.email))).meters).toMatchObject([
      { disputes: [{ kind: "objection", outcome: "restored" }] },
    ]);
    await world.admin("DELETE", `/v1/admin/voids/${body.vid}`);
    expect((await metersOf(earlier))[0].household.objects).toBe(true);
    await voiding(later);
    expect(await mailed(earlier, /how it ended/)).toHaveLength(1);
  });

  test("an occupant whose record was edited away can still ask for a look, and hears of its dismissal", async () => {
    const { earlier } = await move();
    await honest.ok("PATCH", pathOf(earlier), { email: newEmail() });
    await wait(15 * DAY);
    const [{ key, household }] = await metersOf(earlier);
    expect(household.isDisplaced).toBe(true);
    await account.reportStillHere(await byCode(earlier.email), key);
    const { disputes } = (await world.admin("GET", "/v1/admin/disputes")).body;
    const { "dispute-id": id } = disputes.find(({ mpxn }) => mpxn === earlier.mpxn);
    await world.admin("POST", `/v1/admin/disputes/${id}/dismiss`, { reason: "Checked" });
    expect(await mailed(earlier, /how it ended/)).toEqual([expect.stringContaining("left the records as they are")]);
  });

  test("moving out offers the home's other meters, and ends only those of them that are ticked", async () => {
    const { earlier, notice } = await move();
    const add = (line: string) => honest.addRecord({ ...at(line), email: earlier.email });
    const [ticked, unticked, elsewhere] = [
      await add("1  SAMPLE street"),
      await add("1 Sample Street"),
      await add("2 Sample Street"),
    ];
    const offered = await account.otherMetersOfNotice({ token: notice });
    expect(offered.map(({ mpxn }) => mpxn).sort()).toEqual([ticked.mpxn, unticked.mpxn].sort());
    const also = (await metersOf(earlier)).flatMap(({ mpxn, key }) => (mpxn === unticked.mpxn ? [] : key));
    await account.answerNoticePage({ token: notice }, { answer: "moved-out", also });
    const standings = [];
    for (const record of [earlier, ticked, unticked, elsewhere]) standings.push((await read(honest, record)).standing);
    expect(standings).toEqual(["ended", "ended", "current", "current"]);
  });
});

describe("a named newcomer", () => {
  const invitationsTo = async (record) =>
    (await mailed(record, /share the home/)).map((text) => /invitation=(\w+)/.exec(text)[1]);

  test("names the namer back from their mail, and never sees their whole address", async () => {
    const { earlier, later, ak, notice } = await move();
    await answer(notice, "housemate", later.email);
    const [token] = await invitationsTo(later);
    expect(await occupancy.viewInvitation(token)).toMatchObject({ state: "open", namer: expect.stringContaining("*") });
    for (const said of ["yes", "no"] as const) await operations.answerInvitation(token, said);
    expect([(await occupancy.viewInvitation(token)).state, await pauseOf(earlier, ak)]).toEqual(["yes", [null, null]]);
    const download = await account.download(await byCode(later.email));
    const masked = [expect.stringContaining("*")];
    expect(download.meters).toMatchObject([{ "named-by": masked, "housemates-named": masked }]);
    expect(JSON.stringify(download)).not.toContain(earlier.email);
    expect([await invitationsTo(later), await invitationsTo(earlier)]).toEqual([[token], []]);
  });

  test("can say no, or nothing, which changes nothing; and a stranger who is named is not mailed", async () => {
    const [no, silent, stranger] = [await move(), await move(), { email: newEmail() }];
    for (const { notice, later } of [no, silent]) await answer(notice, "housemate", later.email);
    const [[refused], [ignored]] = [await invitationsTo(no.later), await invitationsTo(silent.later)];
    await operations.answerInvitation(refused, "no");
    const [{ key, household }] = await metersOf(no.later);
    await account.reportHousemate(await byCode(no.later.email), key, stranger.email);
    expect([household.namedBy, await mailed(stranger, /./)]).toEqual([[], []]);
    await operations.answerInvitation(refused, "yes");
    await wait(14 * DAY);
    await operations.answerInvitation(ignored, "yes");
    for (const { earlier, ak } of [no, silent])
      expect(await pauseOf(earlier, ak)).toEqual(["displaced", "occupant-left"]);
  });
});

describe("the account", () => {
  test("puts a home where they have confirmed first, and leaves out void records", async () => {
    const home = await honest.addRecord();
    await confirm(honest, home);
    const add = () => rival.addRecord({ email: home.email, moveIn: "2025-01-01" });
    const [claimed, voided] = [await add(), await add()];
    await voiding(voided);
    expect((await metersOf(home)).map(({ mpxn }) => mpxn)).toEqual([home.mpxn, claimed.mpxn]);
  });

  test("says that access had already ended, and that a passkey's request was answered by email", async () => {
    const home = await honest.addRecord();
    const { ak } = await agreed(honest, home);
    await world.enrol(honest, home);
    await honest.ok("DELETE", `/v1/access-records/${ak}`);
    const page = world.visit((await honest.start(home, "passkey-assert", { "email-fallback": true })).url);
    await page.press("send-code");
    await page.press("check-code", (await world.mailTo(home.email, /Your code/)).code);
    const session = await byCode(home.email);
    expect(await account.withdraw(session, ak)).toMatchObject({ hadEnded: true });
    expect((await account.overview(session)).requests.items[0]).toMatchObject({
      method: "passkey-assert",
      way: "magic-link",
    });
  });
});

describe("a company's access record", () => {
  test("made from a plain token-ref has its terms mailed, and a newcomer is told until when they wait", async () => {
    const { later, arrival } = await move();
    await registered(rival, terms({ token: await world.confirmed(rival, later), purpose: "A sample purpose" }));
    const until = `has until ${formatDate("en", new Date(arrival.status["settles-by"]), true)}`;
    expect(await mailed(later, /You agreed/)).toEqual([expect.stringContaining(until)]);
    expect(await mailed(later, /recorded your consent/)).toEqual([expect.stringMatching(`${until}.*A sample purpose`)]);
  });

  test("on another basis is mailed to whoever withdrew from that company, whomever its record names", async () => {
    const home = await honest.addRecord();
    const other = await rival.addRecord({ mpxn: home.mpxn });
    const register = () => registered(rival, terms({ ir: other.ir, basis: "uk-contract", purpose: "For another" }));
    const { ak } = await agreed(rival, home, { "expected-email": home.email });
    await register();
    expect(await mailed(home, /without consent/)).toEqual([]);
    await account.withdraw(await byCode(home.email), ak);
    await register();
    const mails = await mailed(home, /without consent/);
    expect([mails, mails[0].includes("For another")]).toEqual([[expect.stringContaining("Contract")], false]);
  });
});

test("a newcomer is told of a wait or an objection at any of a request's meters, on the page and by mail", async () => {
  const earlier = await honest.addRecord();
  await confirm(honest, earlier);
  async function arriving() {
    const record = await rival.addRecord();
    await rival.addRecord({ mpxn: earlier.mpxn, email: record.email, moveIn: "2024-01-01" });
    const asked = { "access-record": terms(), "also-mpxns": [earlier.mpxn] };
    const { url, tokenRef } = await rival.start(record, "magic-link", asked);
    const page = world.visit(url);
    await page.confirm();
    const [said, ...more] = arrivalWords("en", (await page.view(true)).arrival);
    expect(more).toEqual([]);
    expect(said).toContain(`at the electricity meter ending ${earlier.mpxn.slice(-4)},`);
    expect((await mailed(record, /./)).join()).toContain(said);
    return { said, settlesBy: (await rival.status(tokenRef))["settles-by"] };
  }
  const first = await arriving();
  expect(first.said).toContain(formatDate("en", new Date(first.settlesBy), true));
  await answer((await noticesTo(earlier.email))[0], "nobody-else");
  expect(await arriving()).toEqual({ said: expect.stringContaining("has not accepted"), settlesBy: null });
});
