import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parse } from "csv-parse/sync";
import { afterAll, expect, onTestFinished, test, vi } from "vitest";
import { run as runImport } from "../../cli/import/index.ts";
import { ConsentId } from "../../client/index.ts";
import { DAY } from "../../src/platform/clock.ts";
import { sql } from "../../src/platform/database.ts";
import { stateAt, statuses } from "../../src/reidentification/states.ts";
import { isOpenSql, isOverdueSql } from "../../src/reidentification/states-sql.ts";
import { recordTimeouts } from "../../src/reidentification/timeouts.ts";
import { newEmail, newMeter } from "../support/api.ts";
import { startReceiver } from "../support/receiver.ts";
import { link, START, startTools } from "../support/starts.ts";
import { ORIGIN, openWorld } from "../support/world.ts";

const refuseGone = ({ address }, _session, done) =>
  done(address.startsWith("gone") ? Object.assign(new Error("5.1.1 No such user"), { responseCode: 550 }) : undefined);
const world = await openWorld({}, { smtp: { onRcptTo: refuseGone } });
const { termsUntil, parties } = startTools(world);
const folder = mkdtempSync(join(tmpdir(), "consent-id-campaign-"));
afterAll(() => rmSync(folder, { recursive: true }));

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
    expect(await world.service.campaigns.listCampaigns(asker.duid)).toMatchObject([{ campaign: label, ...counts }]);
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
  const imported = parse(report.mock.calls.map(([text]) => text).join(""), { from_line: 2 });
  report.mockRestore();

  const client = new ConsentId(credentials);
  for (const [, , ir, , , customer] of imported) {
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
  const ir = imported.find((cells) => cells[5] === "voided")?.[2];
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
