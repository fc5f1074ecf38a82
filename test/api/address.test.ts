import { describe, expect, test } from "vitest";
import { maskEmail } from "../../src/platform/addresses.ts";
import { runChores } from "../../src/server/housekeeping.ts";
import { newBrowser } from "../support/account.ts";
import { newEmail } from "../support/api.ts";
import { pathOf, read } from "../support/household.ts";
import { unlimited, whoseTools } from "../support/whose.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld(unlimited);
const tools = await whoseTools(world);
const { owner, asker, account, byCode, byPasskey, confirm, overview, person, agree, aksOf } = tools;

const tokenOf = ({ link }) => new URL(link).searchParams.get("token") as string;
const emailOf = async (session) => (await account.overview(session))?.email;

async function ask(session, to = newEmail()) {
  expect((await account.sendAddressCode(session, { email: to }, "en")).problem).toBeUndefined();
  const { code } = await world.mailTo(to, /use this address/);
  expect(await account.confirmNewAddress(session, { typed: code }, "en")).toEqual({});
  return to;
}

async function days(count: number) {
  await tools.drained();
  await tools.days(count);
  await runChores(world.ctx());
}

async function move(from: string, to = newEmail()) {
  await ask(await byCode(from), to);
  await days(3.01);
  return to;
}

const startByLink = (record, more = {}) => tools.start(record, { method: "magic-link", ...more });
const shutOut = async (record) =>
  owner.ok("DELETE", `${pathOf(record)}/credentials/${(await read(owner, record)).credentials[0]["credential-id"]}`);

describe("a change of address", () => {
  test("waits 3 days, and then they keep everything while mail follows them", async () => {
    const record = await owner.addRecord();
    const passkey = await world.enrol(owner, record);
    const [ak, { subject }] = [await agree(asker, record), await confirm(asker, record)];
    const to = await ask(await byPasskey(passkey));
    expect((await world.mailTo(record.email, /about to change/)).text).not.toContain(to);
    await days(2.995);
    const session = await byPasskey(passkey);
    expect(await emailOf(session)).toBe(record.email);
    const [link, browser] = [await asker.start(record), newBrowser()];
    await account.sendSignInCode(browser, { email: record.email }, "en");
    const signIn = await world.mailTo(record.email, /sign in/);

    await days(0.006);
    expect(await emailOf(session)).toBeUndefined();
    expect(await asker.status(link.tokenRef)).toMatchObject({ status: "expired", reason: "record-ended" });
    expect(await account.signInByCode(browser, signIn.code)).toEqual({ problem: "code-expired" });
    expect(await account.signInByLink(browser, tokenOf(signIn))).toEqual({ problem: "link-expired" });
    expect(await byCode(record.email)).toBeUndefined();

    const moved = await byCode(to);
    expect(await aksOf(moved)).toEqual([ak]);
    expect(await account.download(moved)).toMatchObject({ "former-addresses": [{ email: record.email }] });
    expect((await tools.assert(asker, record, passkey)).subject).toBe(subject);
    for (const more of [{}, { "expected-email": record.email }, { "expected-email": to }]) {
      const { text } = await startByLink(record, more);
      expect(text).toContain(maskEmail(to));
      await world.visit((await world.mailTo(to, /confirm/)).link).confirm();
      expect((await asker.status(/mlr_\w+/.exec(text)?.[0])).subject).toBe(subject);
    }
  });

  test("tells no company the new address, and frees the old one for a new person", async () => {
    const record = await owner.addRecord();
    const ak = await agree(asker, record);
    const to = await move(record.email);
    await tools.patch(record, { email: record.email, "customer-reference": "sample" });
    await tools.patch(record, { "customer-reference": "another" });
    const row = { "pii-principal": { mpxn: record.mpxn }, "customer-reference": "another", email: record.email };
    expect((await owner.call("POST", "/v1/identity-records/sync", { "identity-records": [row] })).text).toContain(
      '"result":"unchanged"',
    );
    const found = async (email) => (await owner.call("GET", `/v1/identity-records?email=${email}`)).text;
    expect(await found(to)).not.toContain(record.ir);
    expect(await found(record.email)).toContain(record.ir);
    expect((await startByLink(record)).text).toContain(maskEmail(to));

    await owner.addRecord({ email: record.email });
    expect(await tools.allSeenBy(await byCode(record.email))).not.toContain(record.mpxn);
    const third = await move(to);
    await startByLink(record);
    await world.mailTo(third, /confirm/);
    expect(await aksOf(await byCode(third))).toEqual([ak]);

    const next = newEmail();
    await tools.patch(record, { email: next });
    await startByLink(record);
    await world.mailTo(next, /confirm/);
    expect((await world.mailTo(third, /changed the email/)).text).toContain("Change email address");
  });

  test.each(["old", "new", "account"])(
    "can be stopped from the %s side, which signs out whoever asked",
    async (side) => {
      const { email } = await owner.addRecord();
      const asking = await byCode(email);
      const to = await ask(asking);
      expect(await account.sendAddressCode(asking, { email: newEmail() }, "en")).toEqual({ problem: "gone" });
      const token = tokenOf(await world.mailTo(side === "new" ? to : email, /about to/));
      expect(await account.linkedChange(token)).toMatchObject({ state: "waiting", to: maskEmail(to) });
      await (side === "account" ? account.stopOwnChange(await byCode(email)) : account.stopLinkedChange(token));
      expect(await emailOf(asking)).toBeUndefined();
      for (const address of [email, to]) await world.mailTo(address, /was stopped/);
      await days(4);
      expect([await emailOf(await byCode(email)), await person(to)]).toEqual([email, "nobody"]);
    },
  );

  test("needs a good address, and the code that went to it", async () => {
    const { email } = await owner.addRecord();
    const [session, first, second] = [await byCode(email), newEmail(), newEmail()];
    const send = async (to) => (await account.sendAddressCode(session, { email: to }, "en")).problem;
    expect([await send("sample@example"), await send(email.toUpperCase())]).toEqual(["email-format", "same-address"]);
    await send(first);
    await send(second);
    const typed = (await world.mailTo(first)).code;
    expect(await account.confirmNewAddress(session, { typed }, "en")).toEqual({ problem: "wrong-code" });
    expect((await account.addressView(session))?.waiting).toBeUndefined();
  });

  test("joins two people: the notice between them ends, and each company keeps the subject that it saw last", async () => {
    const earlier = await owner.addRecord();
    const [ak, ownersSubject] = [await agree(asker, earlier), (await confirm(owner, earlier)).subject];
    const later = await owner.addRecord({ mpxn: earlier.mpxn, moveIn: "2024-01-01" });
    const { subject } = await confirm(asker, later);
    expect(await tools.noticesTo(earlier.email)).toHaveLength(1);
    await move(earlier.email, later.email);

    expect(await aksOf(await byCode(later.email))).toEqual([ak]);
    expect(await world.ctx().db.models.notice.count({ where: { mpxn: earlier.mpxn } })).toBe(0);
    expect((await confirm(asker, later)).subject).toBe(subject);
    expect((await confirm(owner, later)).subject).toBe(ownersSubject);
    expect((await tools.check(ak, earlier)).reason).toBeNull();
  });

  test("joins two people who both consented and objected: they hear how it ended once, and withdraw once", async () => {
    const first = await owner.addRecord();
    const second = await asker.addRecord({ mpxn: first.mpxn });
    const aks: string[] = [];
    for (const record of [first, second]) aks.push(await agree(asker, record, { "expected-email": record.email }));
    const newcomer = await owner.addRecord({ mpxn: first.mpxn, moveIn: "2024-01-01" });
    await confirm(asker, newcomer);
    for (const { email } of [first, second]) await tools.answer((await tools.noticesTo(email)).at(-1), "nobody-else");
    await move(first.email, second.email);
    await world.admin("POST", "/v1/admin/voids", { ir: newcomer.ir, reason: "A sample reason" });
    await days(0.01);
    await world.mailTo(second.email, /: how/);
    await tools.drained();
    expect(world.inbox.messages.filter(({ to, subject }) => to === second.email && /: how/.test(subject))).toHaveLength(
      1,
    );
    await account.withdraw(await byCode(second.email), aks[0]);
    expect(await Promise.all(aks.map(tools.stateOf))).toEqual(["REVOKED", "REVOKED"]);
  });

  test("costs no readings when the company then writes the new address on its record", async () => {
    const record = await owner.addRecord();
    await agree(asker, record);
    const next = { ...record, email: newEmail() };
    await tools.patch(record, { email: next.email });
    const ak = await agree(asker, next);
    const dataFrom = async () => (await tools.check(ak, record))["data-from"];
    const before = await dataFrom();
    await tools.patch(record, { email: await move(next.email) });
    expect([before, await dataFrom()]).toEqual([expect.stringMatching(/^\d{4}/), before]);
  });

  test("moves an open notice to the new address", async () => {
    const earlier = await owner.addRecord();
    await agree(asker, earlier);
    await confirm(asker, await owner.addRecord({ mpxn: earlier.mpxn, moveIn: "2024-01-01" }));
    const [before] = await tools.noticesTo(earlier.email);
    const [after] = await tools.noticesTo(await move(earlier.email));
    expect(await world.service.occupancy.viewNotice(before)).toBeUndefined();
    expect(await world.service.occupancy.viewNotice(after)).toMatchObject({ state: "open" });
  });

  test("goes with an erasure", async () => {
    const { email } = await owner.addRecord();
    const personId = await person(email);
    await world.admin("POST", "/v1/admin/erasures", { email: await move(email), reason: "A sample request" });
    expect(await world.ctx().db.models.addressChange.count({ where: { personId } })).toBe(0);
  });

  test("ends with the passkey that asked for it, which cannot ask again once shut out", async () => {
    const record = await owner.addRecord();
    const passkey = await world.enrol(owner, record);
    await ask(await byPasskey(passkey));
    await shutOut(record);
    const session = await byPasskey(passkey);
    expect(await account.addressView(session)).toMatchObject({ isShutOut: true, waiting: undefined });
    expect(await account.sendAddressCode(session, { email: newEmail() }, "en")).toEqual({ problem: "gone" });
  });
});

describe("a person with no address", () => {
  test("gets theirs at once, with the same subject", async () => {
    const { record, passkey } = await tools.firstEnrolment(owner, { email: null });
    const { subject } = await tools.assert(asker, record, passkey);
    const ak = await agree(asker, record, { passkey });
    const session = await byPasskey(passkey);
    const to = await ask(session);
    expect(await emailOf(session)).toBe(to);
    expect(await aksOf(await byCode(to))).toEqual([ak]);
    expect((await tools.assert(asker, record, passkey)).subject).toBe(subject);
  });

  test("is not current once they have moved out", async () => {
    const { record, passkey } = await tools.firstEnrolment(owner, { email: null });
    const session = await byCode(await ask(await byPasskey(passkey)));
    await account.reportMoveOut(session, (await overview(session)).meters[0].key);
    expect((await tools.assert(asker, record, passkey)).occupancy).toBe("not-current");
  });

  test("cannot use it to keep a consent at the meter of whoever removes their passkey", async () => {
    const { record, passkey } = await tools.firstEnrolment(owner);
    const ak = await agree(asker, record, { passkey });
    await ask(await byPasskey(passkey));
    const named = await byCode(record.email);
    const { passkeys } = await overview(named);
    expect(passkeys).toMatchObject([{ consentsAtStake: 1 }]);
    await account.remove(named, passkeys[0].credentialId);
    expect(await tools.stateOf(ak)).toBe("REVOKED");
  });

  test.each(["shut out", "removed"])("cannot use it to come back to a record once their passkey is %s", async (how) => {
    const { record, passkey } = await tools.firstEnrolment(owner);
    const elsewhere = await owner.addRecord();
    await ask(await byPasskey(passkey), elsewhere.email);
    await world.enrol(asker, await asker.addRecord({ email: elsewhere.email }));
    const named = await byCode(record.email);
    const { passkeys } = await overview(named);
    expect(passkeys).toMatchObject([{ removal: "remove" }]);
    await (how === "removed" ? account.remove(named, passkeys[0].credentialId) : shutOut(record));
    expect((await tools.start(record)).outcome).toBe("422 VAL003");
  });
});

describe("the sign-in link", () => {
  async function linkTo(email: string, browser = newBrowser()) {
    const { problem } = await account.sendSignInCode(browser, { email }, "en");
    const mail = await world.mailTo(email, /sign in/);
    return { problem, token: tokenOf(mail), code: mail.code };
  }

  test("signs in one browser, once, for 15 minutes", async () => {
    const { email } = await owner.addRecord();
    const [{ token }, late, browser] = [await linkTo(email), await linkTo(email), newBrowser()];
    expect(await account.linkedAddress(token)).toBe(maskEmail(email));
    const { sessionId } = await account.signInByLink(browser, token);
    expect(await emailOf(sessionId)).toBe(email);
    expect(await account.signInByLink(browser, token)).toEqual({ sessionId });
    expect(await account.signInByLink(newBrowser(), token)).toEqual({ problem: "link-expired" });
    await tools.wait(901);
    expect(await account.signInByLink(browser, late.token)).toEqual({ problem: "link-expired" });
  });

  test("works while a stranger's wrong codes have paused codes", async () => {
    const { email } = await owner.addRecord();
    for (const stranger of [newBrowser(), newBrowser()]) {
      const { code } = await linkTo(email, stranger);
      for (let tries = 0; tries < 5; tries += 1)
        await account.signInByCode(stranger, code === "000000" ? "111111" : "000000");
    }
    const { problem, token, code } = await linkTo(email);
    expect([problem, code]).toEqual(["codes-paused", ""]);
    expect(await emailOf((await account.signInByLink(newBrowser(), token)).sessionId)).toBe(email);
  });
});

test("passkeys can be told apart, and a removal is mailed and signalled", async () => {
  const record = await owner.addRecord();
  await world.enrol(owner, record);
  const session = await byPasskey(await world.enrol(owner, record));
  const { passkeys } = await overview(session);
  expect(passkeys).toMatchObject([
    { nth: 1, openedThisSession: false },
    { nth: 2, openedThisSession: true },
  ]);
  const [{ credentialId, webauthnId }] = passkeys;
  expect(await account.rename(session, credentialId, "\u200b")).toEqual({ problem: "name-format" });
  expect((await account.passkeySignals(session, webauthnId)).removed).toBeUndefined();
  await account.remove(session, credentialId);
  await world.mailTo(record.email, /passkey was removed/);
  expect(await account.passkeySignals(session, webauthnId)).toMatchObject({
    removed: webauthnId,
    users: [{ name: maskEmail(record.email) }],
  });
});
