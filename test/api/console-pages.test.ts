import { expect, test } from "vitest";
import { ROWS } from "../../src/console/paging.ts";
import { askForLetter } from "../../src/letters/asking.ts";
import { makeDueAddressChanges } from "../../src/operations/address.ts";
import { nameHousemate } from "../../src/operations/household.ts";
import { holdLane, releaseLane } from "../../src/outbox/holds.ts";
import { DAY } from "../../src/platform/clock.ts";
import { maskEmail } from "../../src/platform/index.ts";
import { accountTools } from "../support/account.ts";
import { accessBody, newEmail, newMeter, RETURN_URL } from "../support/api.ts";
import { consoleTools } from "../support/console.ts";
import { householdTools } from "../support/household.ts";
import { listHome, printCodeFor } from "../support/letters.ts";
import { openWorld } from "../support/world.ts";

const refused = new Set<string>();
let isRelayRefusing = false;
const onMailFrom = (_address, _session, done) =>
  done(isRelayRefusing ? Object.assign(new Error("Limit for <us@example.com>"), { responseCode: 451 }) : undefined);
const onRcptTo = ({ address }, _session, done) =>
  done(refused.has(address) ? Object.assign(new Error("5.1.1 No such user"), { responseCode: 550 }) : undefined);
const world = await openWorld({}, { smtp: { onRcptTo, onMailFrom } });
const { admin } = world;
const { member } = consoleTools(world);
const [owner, asker] = [await world.addDataUser(), await world.addDataUser()];
const { drained, wait, person } = householdTools(world, [owner, asker]);

test("a notice shows what became of its mail, also for a newcomer who joined it", async () => {
  const support = await member("support");
  async function deliveries(incumbent) {
    for (const moveIn of ["2024-01-01", "2025-01-01"])
      await world.confirmed(asker, await asker.addRecord({ mpxn: incumbent.mpxn, moveIn }));
    await drained();
    const { notices } = await support.data("/console/meters/[id]", { id: incumbent.mpxn });
    return notices.items.map(({ delivery }) => delivery);
  }
  const dead = await owner.addRecord();
  refused.add(dead.email);
  expect(await deliveries(dead)).toEqual(["undelivered", "undelivered"]);
  expect(await deliveries(await owner.addRecord())).toEqual(["sent", "sent"]);
  expect(await deliveries(await owner.addRecord({ email: null }))).toEqual(["no-address", "no-address"]);
});

test("a field that is blanked is removed, and an account's own limit is set and taken away", async () => {
  const operator = await member("operator");
  const provider = await world.addDataUser({ role: "provider", "contact-url": "https://provider.example/" });
  const target = { company: provider.duid };
  const typed = { "display-name": "Sample Energy", "return-urls": RETURN_URL, "contact-url": " ", reason: "Case 1" };
  const shown = () => operator.data("/console/companies/[id]", { id: provider.duid });
  const limited = { ...typed, "requests-per-minute": "2" };
  expect(await operator.preview("change-company", target, limited)).toBe(
    "Removes the contact URL https://provider.example/ Gives it its own limit of 2 requests a minute",
  );
  await operator.act("change-company", target, limited);
  expect(await shown()).toMatchObject({ contactUrl: null, requestsPerMinute: 2 });
  const call = async () =>
    (
      await provider.call(
        "GET",
        `/v1/access-records/ak_${"0".repeat(24)}/check?mpxn=${newMeter()}&data-type=HH-CONSUMPTION`,
      )
    ).status;
  expect([await call(), await call(), await call()].at(-1)).toBe(429);

  for (const bad of ["lots", "0", "1,5", "2.5"])
    expect(await operator.act("change-company", target, { ...typed, "requests-per-minute": bad }), bad).toMatchObject({
      field: "requests-per-minute",
      problem: expect.stringMatching(/^Requests a minute/),
    });
  await operator.act("change-company", target, { ...typed, "requests-per-minute": "60,000" });
  expect(await shown()).toMatchObject({ requestsPerMinute: 60_000 });
  await operator.act("change-company", target, typed);
  expect(await shown()).toMatchObject({ requestsPerMinute: null });
  expect(await call()).toBe(404);
});

test("a person's and a meter's tables are paged, each by itself, and lose no row", async () => {
  const [support, email, mpxn] = [await member("support"), newEmail(), newMeter()];
  const home = await owner.addRecord({ email, mpxn, moveIn: "2020-01-01" });
  await world.confirmed(asker, home);
  for (let made = 0; made < ROWS + 1; made += 1) {
    await owner.addRecord({ email });
    const { ir } = await owner.addRecord({ email, mpxn });
    await owner.ok("POST", "/v1/access-records", accessBody({ ir, basis: "uk-contract" }));
    await asker.start(home, "passkey-register");
  }
  const totals = {
    people: { homes: ROWS + 2, records: 2 * ROWS + 3, access: ROWS + 1, requests: ROWS + 2 },
    meters: { records: ROWS + 2, access: ROWS + 1, requests: ROWS + 2 },
  };
  for (const [section, id] of [
    ["people", home.ir],
    ["meters", mpxn],
  ])
    for (const [name, total] of Object.entries(totals[section])) {
      const rows: string[] = [];
      for (let page = 1; rows.length < total; page += 1) {
        const { items } = (await support.data(`/console/${section}/[id]`, { id, [`${name}-page`]: `${page}` }))[name];
        expect(items.length).toBe(Math.min(ROWS, total - rows.length));
        rows.push(...items.map((item) => JSON.stringify(item)));
      }
      expect(new Set(rows).size, `${section} ${name}`).toBe(total);
    }
  const first = await support.data("/console/people/[id]", { id: home.ir, "access-page": "2", "homes-page": "x" });
  expect([first.homes.items[0].mpxn, first.access.page, first.records.page]).toEqual([mpxn, 2, 1]);
});

test("someone known only as a housemate is found, and erased", async () => {
  const [operator, record, email] = [await member("operator"), await owner.addRecord(), newEmail()];
  await world.confirmed(asker, record);
  const namer = (await operator.find(record.email))?.split("/").at(-1);
  await nameHousemate(world.ctx(), namer, record.mpxn, email);
  const id = (await operator.find(email))?.split("/").at(-1);
  expect(await operator.data("/console/people/[id]", { id })).toMatchObject({ email: maskEmail(email) });
  await operator.act("erase-person", { person: id }, { reason: "Case 2" });
  expect(await operator.find(email)).toBe("/console/search");
  expect((await admin("GET", "/v1/admin/audit-events?order=newest")).text).not.toContain(email);
});

test("a change of address is listed while it waits, and stays on its person's page, masked", async () => {
  const [record, to] = [await owner.addRecord(), newEmail()];
  const session = await accountTools(world, owner, asker).byCode(record.email);
  await world.service.account.sendAddressCode(session, { email: to }, "en");
  await world.service.account.confirmNewAddress(session, { typed: (await world.mailTo(to)).code }, "en");
  const change = { from: maskEmail(record.email), to: maskEmail(to) };
  const before = await member("support");
  expect((await before.data("/console/address-changes")).items).toMatchObject([{ ...change, state: "waiting" }]);

  expect((await before.data("/console")).desk.addressChanges).toBe(1);

  await wait(3 * DAY);
  await makeDueAddressChanges(world.ctx());
  const support = await member("support");
  expect((await support.data("/console/address-changes")).items).toEqual([]);
  for (const address of [record.email, to]) {
    const shown = await support.data("/console/people/[id]", { id: (await support.find(address))?.split("/").at(-1) });
    expect(shown).toMatchObject({ email: change.to, addressChanges: [{ ...change, state: "made" }] });
  }
});

test("Today has what waits on an operator, for as long as it does, and a company sees only its own", async () => {
  const [operator, staff, others] = [
    await member("operator"),
    await member("data-user", owner.duid),
    await member("data-user", asker.duid),
  ];
  const needs = async (who = operator) => (await who.data("/console")).needs;
  const nothing = { held: 0, letters: 0, lettersSince: null, relays: [] };
  expect(await needs()).toEqual(nothing);

  const [record, home] = [await owner.addRecord(), await listHome(world.ctx())];
  await askForLetter(world.ctx(), { personId: await person(record.email), home, moveInDate: "2021-06-01" });
  await holdLane(world.ctx(), owner.duid);
  isRelayRefusing = true;
  await asker.ok("POST", "/v1/identity-records/reidentify", { mpxn: record.mpxn, method: "magic-link" });
  await expect
    .poll(needs, { timeout: 15_000 })
    .toMatchObject({ held: 1, letters: 1, relays: [{ name: "main", answer: expect.stringMatching(/^451/) }] });
  expect([await needs(staff), await needs(others)]).toEqual([{ ...nothing, held: 1 }, nothing]);

  isRelayRefusing = false;
  await printCodeFor(world.ctx(), home.mpxns[0]);
  await releaseLane(world.ctx(), owner.duid);
  world.advance(30);
  await expect.poll(needs, { timeout: 15_000 }).toEqual(nothing);
});
