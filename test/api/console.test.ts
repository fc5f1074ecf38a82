import { describe, expect, onTestFinished, test, vi } from "vitest";
import { run as migrateCommand } from "../../cli/migrate.ts";
import { run as staffCommand } from "../../cli/staff.ts";
import { run as voidsCommand } from "../../cli/voids.ts";
import { openPage, previewAction, search, submitAction } from "../../src/console/index.ts";
import { standsOut } from "../../src/console/pages/standing-out.ts";
import { referenceOf } from "../../src/mail/reference.ts";
import { DAY, HOUR, MINUTE, timestamp } from "../../src/platform/clock.ts";
import { sql } from "../../src/platform/database.ts";
import { newSecret } from "../../src/platform/ids.ts";
import { recordTimeouts } from "../../src/reidentification/timeouts.ts";
import { rollUpCounts } from "../../src/staff/counts.ts";
import * as staff from "../../src/staff/index.ts";
import { ADMIN_TOKEN, newEmail, newMeter, RETURN_URL, recordBody } from "../support/api.ts";
import { SoftPasskey } from "../support/authenticator.ts";
import { callRoute } from "../support/in-process.ts";
import { ORIGIN, openWorld } from "../support/world.ts";

const world = await openWorld();
const { ctx, admin } = world;
const inProcess: typeof fetch = (url, init) => callRoute(ctx(), new Request(url, init));

async function invite(role: string, duid?: string, email = newEmail()) {
  const { status, body } = await admin("POST", "/v1/admin/staff", { email, role, duid });
  expect(status).toBe(201);
  const invitation = /\/console\/join\?invitation=(\w+)/.exec((await world.mailTo(email)).text)?.[1] ?? "";
  return { staffId: body["staff-id"], email, invitation };
}

async function accept(invitation: string, passkey = new SoftPasskey(ORIGIN)) {
  const options = await staff.beginJoining(ctx(), invitation);
  return options && staff.join(ctx(), invitation, passkey.create(options));
}

const signIn = async (passkey: SoftPasskey) => staff.signIn(ctx(), passkey.get(await staff.beginSignIn(ctx())));

async function member(role: string, duid?: string) {
  const [invited, passkey] = [await invite(role, duid), new SoftPasskey(ORIGIN)];
  const sessionId = await accept(invited.invitation, passkey);
  const open = (path, params = {}) => openPage(ctx(), sessionId, path, params);
  return {
    ...invited,
    passkey,
    sessionId,
    open,
    data: async (path, params = {}) => (await open(path, params))?.data,
    find: (text: string) => search(ctx(), sessionId, text),
    /** Gives what the next page would say. */
    async act(name: string, target = {}, typed = {}, form = newSecret()) {
      await submitAction(ctx(), sessionId, { name, target, typed, form });
      return (await open("/console"))?.frame.flash;
    },
    async preview(name: string, target = {}, typed = {}) {
      await submitAction(ctx(), sessionId, { name, target, typed });
      return (await previewAction(ctx(), sessionId, name, target))?.data.effects.join(" ");
    },
  };
}

const trail = async (query: string) => (await admin("GET", `/v1/admin/audit-events?${query}`)).body["audit-events"];

describe("staff", () => {
  test("an invitation survives being opened, works once, and lasts 3 days", async () => {
    const [used, late] = [await invite("support"), await invite("support")];
    expect(await staff.findInvited(ctx(), used.invitation)).toMatchObject({ email: used.email });
    const second = await staff.beginJoining(ctx(), used.invitation);
    expect(await staff.join(ctx(), used.invitation, { not: "an answer" })).toBeUndefined();
    expect(await accept(used.invitation)).toBeTruthy();
    expect(await staff.join(ctx(), used.invitation, new SoftPasskey(ORIGIN).create(second))).toBeUndefined();
    world.advance(3 * DAY - MINUTE);
    expect(await staff.findInvited(ctx(), late.invitation)).toBeDefined();
    world.advance(MINUTE);
    expect(await accept(late.invitation)).toBeUndefined();
  });

  test("inviting again replaces the invitation, and cannot change a role", async () => {
    const first = await invite("support");
    const again = await invite("support", undefined, first.email);
    expect(again.staffId).toBe(first.staffId);
    expect(await accept(first.invitation)).toBeUndefined();
    expect(await accept(again.invitation)).toBeTruthy();
    const refusal = async (body) => (await admin("POST", "/v1/admin/staff", { email: newEmail(), ...body })).outcome;
    expect(await refusal({ email: first.email, role: "operator" })).toBe("409 CON001");
    expect(await refusal({ role: "data-user" })).toBe("400 VAL001");
    expect(await refusal({ role: "support", duid: "duid_1" })).toBe("400 VAL001");
    expect(await refusal({ role: "data-user", duid: "duid_1" })).toBe("404 NOT001");
  });

  test("a session ends after 30 idle minutes, or 8 hours however busy", async () => {
    const [idle, busy] = [await member("support"), await member("support")];
    for (let minutes = 29; minutes < 8 * 60; minutes += 29) {
      world.advance(29 * MINUTE);
      expect(await busy.open("/console/search")).toBeDefined();
      expect(await staff.isSignedIn(ctx(), idle.sessionId)).toBe(minutes < 30);
    }
    world.advance(17 * MINUTE);
    expect(await busy.open("/console/search")).toBeUndefined();
  });

  test("removal ends sessions, passkeys and invitations at once", async () => {
    const { staffId, email, passkey, open } = await member("operator");
    const other = await signIn(passkey);
    const { invitation } = await invite("operator", undefined, email);
    const listed = async () => (await admin("GET", "/v1/admin/staff")).body.staff.map((each) => each["staff-id"]);
    expect([await staff.isSignedIn(ctx(), other), await listed()]).toEqual([true, expect.arrayContaining([staffId])]);
    expect((await admin("DELETE", `/v1/admin/staff/${staffId}`)).status).toBe(204);
    expect(await open("/console")).toBeUndefined();
    expect(await staff.isSignedIn(ctx(), other)).toBe(false);
    expect(await signIn(passkey)).toBeUndefined();
    expect(await accept(invitation)).toBeUndefined();
    expect(await listed()).not.toContain(staffId);
    expect((await admin("DELETE", `/v1/admin/staff/${staffId}`)).status).toBe(404);
  });

  test("the command invites, lists and removes, through the client", async () => {
    vi.stubGlobal("fetch", inProcess).stubEnv("CONSENT_ID_URL", ORIGIN).stubEnv("ADMIN_TOKEN", ADMIN_TOKEN);
    const log = vi.spyOn(console, "log").mockImplementation(() => {});
    vi.spyOn(console, "error").mockImplementation(() => {});
    onTestFinished(() => void vi.unstubAllGlobals().unstubAllEnvs().restoreAllMocks());
    const command = (...args: string[]) => staffCommand(args).then(() => JSON.parse(log.mock.lastCall?.[0]));
    const email = newEmail();
    const invited = await command("invite", "--email", email, "--role", "support");
    expect((await command("list")).staff).toContainEqual(expect.objectContaining({ ...invited, email }));
    await expect(command("remove", invited["staff-id"], "--role", "support")).rejects.toThrow("does not take --role");
    expect(await command("remove", invited["staff-id"])).toEqual(invited);
    expect((await command("list")).staff).not.toContainEqual(expect.objectContaining({ email }));
  });

  test("an answer works once, and neither kind of passkey opens the other's door", async () => {
    const { passkey } = await member("support");
    const answer = passkey.get(await staff.beginSignIn(ctx()));
    expect([await staff.signIn(ctx(), answer), await staff.signIn(ctx(), answer)]).toEqual([
      expect.any(String),
      undefined,
    ]);
    const owner = await world.addDataUser();
    const record = await owner.addRecord();
    expect(await signIn(await world.enrol(owner, record))).toBeUndefined();
    const { url, tokenRef } = await owner.start(record, "passkey-assert");
    await world.visit(url).use(passkey);
    expect((await owner.status(tokenRef)).status).toBe("pending");
  });
});

describe("looking things up", () => {
  test("search takes each kind of thing, keeps addresses out of URLs, and is audited", async () => {
    const [owner, support] = [await world.addDataUser(), await member("support")];
    const record = await owner.addRecord();
    const { tokenRef, mail } = await owner.start(record);
    for (const typed of [tokenRef, referenceOf(tokenRef).toLowerCase(), `(ref ${referenceOf(tokenRef)})`, mail.subject])
      expect(await support.find(typed), typed).toBe(`/console/requests/${tokenRef}`);
    expect(await support.find(record.mpxn.replace(/(\d{4})/g, "$1 "))).toBe(`/console/meters/${record.mpxn}`);
    expect(await support.find(` ${record.email.toUpperCase()} `)).toBe(`/console/people/${record.ir}`);
    expect(await support.find(owner.duid)).toBe(`/console/companies/${owner.duid}`);
    for (const typed of [newEmail(), "BBBBBB", "\0'; --", `ak_${"0".repeat(24)}`]) {
      expect(await support.find(typed)).toBe("/console/search");
      expect((await support.open("/console/search"))?.frame.flash).toMatchObject({
        field: "search",
        typed: { search: typed },
      });
    }
    for (const [path, id] of [
      ["meters", record.mpxn],
      ["people", record.ir],
      ["records", record.ir],
      ["requests", tokenRef],
    ]) {
      const shown = JSON.stringify(await support.data(`/console/${path}/[id]`, { id }));
      expect(shown).toContain("s*****");
      expect(shown).not.toContain(record.email);
    }
    const events = await trail(`actor=${support.staffId}`);
    expect(events.filter(({ action }) => action === "console.searched")).toHaveLength(11);
    expect(events).toContainEqual(expect.objectContaining({ action: "console.viewed.meters", subject: record.ir }));
    expect(JSON.stringify(events)).not.toMatch(new RegExp(`@|${record.mpxn}`));
  });

  test("a company's staff learn nothing of the record that answered for a meter", async () => {
    const [owner, asker] = [await world.addDataUser(), await world.addDataUser()];
    const record = await owner.addRecord();
    const tokenRef = await world.confirmed(asker, record);
    const ak = (await asker.spend(tokenRef)).body["access-token"].key;
    const [askers, owners] = [await member("data-user", asker.duid), await member("data-user", owner.duid)];
    const seen = JSON.stringify([
      await askers.data("/console/requests/[id]", { id: tokenRef }),
      await askers.data("/console/access-records/[id]", { id: ak }),
      await askers.data("/console/search", { meter: record.mpxn }),
    ]);
    expect(seen).toContain(ak);
    for (const secret of [record.ir, owner.duid, "@example.com"]) expect(seen).not.toContain(secret);
    for (const typed of [record.email, record.ir, owner.duid]) expect(await askers.find(typed)).toBe("/console/search");
    expect(await owners.find(referenceOf(tokenRef))).toBe("/console/search");
    expect(await owners.data("/console/records/[id]", { id: record.ir })).toMatchObject({ access: [], requests: [] });
    await admin("PATCH", `/v1/admin/data-users/${owner.duid}`, { status: "suspended" });
    expect((await owners.open("/console"))?.refusal?.status).toBe(403);
  });

  test("search takes a subject, an import-id and a tenancy change's reference, for those who may see them", async () => {
    const [owner, asker] = [await world.addDataUser(), await world.addDataUser()];
    const record = await owner.addRecord();
    const tokenRef = await world.confirmed(asker, record);
    const { subject } = await asker.status(tokenRef);
    for (const id of ["June & July.csv", "August.csv"])
      await owner.ok("POST", "/v1/identity-records/batch", {
        "identity-records": [recordBody(newMeter())],
        "import-id": id,
      });
    const change = { mpxn: newMeter(), "effective-date": "2024-01-01", "source-reference": "COT-2024/17" };
    await (await world.addDataUser({ role: "dcc" })).ok("POST", "/v1/cot-events", change);
    const support = await member("support");
    const [askers, owners] = [await member("data-user", asker.duid), await member("data-user", owner.duid)];
    for (const { find } of [support, askers]) expect(await find(subject)).toBe(`/console/requests/${tokenRef}`);
    expect(await support.find("COT-2024/17")).toBe(`/console/meters/${change.mpxn}`);
    expect(await support.find("June & July.csv")).toBe("/console/voids?import=June%20%26%20July.csv");
    expect((await support.data("/console/voids", { import: "June & July.csv" })).imports).toHaveLength(1);
    expect(await owners.find(subject)).toBe("/console/search");
    for (const typed of ["COT-2024/17", "August.csv"]) expect(await askers.find(typed)).toBe("/console/search");
  });

  test("search takes an id as the tables shorten it, among those that the role may see", async () => {
    const [owner, other] = [await world.addDataUser(), await world.addDataUser()];
    const record = await owner.addRecord();
    const { tokenRef } = await owner.start(record);
    const support = await member("support");
    const [owners, others] = [await member("data-user", owner.duid), await member("data-user", other.duid)];
    for (const [section, id] of Object.entries({ records: record.ir, requests: tokenRef, companies: owner.duid })) {
      for (const { find } of [support, owners]) expect(await find(id.slice(0, -16))).toBe(`/console/${section}/${id}`);
      expect(await others.find(id.slice(0, -16))).toBe("/console/search");
      expect(await support.find(id.slice(0, -17))).toBe("/console/search");
    }
    expect(await support.find(support.staffId.slice(0, -16))).toBe(`/console/audit?actor=${support.staffId}`);
    expect(await owners.find(support.staffId.slice(0, -16))).toBe("/console/search");

    const short = record.ir.slice(0, -16);
    const twin = { where: { ir: (await other.addRecord()).ir }, data: { ir: `${short}${"f".repeat(16)}` } };
    await ctx().db.models.identityRecord.update(twin);
    await support.find(short);
    expect((await support.open("/console/search"))?.frame.flash.problem).toMatch(/More than one/);
    expect(await owners.find(short)).toBe(`/console/records/${record.ir}`);
  });

  test("refusals and previews are audited against what was asked for, and nothing but an id gets in", async () => {
    const [owner, other] = [await world.addDataUser(), await world.addDataUser()];
    const { ir, email } = await owner.addRecord();
    const [prying, operator] = [await member("data-user", other.duid), await member("operator")];
    const lookUps = async ({ staffId }) =>
      (await trail(`actor=${staffId}`)).flatMap(({ action, subject }) =>
        action.startsWith("console.") ? `${action} ${subject}` : [],
      );
    await prying.open("/console/records/[id]", { id: ir });
    await prying.open("/console/people/[id]", { id: email });
    await prying.act("rotate-secret", { company: owner.duid }, { "grace-seconds": "0" });
    expect(await lookUps(prying)).toEqual([ir, prying.staffId, owner.duid].map((id) => `console.refused ${id}`));
    await operator.open("/console/requests", { company: email });
    await operator.preview("erase-person", { person: ir });
    expect(await lookUps(operator)).toEqual([
      `console.listed.requests ${operator.staffId}`,
      `console.previewed.erase-person ${ir}`,
    ]);
  });

  test("a filter by method, which has no index, looks back a week unless something else narrows it", async () => {
    const owner = await world.addDataUser();
    const record = await owner.addRecord();
    const old = (await owner.start(record)).tokenRef;
    world.advance(8 * DAY);
    const support = await member("support");
    const listed = async (params) =>
      (await support.data("/console/requests", { company: owner.duid, ...params })).items.map((each) => each.tokenRef);
    expect(await listed({ method: "magic-link" })).toEqual([]);
    for (const params of [
      {},
      { method: "magic-link", meter: record.mpxn },
      { method: "magic-link", from: "2020-01-01" },
    ])
      expect(await listed(params)).toEqual([old]);
  });

  test("the audit trail filters by actor and time, either way round, a page at a time", async () => {
    const owner = await world.addDataUser();
    const made: { ir: string; at: string }[] = [];
    for (let index = 0; index < 4; index += 1) {
      const { ir } = await owner.addRecord();
      made.push({ ir, at: (await trail(`subject=${ir}`))[0].at });
      world.advance(MINUTE);
    }
    async function subjects(query: string, cursor = "") {
      const { body } = await admin("GET", `/v1/admin/audit-events?${query}&limit=1${cursor && `&cursor=${cursor}`}`);
      const more = body["next-cursor"] ? await subjects(query, body["next-cursor"]) : [];
      return [...body["audit-events"].map(({ subject }) => subject), ...more];
    }
    const irs = made.map(({ ir }) => ir);
    expect(await subjects(`actor=${owner.duid}`)).toEqual(irs);
    expect(await subjects(`actor=${owner.duid}&order=newest`)).toEqual(irs.toReversed());
    expect(await subjects(`actor=${owner.duid}&from=${made[1].at}&to=${made[2].at}`)).toEqual(irs.slice(1, 3));
    expect(await subjects(`from=${timestamp(world.now())}`)).toEqual([]);
    expect((await trail("order=newest&limit=1"))[0].subject).toBe(irs[3]);
    expect((await admin("GET", "/v1/admin/audit-events?from=yesterday")).fields).toEqual(["from"]);
  });
});

describe("Today", () => {
  test("is current before, between and after roll-ups, and counts nothing twice", async () => {
    const owner = await world.addDataUser();
    const started = [];
    for (let index = 0; index < 4; index += 1) started.push(await owner.start(await owner.addRecord()));
    const engineer = await member("data-user", owner.duid);
    const total = async () => (await engineer.data("/console")).total;
    const rollUp = async (seconds: number) => {
      world.advance(seconds);
      await Promise.all([rollUpCounts(ctx()), rollUpCounts(ctx())]);
    };
    await world.visit(started[0].url).confirm();
    expect(await total()).toEqual({ started: 4, confirmed: 1, pending: 3 });
    await rollUp(MINUTE);
    // The service's own chore may have the work, and these two then leave it.
    const counted = () => rollUp(0).then(() => ctx().db.models.requestCount.count({ where: { duid: owner.duid } }));
    await expect.poll(counted, { timeout: 10_000 }).toBeGreaterThan(1);
    await world.visit(started[1].url).confirm();
    await owner.ok("DELETE", `/v1/identity-records/reidentify/${started[2].tokenRef}`);
    expect(await total()).toEqual({ started: 4, confirmed: 2, cancelled: 1, pending: 1 });
    await rollUp(20 * MINUTE);
    await recordTimeouts(ctx());
    await rollUp(MINUTE);
    expect(await total()).toEqual({ started: 4, confirmed: 2, cancelled: 1, "timed-out": 1, pending: 0 });
    world.advance(25 * HOUR);
    const later = await member("data-user", owner.duid);
    expect((await later.data("/console")).total.started).toBe(0);
    expect((await later.data("/console", { span: "week" })).total.started).toBe(4);
  });

  test("a company stands out by its share, not by its size or by chance", () => {
    const activity = [
      { key: "large", started: 10_000, confirmed: 8000, declined: 100 },
      { key: "declined", started: 40, confirmed: 20, declined: 10 },
      { key: "tiny", started: 2, declined: 2 },
      { key: "usurping", started: 30, confirmed: 30 },
    ];
    const newcomers = [
      { duid: "large", newcomers: 80 },
      { duid: "usurping", newcomers: 12 },
    ];
    expect(standsOut(activity, newcomers).map(({ duid, kind }) => `${duid} ${kind}`)).toEqual([
      "declined declines",
      "usurping newcomers",
    ]);
  });
});

describe("actions", () => {
  test("a suspension previews its void, needs a reason, and is audited under the staff id", async () => {
    const [honest, rogue, operator] = [await world.addDataUser(), await world.addDataUser(), await member("operator")];
    const record = await honest.addRecord();
    await rogue.addRecord({ mpxn: record.mpxn, moveIn: "2024-01-01" });
    const standing = async () => (await operator.data("/console/records/[id]", { id: record.ir })).standing;
    const [target, typed] = [{ company: rogue.duid }, { "void-days": "1" }];
    expect(await operator.preview("suspend-company", target, typed)).toMatch(
      /Voids 1 record at 1 meter.*1 other record will be current/,
    );
    expect(await operator.act("suspend-company", target, typed)).toMatchObject({ field: "reason", typed });
    expect([await standing(), (await rogue.call("GET", "/v1/webhooks")).status]).toEqual(["displaced", 200]);
    expect((await operator.act("suspend-company", target, { ...typed, reason: "Case 12" })).done).toMatch(
      /1 record voided/,
    );
    expect([await standing(), (await rogue.call("GET", "/v1/webhooks")).status]).toEqual(["current", 403]);
    expect(await trail(`subject=${rogue.duid}`)).toContainEqual(
      expect.objectContaining({ actor: operator.staffId, action: "data-user.set-suspended", reason: "Case 12" }),
    );
    const [{ vid }] = (await operator.data("/console/voids")).items;
    await operator.act("take-back-void", { vid }, { reason: "Case 12, mistaken" });
    await operator.act("restore-company", target, { reason: "Case 12, mistaken" });
    expect([await standing(), (await rogue.call("GET", "/v1/webhooks")).status]).toEqual(["displaced", 200]);
  });

  test('"Change" goes back to the fields, with what was typed and nothing to confirm', async () => {
    const { sessionId, preview } = await member("operator");
    const typed = { email: "typo@example.com", role: "operator" };
    expect(await preview("invite-staff", {}, typed)).toContain("typo@example.com");
    await submitAction(ctx(), sessionId, { name: "invite-staff", target: {}, typed, isEditing: true });
    expect(await previewAction(ctx(), sessionId, "invite-staff", {})).toMatchObject({
      frame: { flash: { typed } },
      data: { effects: undefined },
    });
  });

  test("a void counts the requests that it ends for good, in the console, the API and the command", async () => {
    const [owner, other, operator] = [await world.addDataUser(), await world.addDataUser(), await member("operator")];
    const [alone, shared] = [await owner.addRecord(), await owner.addRecord()];
    await other.addRecord(shared);
    const [ending, surviving] = [await other.start(alone), await other.start(shared)];
    expect(await operator.preview("void", { company: owner.duid })).toMatch(/Ends 1 open request for good.*stay ended/);
    const dry = await admin("POST", "/v1/admin/voids", { duid: owner.duid, reason: "Case 14", "dry-run": true });
    expect(dry.body).toMatchObject({ voided: 2, "requests-ended": 1 });

    vi.stubGlobal("fetch", inProcess).stubEnv("CONSENT_ID_URL", ORIGIN).stubEnv("ADMIN_TOKEN", ADMIN_TOKEN);
    const [log, said] = [vi.spyOn(console, "log").mockReturnValue(), vi.spyOn(console, "error").mockReturnValue()];
    onTestFinished(() => void vi.unstubAllGlobals().unstubAllEnvs().restoreAllMocks());
    const create = async (...more: string[]) =>
      `${await voidsCommand(["create", "--duid", owner.duid, "--reason", "Case 14", ...more])} ${said.mock.lastCall}`;
    expect(await create("--dry-run")).toMatch(/^0 .*would end 1 open request\. Requests stay ended/);
    expect(await create()).toMatch(/^0 .*ended 1 open request for good/);
    const { vid } = JSON.parse(log.mock.lastCall?.[0]);
    const stored = await ctx().db.models.void.count();
    expect(await create()).toMatch(/^1 Nothing matches/);
    expect(await ctx().db.models.void.count()).toBe(stored);
    await expect(voidsCommand(["take-back", `vid_${"0".repeat(24)}`])).rejects.toThrow("/console/voids");
    await voidsCommand(["take-back", vid]);
    expect((await other.status(ending.tokenRef)).reason).toBe("record-ended");
    expect((await other.status(surviving.tokenRef)).status).toBe("pending");
  });

  test("an import is undone once, until it is sent again, and no void of nothing is stored", async () => {
    const [owner, operator] = [await world.addDataUser(), await member("operator")];
    const batch = { "identity-records": [recordBody(newMeter())], "import-id": "may.csv" };
    const [target, reason] = [{ company: owner.duid, import: "may.csv" }, "Case 15"];
    const undoneAt = async () => (await operator.data("/console/voids", target)).imports[0].undoneAt;
    await owner.ok("POST", "/v1/identity-records/batch", batch);
    await operator.act("void", target, { reason });
    expect(await undoneAt()).toBeDefined();
    const stored = await ctx().db.models.void.count();
    expect((await operator.act("void", target, { reason })).problem).toMatch(/nothing to void/);
    await operator.act("suspend-company", target, { "void-days": "1", reason });
    expect(await ctx().db.models.void.count()).toBe(stored);
    await operator.act("restore-company", target, { reason });
    await owner.ok("POST", "/v1/identity-records/batch", batch);
    expect(await undoneAt()).toBeUndefined();
  });

  test("taking back names what was voided, and who loses by it", async () => {
    const [owner, operator] = [await world.addDataUser(), await member("operator")];
    const { displayName } = await operator.data("/console/companies/[id]", { id: owner.duid });
    const { ir, mpxn } = await owner.addRecord();
    const batch = { "identity-records": [recordBody(newMeter())], "import-id": "june.csv" };
    await owner.ok("POST", "/v1/identity-records/batch", batch);
    const change = { mpxn, "effective-date": "2024-01-01", "source-reference": "COT-18" };
    await (await world.addDataUser({ role: "dcc" })).ok("POST", "/v1/cot-events", change);
    for (const [target, named] of [
      [{ "source-reference": "COT-18" }, `tenancy change COT-18 at meter ${mpxn}, effective 2024-01-01`],
      [{ ir }, `meter ${mpxn}. In ${ir}, ${displayName} says`],
      [{ duid: owner.duid, "import-id": "june.csv" }, `1 record of ${displayName} from the import june.csv`],
    ] as const) {
      const { vid } = (await admin("POST", "/v1/admin/voids", { ...target, reason: "Case 16" })).body;
      const preview = await operator.preview("take-back-void", { vid });
      for (const words of [named, "will be displaced again"]) expect(preview).toContain(words);
    }
  });

  test("an erasure's preview changes nothing, and its counts are what then happens", async () => {
    const [owner, operator] = [await world.addDataUser(), await member("operator")];
    const record = await owner.addRecord();
    await owner.spend(await world.confirmed(owner, record));
    expect(await operator.preview("erase-person", { person: record.ir })).toMatch(/1 record naming them.*1 consent/);
    expect((await operator.act("erase-person", { person: record.ir }, { reason: "Case 13" })).done).toBe(
      "1 record erased, and 1 consent withdrawn.",
    );
    expect(await operator.find(record.email)).toBe("/console/search");
  });

  test("a double click admits one company, and shows its secret once", async () => {
    const operator = await member("operator");
    const typed = { "display-name": "Sample Twice", "return-urls": RETURN_URL, reason: "Contract signed" };
    const submit = () =>
      submitAction(ctx(), operator.sessionId, { name: "admit-company", target: {}, typed, form: "one" });
    await Promise.all([submit(), submit()]);
    expect(await ctx().db.models.dataUser.count({ where: { displayName: "Sample Twice" } })).toBe(1);
    const { DUID, Secret } = Object.fromEntries((await operator.open("/console"))?.frame.flash.secrets ?? []);
    expect((await world.buyToken(DUID, Secret)).status).toBe(200);
    expect((await operator.open("/console"))?.frame.flash).toEqual({});
    await operator.act("change-company", { company: DUID }, { ...typed, "display-name": "Sample Once" });
    expect(await operator.data("/console/companies/[id]", { id: DUID })).toMatchObject({
      displayName: "Sample Once",
      returnUrls: [RETURN_URL],
    });
  });

  test("return URLs are checked as the API checks them, and a refusal loses nothing", async () => {
    const owner = await world.addDataUser();
    const engineer = await member("data-user", owner.duid);
    const bad = { "return-urls": "https://app.example/new\r\nhttp://app.example/plain" };
    expect(await engineer.act("change-return-urls", {}, bad)).toMatchObject({
      typed: bad,
      problem: expect.stringMatching(/^Return URLs: line 2 must be an https URL/),
    });
    const good = { "return-urls": "https://app.example/new" };
    expect(await engineer.preview("change-return-urls", {}, good)).toMatch(/Adds .*\/new Removes .*\/done/);
    await engineer.act("change-return-urls", {}, good);
    expect(await engineer.data("/console/companies/[id]", { id: owner.duid })).toMatchObject({
      returnUrls: ["https://app.example/new"],
    });
  });
});

test("migrate refuses to guess at a database", async () => {
  vi.stubEnv("DATABASE_URL", "").stubEnv("DATA_DIR", "");
  onTestFinished(() => void vi.unstubAllEnvs());
  await expect(migrateCommand([])).rejects.toThrow("DATABASE_URL is not set");
});

test("the deliveries that Today links to are found without reading those that went through", async () => {
  const { duid } = await world.addDataUser();
  const { db } = ctx();
  await db.rows(sql`
    INSERT INTO webhook_events (event_id, job_id, wid, duid, event_type, sealed, state, attempts, attempted_at)
    SELECT 'evt_' || n, 'job', 'wid', ${duid}, 'webhook.test', '', 'delivered', 1, now() FROM generate_series(1, 3000) n`);
  await db.rows(sql`ANALYZE webhook_events`);
  const plan = await db.rows(sql`
    EXPLAIN SELECT * FROM webhook_events WHERE state = ${"retrying"} ORDER BY attempted_at DESC LIMIT 200`);
  expect(JSON.stringify(plan)).toContain("webhook_events_undelivered_idx");
});
