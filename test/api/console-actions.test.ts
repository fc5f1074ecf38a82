import { describe, expect, onTestFinished, test, vi } from "vitest";
import { run as voidsCommand } from "../../cli/voids.ts";
import { previewAction, submitAction } from "../../src/console/index.ts";
import { ADMIN_TOKEN, newMeter, RETURN_URL, recordBody } from "../support/api.ts";
import { consoleTools } from "../support/console.ts";
import { callRoute } from "../support/in-process.ts";
import { ORIGIN, openWorld } from "../support/world.ts";

const world = await openWorld();
const { ctx, admin } = world;
const { member, trail } = consoleTools(world);
const inProcess: typeof fetch = (url, init) => callRoute(ctx(), new Request(url, init));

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
    await voidsCommand(["list"]);
    expect(JSON.parse(log.mock.lastCall?.[0]).voids.at(-1)).toMatchObject({
      vid,
      state: "taken-back",
      "taken-back": 2,
    });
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

  test("an import that has grown since its preview is not undone, and gets a fresh one", async () => {
    const [owner, operator] = [await world.addDataUser(), await member("operator")];
    const send = (length: number) =>
      owner.ok("POST", "/v1/identity-records/batch", {
        "identity-records": Array.from({ length }, () => recordBody(newMeter())),
        "import-id": "july.csv",
      });
    const [target, typed] = [{ company: owner.duid, import: "july.csv" }, { reason: "Case 17" }];
    await send(1);
    const { seen } = await operator.look("void", target);
    await send(3);
    for (const sent of [seen, undefined])
      expect(await operator.confirm("void", target, typed, sent)).toMatchObject({
        typed,
        problem: expect.stringContaining("fresh preview"),
      });
    expect(await operator.preview("void", target)).toContain("Voids 4 records");
    expect((await operator.act("void", target, typed)).done).toBe("4 records voided.");
  });

  test("taking back names what was voided", async () => {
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
      expect(await operator.preview("take-back-void", { vid })).toContain(named);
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
    const { seen } = await operator.look("admit-company", {}, typed);
    const submit = () =>
      submitAction(ctx(), operator.sessionId, { name: "admit-company", target: {}, typed, seen, form: "one" });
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
