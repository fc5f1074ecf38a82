// Mail about a company's writes.

import { expect, onTestFinished, test } from "vitest";
import { summaryOf } from "../../src/access/terms.ts";
import { DAY } from "../../src/platform/clock.ts";
import { newEmail } from "../support/api.ts";
import { consentTools, terms } from "../support/consents.ts";
import { pathOf } from "../support/household.ts";
import { ORIGIN, openWorld } from "../support/world.ts";

let ready: Promise<unknown> = Promise.resolve();
let isDown = false;
const onRcptTo = (_address, _session, done) =>
  ready.then(() => done(isDown ? Object.assign(new Error("4.3.0 Try later"), { responseCode: 451 }) : undefined));
const world = await openWorld({}, { smtp: { onRcptTo } });
const { parties, agreed, registered, put, subjects } = consentTools(world);
const { job } = world.ctx().db.models;
const CHANGED = /changed its access/;

test("a company causes 3 a day, of which the last points to the account, and hides no other's", async () => {
  const { owner, asker } = await parties();
  const record = await owner.addRecord();
  const [own, others] = [(await agreed(owner, record)).ak, (await agreed(asker, record)).ak];
  for (let turn = 0; turn < 6; turn += 1) await put(owner, own, { purpose: `Purpose ${turn}` });
  const mails = await subjects(record.email, CHANGED);
  const last = mails.filter(({ text }) => text.includes(`how things stand: ${ORIGIN}/account`));
  expect([mails.length, last.map(({ text }) => /Purpose \d/.exec(text)?.[0])]).toEqual([3, ["Purpose 2"]]);

  await put(asker, others, { purpose: "Another" });
  await agreed(owner, record, { renews: [own] });
  expect([(await subjects(record.email, CHANGED)).length, (await subjects(record.email, /You agreed/)).length]).toEqual(
    [4, 3],
  );
  const before = (await subjects(record.email, /./)).length;
  for (const email of [null, record.email, null]) await owner.ok("PATCH", pathOf(record), { email });
  expect(await subjects(record.email, /./)).toHaveLength(before + 1);

  world.advance(DAY);
  await put(await world.signIn(owner.duid, owner.secret), own, { purpose: "Tomorrow" });
  expect(await subjects(record.email, CHANGED)).toHaveLength(5);
});

test("its free text goes only to those who have confirmed with it", async () => {
  const { owner, asker } = await parties();
  const record = await owner.addRecord();
  await world.confirmed(asker, record);
  const ak = await registered(owner, terms({ ir: record.ir }));
  await put(owner, ak, { purpose: "Visit prizes.example" });
  const { text } = await world.mailTo(record.email, CHANGED);
  expect(text).not.toMatch(/prizes|Sample Controller/);
  await world.confirmed(owner, record);
  await put(owner, ak, { purpose: "Research" });
  expect((await world.mailTo(record.email, CHANGED)).text).toMatch(/Research[\s\S]*Sample Controller/);
});

test("a customer's does not wait behind those to mailboxes that the company has only named", async () => {
  const { owner } = await parties();
  const [record, own] = [await owner.addRecord(), await owner.addRecord()];
  const { ak } = await agreed(owner, record);
  await subjects(record.email, /./);
  let release = () => {};
  ready = new Promise<void>((resolve) => {
    release = resolve;
  });
  onTestFinished(() => release());
  const seen = world.inbox.messages.length;
  for (let turn = 0; turn < 30; turn += 1) await owner.ok("PATCH", pathOf(own), { email: newEmail() });
  await put(owner, ak, { purpose: "Anything" });
  await expect.poll(() => job.count({ where: { runAt: { gt: world.now() } } })).toBe(61);
  release();
  expect(await subjects(record.email, CHANGED)).toHaveLength(1);
  // Ten were at the relay already, and its ten connections may finish in any order.
  expect(world.inbox.messages.slice(seen).findIndex(({ to }) => to === record.email)).toBeLessThan(40);
});

test("the old address is told, though the record is erased while the relay is down", async () => {
  const { owner } = await parties();
  const [record, email] = [await owner.addRecord(), newEmail()];
  isDown = true;
  await owner.ok("PATCH", pathOf(record), { email });
  await expect.poll(() => job.count({ where: { attempts: { gt: 0 } } })).toBe(2);
  await owner.ok("DELETE", pathOf(record));
  isDown = false;
  world.advance(20);
  expect([(await subjects(record.email, /./)).length, await subjects(email, /./)]).toEqual([1, []]);
});

test("what a page or a mail shows of terms cannot reorder its text", () => {
  const given = terms({ purpose: "Sa\u202emple", recipients: [{ name: "\u2067Other\u2069", role: "\u200f" }] });
  expect(summaryOf(given)).toMatchObject({ purpose: "Sample", recipients: [{ name: "Other", role: null }] });
});
