// A change of address waits on its warning to the old mailbox.

import { expect, test } from "vitest";
import { makeDueAddressChanges } from "../../src/operations/address.ts";
import { DAY } from "../../src/platform/clock.ts";
import { newEmail } from "../support/api.ts";
import { until } from "../support/ports.ts";
import { unlimited, whoseTools } from "../support/whose.ts";
import { openWorld } from "../support/world.ts";

const refusals = new Map<string, [number, string]>();
function onRcptTo({ address }, _session, done) {
  const [responseCode, words] = refusals.get(address) ?? [];
  done(words ? Object.assign(new Error(words), { responseCode }) : undefined);
}
const world = await openWorld(unlimited, { smtp: { onRcptTo } });
const tools = await whoseTools(world);
const { owner, account, byCode, person } = tools;
const { job, mailDelivery } = world.ctx().db.models;

/** Asks for a change, whose warning the relay answers in this way. */
async function asked(refusal: [number, string]) {
  const [{ email }, to] = [await owner.addRecord(), newEmail()];
  const [session, personId] = [await byCode(email), await person(email)];
  await account.sendAddressCode(session, { email: to }, "en");
  const typed = (await world.mailTo(to, /use this address/)).code;
  refusals.set(email, refusal);
  const since = world.now();
  await account.confirmNewAddress(session, { typed }, "en");
  await expect.poll(() => mailDelivery.count({ where: { at: { gte: since }, state: { not: "sent" } } })).toBe(1);
  return { email, to, hasMoved: async () => (await person(to)) === personId };
}

/** The clock is hurried, since a mail that was in hand when it jumped waits out its lease. */
const drained = () =>
  until("the outbox to drain", async () => {
    world.advance(1);
    return (await job.count()) === 0;
  });

async function after(days: number) {
  await tools.days(days);
  await drained();
  await makeDueAddressChanges(world.ctx());
}

test.each([
  ["never went", 3.01, 0],
  ["went with hours to spare", 2.9, 0.11],
])("a warning that %s is sent again, with 3 more days", async (_, untilRelayWorks, untilDue) => {
  const { email, hasMoved } = await asked([451, "4.3.0 Try later"]);
  world.advance(untilRelayWorks * DAY);
  refusals.clear();
  await after(0.001);
  await after(untilDue);
  expect(await hasMoved()).toBe(false);
  await drained();
  const warning = world.inbox.messages.findLast(({ to }) => to === email);
  expect(await account.linkedChange(/token=(\w+)/.exec(warning.text)[1])).toMatchObject({ state: "waiting" });
  await after(2.9);
  expect(await hasMoved()).toBe(false);
  await after(0.11);
  expect(await hasMoved()).toBe(true);
  await drained();
});

test.each([
  [550, "5.1.1 No such user"],
  [452, "4.2.2 Mailbox full"],
])("a lost mailbox, which answers %i, holds nothing up", async (...refusal) => {
  const { hasMoved } = await asked(refusal);
  await after(3.01);
  expect(await hasMoved()).toBe(true);
});
