import { describe, expect, test } from "vitest";
import { referenceOf } from "../../src/mail/reference.ts";
import { findPerson } from "../../src/people/store.ts";
import { DAY, MINUTE, timestamp } from "../../src/platform/clock.ts";
import { newEmail, newMeter, recordBody } from "../support/api.ts";
import { consoleTools } from "../support/console.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld();
const { ctx, admin } = world;
const { member, trail } = consoleTools(world);

describe("looking things up", () => {
  test("search takes each kind of thing, keeps addresses out of URLs, and is audited", async () => {
    const [owner, support] = [await world.addDataUser(), await member("support")];
    const record = await owner.addRecord();
    const { tokenRef, mail } = await owner.start(record);
    for (const typed of [tokenRef, referenceOf(tokenRef).toLowerCase(), `(ref ${referenceOf(tokenRef)})`, mail.subject])
      expect(await support.find(typed), typed).toBe(`/console/requests/${tokenRef}`);
    expect(await support.find(record.mpxn.replace(/(\d{4})/g, "$1 "))).toBe(`/console/meters/${record.mpxn}`);
    const personId = (await findPerson(ctx(), record.email))?.personId;
    expect(await support.find(` ${record.email.toUpperCase()} `)).toBe(`/console/people/${personId}`);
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
      ["people", personId],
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

  test("an address's records are paged, the latest move-in first", async () => {
    const [owner, support, email] = [await world.addDataUser(), await member("support"), newEmail()];
    const irs = [];
    for (let year = 2001; year <= 2022; year += 1)
      irs.unshift((await owner.addRecord({ email, moveIn: `${year}-01-01` })).ir);
    const pageAt = async (page: string) =>
      (await support.data("/console/search", { record: irs[0], "records-page": page })).records;
    const [first, last] = [await pageAt("1"), await pageAt("9")];
    expect(last).toMatchObject({ page: 2, pages: 2, total: 22 });
    expect([...first.items, ...last.items].map(({ ir }) => ir)).toEqual(irs);
  });

  test("search finds what is pasted with other words round it", async () => {
    const [owner, support] = [await world.addDataUser(), await member("support")];
    const { email, mpxn } = await owner.addRecord();
    const { tokenRef, mail } = await owner.start({ email, mpxn });
    const [ref, personId] = [referenceOf(tokenRef), (await findPerson(ctx(), email))?.personId];
    const pasted = {
      [`requests/${tokenRef}`]: [
        `ref:${ref}`,
        `Reference #${ref}.`,
        `"${ref}"`,
        `(cyf ${ref})`,
        `Fwd: ${mail.subject} [EXT]`,
      ],
      [`people/${personId}`]: [`Sam <${email}>`, `"Sample, Sam" <${email}>`, `mailto:${email}`, `It is ${email}.`],
      [`meters/${mpxn}`]: [`MPAN ${mpxn}`, `mpan:${mpxn}.`, `Meter number: S 01 801 100 ${mpxn}`, `"${mpxn}"`],
      "meters/1234567": ["MPRN 1234567"],
    };
    for (const [path, forms] of Object.entries(pasted))
      for (const typed of forms) expect(await support.find(typed), typed).toBe(`/console/${path}`);
    for (const typed of [`${email}, ${newEmail()}`, "June 2024-06-01.csv"])
      expect(await support.find(typed), typed).toBe("/console/search");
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
    expect(await owners.data("/console/records/[id]", { id: record.ir })).toMatchObject({
      access: { total: 0 },
      requests: { total: 0 },
    });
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
    const twin = {
      where: { ir: (await other.addRecord({ email: null })).ir },
      data: { ir: `${short}${"f".repeat(16)}` },
    };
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
    await prying.confirm("rotate-secret", { company: owner.duid }, { "grace-seconds": "0" });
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
