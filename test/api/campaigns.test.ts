// The Data User's half of a request: its new fields, lists, counts, events and waiting, then docs/campaigns.md.
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { decodeJwt } from "jose";
import { afterAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { run as runImport } from "../../cli/import/index.ts";
import { ConsentId } from "../../client/index.ts";
import { once as onceFor } from "../../src/api/idempotency.ts";
import { sql } from "../../src/platform/database.ts";
import { sha256 } from "../../src/platform/ids.ts";
import { stateAt, statuses } from "../../src/reidentification/states.ts";
import { isOpenSql, isOverdueSql } from "../../src/reidentification/states-sql.ts";
import { recordTimeouts } from "../../src/reidentification/timeouts.ts";
import { createListener } from "../../src/server/listener.ts";
import { Turns } from "../../src/server/turns.ts";
import { accessBody, newEmail, newMeter } from "../support/api.ts";
import { startReceiver } from "../support/receiver.ts";
import { ORIGIN, openWorld } from "../support/world.ts";

const START = "/v1/identity-records/reidentify";
const DAY = 86_400;
const refuseGone = ({ address }, _session, done) =>
  done(address.startsWith("gone") ? Object.assign(new Error("5.1.1 No such user"), { responseCode: 550 }) : undefined);
const world = await openWorld({}, { smtp: { onRcptTo: refuseGone } });
const folder = mkdtempSync(join(tmpdir(), "consent-id-campaign-"));
afterAll(() => rmSync(folder, { recursive: true }));

const link = (mpxn: string, more = {}) => ({ mpxn, method: "magic-link", ...more });
const rowOf = (tokenRef: string) => world.ctx().db.models.reidentification.findUniqueOrThrow({ where: { tokenRef } });
const termsUntil = (days: number) =>
  accessBody({ expiry: new Date(world.now().getTime() + days * DAY * 1000).toISOString() });

async function parties() {
  const [owner, asker] = [await world.addDataUser(), await world.addDataUser()];
  return { owner, asker, record: await owner.addRecord() };
}

/** The text of each hand-written statement sent meanwhile outside a transaction. */
async function statementsOf(work: () => Promise<unknown>): Promise<string[]> {
  const query = vi.spyOn(world.ctx().db, "rows");
  await work();
  const texts = query.mock.calls.map(([given]) => given.text);
  query.mockRestore();
  return texts;
}

test("TypeScript and SQL agree on when a request has timed out", async () => {
  const now = world.now();
  for (const status of statuses) {
    for (const expiresAt of [-1, 0, 1].map((ms) => new Date(now.getTime() + ms))) {
      const state = stateAt(now, { status, reason: null, expiresAt });
      expect(
        await world.ctx().db.rows(sql`
          SELECT ${isOpenSql(now)} AS open, ${isOverdueSql(now)} AS overdue
          FROM (SELECT ${status}::text AS status, ${expiresAt}::timestamptz AS expires_at) r`),
      ).toEqual([{ open: state.status === "pending", overdue: state.reason === "timed-out" }]);
    }
  }
});

describe("a start", () => {
  test("with expected-email goes to that person alone; anyone else is an unknown meter, and is audited", async () => {
    const { owner, asker, record } = await parties();
    const partner = await owner.addRecord({ mpxn: record.mpxn });
    await asker.start(record, "magic-link", { "expected-email": record.email.toUpperCase() });
    expect(world.inbox.messages.filter(({ to }) => to === partner.email)).toEqual([]);

    const [known, unknown] = [(await owner.addRecord({ mpxn: "7300011" })).mpxn, "7300012"];
    const stranger = newEmail();
    const wrong = await asker.call("POST", START, link(known, { "expected-email": stranger }), {
      "Idempotency-Key": "k",
    });
    expect(wrong.outcome).toBe("404 NOT001");
    expect(wrong.body.errors).toEqual((await asker.call("POST", START, link(unknown))).body.errors);
    const trail = await world.admin("GET", `/v1/admin/audit-events?subject=${asker.duid}`);
    expect(trail.body["audit-events"].at(-1)).toMatchObject({
      actor: asker.duid,
      action: "expected-email.not-current",
    });
    expect(trail.text).not.toContain(stranger);
  });

  test("with terms or expected-email is not where release 0.1.0 looks for a link, and still confirms", async () => {
    const { asker, record } = await parties();
    const seen: boolean[] = [];
    for (const more of [{}, { "access-record": termsUntil(30) }, { "expected-email": record.email }]) {
      const { url, tokenRef } = await asker.start(record, "magic-link", more);
      seen.push((await rowOf(tokenRef)).secretHash === sha256(url.split("=")[1]));
      await world.visit(url).confirm();
      expect((await asker.status(tokenRef)).status).toBe("confirmed");
    }
    expect(seen).toEqual([true, false, false]);
  });

  test("with terms gives keys, a subject and an occupancy, and stores terms and receipt encrypted", async () => {
    const { asker, record } = await parties();
    const { url, tokenRef } = await asker.start(record, "magic-link", { "access-record": termsUntil(30) });
    expect(await asker.status(tokenRef)).toMatchObject({ subject: null, occupancy: null, "access-keys": [] });
    await world.visit(url).confirm();
    const status = await asker.status(tokenRef);
    expect(status).toMatchObject({
      subject: expect.stringMatching(/^sub_/),
      occupancy: "claimed",
      "access-keys": [{ mpxn: record.mpxn, ak: status["spent-on"] }],
    });
    expect(decodeJwt(status.receipt)).toMatchObject({ subject: status.subject, agreed: { language: "en" } });
    const stored = JSON.stringify(await rowOf(tokenRef));
    for (const text of ["cheaper tariff", status.receipt.split(".")[1]]) expect(stored).not.toContain(text);
  });

  test("may last a week only in a campaign", async () => {
    const { asker, record } = await parties();
    const fieldsOf = async (more) => (await asker.call("POST", START, link(record.mpxn, more))).fields;
    expect(await fieldsOf({ "expires-in": DAY + 1 })).toEqual(["expires-in"]);
    expect(await fieldsOf({ "expires-in": 7 * DAY + 1, campaign: "c" })).toEqual(["expires-in"]);
    for (const campaign of ["", "..", "a\nb", "x".repeat(101)])
      expect(await fieldsOf({ campaign })).toEqual(["campaign"]);
    expect(await fieldsOf({ "expires-in": 7 * DAY, campaign: "x".repeat(100) })).toEqual([]);
  });
});

describe("a start with an Idempotency-Key", () => {
  const keyed = (asker, key: string, body) => asker.call("POST", START, body, { "Idempotency-Key": key });
  const countAt = (mpxn: string) => world.ctx().db.models.reidentification.count({ where: { mpxn } });

  test("needs no transaction: the statement that stores the request stores the key", async () => {
    const { asker, record } = await parties();
    const statements = await statementsOf(() => keyed(asker, "k", link(record.mpxn)));
    expect(statements.filter((text) => text.includes("INTO idempotent_replies"))).toEqual([
      expect.stringContaining("INSERT INTO reidentifications"),
    ]);
  });

  test("has one effect however many race, and costs the mail budget one", async () => {
    const { asker, record } = await parties();
    const replies = await Promise.all(Array.from({ length: 8 }, () => keyed(asker, "k", link(record.mpxn))));
    expect(new Set(replies.map(({ status, text }) => `${status} ${text}`)).size).toBe(1);
    expect(replies.filter(({ headers }) => !headers.has("idempotent-replayed"))).toMatchObject([{ status: 200 }]);
    expect(await countAt(record.mpxn)).toBe(1);
    const outcomes: number[] = [];
    for (const key of "abcde") outcomes.push((await keyed(asker, key, link(record.mpxn))).status);
    expect(outcomes).toEqual([200, 200, 200, 200, 429]);
    expect((await keyed(asker, "d", link(record.mpxn))).status).toBe(200);
    // The refused start kept nothing under its key.
    expect((await keyed(asker, "e", link(record.mpxn, { method: "passkey-register" }))).status).toBe(200);
  });

  test("is repeated after the record has gone, refuses another body or path, and is free after a day", async () => {
    const { owner, asker, record } = await parties();
    const other = await owner.addRecord();
    const first = await keyed(asker, "k", link(record.mpxn));
    await owner.ok("DELETE", `/v1/identity-records/${record.ir}`);
    expect((await keyed(asker, "k", link(record.mpxn))).text).toBe(first.text);
    for (const mpxn of [other.mpxn, newMeter()])
      expect((await keyed(asker, "k", link(mpxn))).outcome).toBe("422 VAL004");
    const elsewhere = await asker.call("POST", "/v1/access-records", accessBody({ ir: "x" }), {
      "Idempotency-Key": "k",
    });
    expect([elsewhere.outcome, await countAt(other.mpxn)]).toEqual(["422 VAL004", 0]);
    world.advance(DAY);
    const later = await keyed(await world.signIn(asker.duid, asker.secret), "k", link(other.mpxn));
    expect([later.status, await countAt(other.mpxn)]).toEqual([200, 1]);
  });
});

test("work in many transactions is done once for its key, and a repeat meanwhile is 409", async () => {
  const run = (work) => onceFor["many-transactions"](world.ctx(), { id: "many", fingerprint: "f" }, work);
  const reply = { status: 201, headers: {}, body: "{}" };
  await expect(run(() => Promise.reject(new Error("Failed")))).rejects.toThrow("Failed");
  const repeat = vi.fn();
  await run(async () => {
    await expect(run(repeat)).rejects.toMatchObject({ code: "CON001" });
    return reply;
  });
  expect(await run(repeat)).toEqual({ ...reply, headers: { "Idempotent-Replayed": "true" } });
  expect(repeat).not.toHaveBeenCalled();
});

test("confirming supersedes only that company's requests of that campaign, meter and person", async () => {
  const { owner, asker, record } = await parties();
  const partner = await owner.addRecord({ mpxn: record.mpxn });
  const elsewhere = await owner.addRecord({ email: record.email });
  const start = async (who, to, campaign?: string) => ({
    who,
    ...(await who.start(to, "magic-link", { campaign, "expected-email": to.email })),
  });
  const all = [
    await start(asker, record, "spring"),
    await start(asker, record, "spring"),
    await start(asker, record, "autumn"),
    await start(asker, record),
    await start(asker, partner, "spring"),
    await start(asker, elsewhere, "spring"),
    await start(owner, record, "spring"),
  ];
  await world.visit(all[1].url).confirm();
  const ends = await Promise.all(all.map(({ who, tokenRef }) => who.status(tokenRef)));
  expect(ends.map(({ status, reason }) => reason ?? status)).toEqual([
    "superseded",
    "confirmed",
    ...Array(5).fill("pending"),
  ]);
});

test("the list and the counts agree with each status, under every filter, before and after the chore", async () => {
  const { owner, asker, record } = await parties();
  const [other, label] = [await owner.addRecord(), "Gwanwyn 50%/é"];
  const made: string[] = [];
  await owner.start(record, "passkey-register", { campaign: label });
  for (const [to, campaign] of [
    [record, label],
    [other, undefined],
  ]) {
    const start = async (more = {}) => {
      const started = await asker.start(to, "magic-link", { campaign, "expires-in": 3600, ...more });
      made.unshift(started.tokenRef);
      world.advance(1);
      return started;
    };
    await world.visit((await start()).url).confirm();
    await asker.ok("DELETE", `${START}/${(await start()).tokenRef}`);
    await start({ "expires-in": 60 });
    await start();
  }
  world.advance(60);
  for (const _ of ["before", "after"]) {
    const truth = await Promise.all(made.map(asker.status));
    const from = truth[2]["created-at"];
    const filters = [
      {},
      ...statuses.map((status) => ({ status })),
      ...["timed-out", "cancelled", "refused"].map((reason) => ({ reason })),
      { status: "pending", reason: "timed-out" },
    ].flatMap((filter) => [filter, { ...filter, campaign: label }, { ...filter, mpxn: other.mpxn }]);
    for (const filter of [...filters, { "created-from": from }]) {
      const listed: unknown[] = [];
      for (let cursor = ""; cursor !== null; ) {
        const page = await asker.ok("GET", `${START}?${new URLSearchParams({ ...filter, limit: "3", cursor })}`);
        listed.push(...page.reidentifications.map((each) => each["token-ref"]));
        expect(page.reidentifications.filter((each) => "receipt" in each)).toEqual([]);
        cursor = page["next-cursor"];
      }
      const matches = (status) =>
        Object.entries(filter).every(([key, value]) =>
          key === "created-from" ? status["created-at"] >= value : status[key] === value,
        );
      expect(listed, JSON.stringify(filter)).toEqual(truth.filter(matches).map((each) => each["token-ref"]));
    }
    const counts = { started: 4, pending: 1, confirmed: 1, expired: 2, reasons: { cancelled: 1, "timed-out": 1 } };
    expect((await asker.ok("GET", `/v1/campaigns/${encodeURIComponent(label)}`)).campaign).toEqual(counts);
    expect(await world.run("listCampaigns", asker.duid)).toMatchObject([{ campaign: label, ...counts }]);
    await recordTimeouts(world.ctx());
  }
  expect((await asker.ok("GET", "/v1/campaigns/unused")).campaign.started).toBe(0);
  expect((await asker.call("GET", `${START}?status=done&created-from=today`)).fields).toEqual([
    "status",
    "created-from",
  ]);
});

test("every ending but declined sends reidentification.expired, once", async () => {
  const { owner, asker, record } = await parties();
  const receiver = await startReceiver();
  onTestFinished(receiver.stop);
  const types = ["reidentification.expired", "reidentification.declined"];
  await asker.ok("POST", "/v1/webhooks", { "callback-url": receiver.url, "event-types": types });
  const start = async (state: string, more = {}, to?) =>
    asker.start(to ?? (await owner.addRecord()), "magic-link", { state, ...more });

  await start("timed-out", { "expires-in": 60 });
  await asker.ok("DELETE", `${START}/${(await start("cancelled")).tokenRef}`);
  await world.visit((await start("declined")).url).press("leave");
  await world.visit((await start("refused", { "access-record": termsUntil(30) })).url).press("refuse");
  await start("superseded", { campaign: "c" }, record);
  await world.visit((await start("confirmed", { campaign: "c" }, record)).url).confirm();
  await start("record-ended", {}, record);
  await owner.ok("DELETE", `/v1/identity-records/${record.ir}`);
  const guessed = await start("too-many-attempts", { "number-matching": true });
  for (const wrong of ["01", "02"]) await world.visit(guessed.url).confirm(wrong);
  const gone = await owner.addRecord({ email: `gone.${newEmail()}` });
  await asker.ok("POST", START, link(gone.mpxn, { state: "undeliverable" }));
  await expect.poll(() => receiver.events().length).toBe(7);
  world.advance(60);
  await Promise.all([1, 2, 3].map(() => recordTimeouts(world.ctx())));

  await expect.poll(() => world.ctx().db.models.job.count({ where: { kind: "webhook" } })).toBe(0);
  const told = receiver.events().map(({ "event-type": type, payload }) => [payload.state, type, payload.reason]);
  const expired = [
    "cancelled",
    "record-ended",
    "refused",
    "superseded",
    "timed-out",
    "too-many-attempts",
    "undeliverable",
  ];
  expect(told.sort()).toEqual(
    [...expired.map((reason) => [reason, types[0], reason]), ["declined", types[1], undefined]].sort(),
  );
  for (const event of receiver.events()) world.conforms.event(event);
});

describe("?wait=", () => {
  /** Resolves once it is being held. */
  async function hold(asker, tokenRef: string, signal = new AbortController().signal) {
    const { promise: held, resolve: stopCounting } = withResolvers();
    const status = world.run("waitForStatus", { duid: asker.duid, tokenRef }, 25, { signal, stopCounting });
    await held;
    return { status };
  }
  function withResolvers() {
    let resolve = () => {};
    const promise = new Promise<void>((done) => {
      resolve = done;
    });
    return { promise, resolve };
  }

  test("answers when the customer does, and pending when its time is up", async () => {
    const { owner, asker, record } = await parties();
    const { url, tokenRef } = await asker.start(record, "magic-link");
    const began = performance.now();
    expect((await asker.ok("GET", `${START}/${tokenRef}?wait=1`)).status).toBe("pending");
    expect(performance.now() - began).toBeGreaterThan(990);
    expect((await owner.call("GET", `${START}/${tokenRef}?wait=25`)).outcome).toBe("403 AUTH003");
    for (const wait of ["-1", "1.5", "soon", "26"])
      expect((await asker.call("GET", `${START}/${tokenRef}?wait=${wait}`)).fields).toEqual(["wait"]);
    const { status } = await hold(asker, tokenRef);
    await world.visit(url).confirm();
    expect(await status).toMatchObject({ status: "confirmed", receipt: expect.any(String) });
  });

  test("one shared poll finds what another instance ended, and what timed out", { timeout: 20_000 }, async () => {
    const { asker, record } = await parties();
    const tokenRefs: string[] = [];
    while (tokenRefs.length < 30) tokenRefs.push((await asker.start(record, "passkey-register")).tokenRef);
    const held = await Promise.all(tokenRefs.map((tokenRef) => hold(asker, tokenRef)));
    const statements = await statementsOf(async () => {
      await world.ctx().db.models.reidentification.updateMany({
        where: { tokenRef: { in: tokenRefs.slice(1) } },
        data: { status: "expired", reason: "cancelled" },
      });
      for (const { status } of held.slice(1)) expect((await status).reason).toBe("cancelled");
    });
    expect(statements.filter((text) => text.includes("string_to_array")).length).toBeOneOf([1, 2, 3]);
    world.advance(300);
    expect((await held[0].status).reason).toBe("timed-out");
  });

  test("the server holds it without Next, uncounted, and answers as the route does", { timeout: 20_000 }, async () => {
    const { owner, asker, record } = await parties();
    const { tokenRef } = await owner.start(record, "passkey-register", { own: true });
    const stopping = new AbortController();
    const ctx = { ...world.ctx(), settings: { ...world.ctx().settings, maxRequestsInFlight: 4 } };
    const server = createServer(
      createListener(ctx, { entrypointFor: () => undefined }, new Turns(), stopping.signal, false),
    );
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void server.close().closeAllConnections());
    const get = async (token: string, path: string) => {
      const headers = { Authorization: `Bearer ${token}` };
      const reply = await fetch(`http://127.0.0.1:${server.address().port}${path}?wait=25`, { headers });
      return { status: reply.status, body: await reply.json() };
    };
    const paths = [`${START}/${tokenRef}`, `/v1/identity-records/${record.ir}/re-identify/${tokenRef}`];
    const asRoute = async (token: string, path: string) => {
      const { status, body } = await world.as(token)("GET", path);
      return { status, body: { ...body, response: expect.objectContaining({ resource: path }) } };
    };

    const held: Promise<unknown>[] = [];
    for (const path of [...paths, ...paths]) {
      const statements = vi.spyOn(ctx.db, "rows");
      held.push(get(owner.token, path));
      await expect.poll(() => statements.mock.calls.some(([{ text }]) => text.includes("string_to_array"))).toBe(true);
      statements.mockRestore();
    }
    for (const [token, path] of [
      [asker.token, paths[0]],
      ["", paths[0]],
      [asker.token, paths[1]],
      [owner.token, `${START}/mlr_0`],
    ])
      expect(await get(token, path)).toEqual(await asRoute(token, path));
    stopping.abort();
    expect(await Promise.all(held)).toEqual(
      await Promise.all([...paths, ...paths].map((path) => asRoute(owner.token, path))),
    );
  });

  test("ends when the caller hangs up", { timeout: 20_000 }, async () => {
    const { asker, record } = await parties();
    const caller = new AbortController();
    const { status } = await hold(asker, (await asker.start(record, "passkey-register")).tokenRef, caller.signal);
    caller.abort();
    expect((await status).status).toBe("pending");
  });
});

test("the guide's campaign, over an imported CRM file, ends with counts that match what its customers did", async () => {
  const blocks = [...readFileSync("docs/campaigns.md", "utf8").matchAll(/```ts\n(.*?)```/gs)].map(([, code]) => code);
  const source = blocks.join("\n").replace('"consent-id-client"', JSON.stringify(resolve("client/index.ts")));
  writeFileSync(join(folder, "guide.ts"), source);
  const guide = await import(join(folder, "guide.ts"));

  const fates = "agrees agrees-to-reminder agrees-late refuses declines silent gone moved voided not-due".split(" ");
  const emails = new Map(fates.map((id) => [id, `${id}.${newEmail()}`]));
  const meters = new Map(fates.map((id) => [id, newMeter()]));
  const rows = fates.map(
    (id) => `${id},${emails.get(id)},${meters.get(id)},${id === "agrees" ? "7300021" : ""},25/06/2021`,
  );
  writeFileSync(join(folder, "crm.csv"), ["Customer ID,Email Address,MPAN,MPRN,Move In", ...rows].join("\r\n"));

  const { owner: rival, asker } = await parties();
  const credentials = { url: ORIGIN, duid: asker.duid, secret: asker.secret };
  for (const [name, value] of Object.entries(credentials)) vi.stubEnv(`CONSENT_ID_${name.toUpperCase()}`, value);
  vi.stubGlobal("fetch", (url: string, init: RequestInit) => world.send(url.slice(ORIGIN.length), init));
  const report = vi.spyOn(process.stdout, "write").mockReturnValue(true);
  vi.spyOn(console, "error").mockReturnValue();
  onTestFinished(() => void vi.unstubAllEnvs().unstubAllGlobals().restoreAllMocks());
  expect(await runImport([join(folder, "crm.csv")])).toBe(0);
  const imported = report.mock.calls
    .map(([text]) => text)
    .join("")
    .trim()
    .split("\n")
    .slice(1);
  report.mockRestore();

  const client = new ConsentId(credentials);
  for (const [, , ir, , , customer] of imported.map((line) => line.split(","))) {
    const lastYears = termsUntil(customer === "not-due" ? 200 : 25);
    lastYears["record-metadata"]["identity-record-ref"] = ir;
    lastYears["access-event"]["controller-reference"] = customer;
    await client.createAccessRecord(lastYears);
  }
  await rival.addRecord({ mpxn: meters.get("moved"), moveIn: "2024-01-01" });

  const inAMonth = new Date(world.now().getTime() + 30 * DAY * 1000).toISOString();
  const campaign = { label: "Renewals 2027", terms: termsUntil(365), emailOf: async (id: string) => emails.get(id) };
  const mailOf = async (id: string) => world.visit((await world.mailTo(emails.get(id), /ref/)).link);
  const due = await guide.whoIsDue(client, inAMonth);
  // The later runs follow a crash, and the last has built its terms anew.
  for (const terms of [campaign.terms, campaign.terms, termsUntil(366)])
    expect([...(await guide.ask(client, { ...campaign, terms }, "first", due)).keys()]).toEqual(["moved"]);
  await mailOf("voided");
  const ir = imported.map((line) => line.split(",")).find((cells) => cells[5] === "voided")?.[2];
  const { vid } = (await world.admin("POST", "/v1/admin/voids", { ir, reason: "A mistake" })).body;
  await world.admin("DELETE", `/v1/admin/voids/${vid}`);
  await (await mailOf("agrees")).confirm();
  await (await mailOf("refuses")).press("refuse");
  await (await mailOf("declines")).press("leave");
  const [, firstOfTwo] = [await mailOf("agrees-to-reminder"), await mailOf("agrees-late"), await mailOf("silent")];
  await expect.poll(async () => (await guide.outcomes(client, campaign.label)).get("gone")).toBe("undeliverable");

  world.advance(4 * DAY);
  await guide.remind(client, campaign, due);
  await (await mailOf("agrees-to-reminder")).confirm();
  await firstOfTwo.confirm();
  world.advance(7 * DAY);

  expect((await client.getCampaign(campaign.label)).campaign).toEqual({
    started: 12,
    pending: 0,
    confirmed: 3,
    expired: 9,
    reasons: { superseded: 2, refused: 1, declined: 1, undeliverable: 1, "record-ended": 1, "timed-out": 3 },
  });
  expect((await guide.whoNeverAnswered(client, campaign.label)).sort()).toEqual(["silent", "voided"]);
  const stillDue = (await guide.whoIsDue(client, inAMonth)).map(({ customer }) => customer);
  expect(stillDue.sort()).toEqual(["declines", "gone", "moved", "refuses", "silent", "voided"]);
  expect((await client.listAccessRecords()).total).toBe(imported.length);
});
