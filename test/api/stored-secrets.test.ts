// Fills every sealed column, so that a new one fails here until it is searched for secrets and rotated too.

import { expect, onTestFinished, test } from "vitest";
import { findPerson } from "../../src/people/store.ts";
import { raw, sql } from "../../src/platform/database.ts";
import { reseal, sealedTables } from "../../src/server/keys.ts";
import { leaveFlash } from "../../src/staff/sessions.ts";
import { accessBody, newEmail, newKey } from "../support/api.ts";
import { SoftPasskey } from "../support/authenticator.ts";
import { householdTools } from "../support/household.ts";
import { addWaitingLetter } from "../support/letters.ts";
import { startReceiver } from "../support/receiver.ts";
import { ORIGIN, openWorld } from "../support/world.ts";

const world = await openWorld({ EMAILS_PER_QUARTER_HOUR: "100" });
const [owner, asker] = [await world.addDataUser(), await world.addDataUser()];
const { confirm, assert, noticesTo, answer, byCode } = householdTools(world, [owner, asker]);

async function everyRow(): Promise<string> {
  const { db } = world.ctx();
  const tables = await db.rows<{ name: string }>(
    sql`SELECT tablename AS name FROM pg_tables WHERE schemaname = current_schema()`,
  );
  const texts = [];
  for (const { name } of tables) texts.push(...(await db.rows(sql`SELECT t::text AS text FROM ${raw(name)} t`)));
  return JSON.stringify(texts);
}

/** The ids of the keys under which each sealed column holds anything. */
async function keysInUse() {
  const used = {};
  for (const { table, column } of sealedTables) {
    const rows = await world.ctx().db.rows<{ id: string }>(sql`
      SELECT DISTINCT split_part(${raw(column)}, '.', 1) AS id FROM ${raw(table)} WHERE ${raw(column)} IS NOT NULL`);
    used[`${table}.${column}`] = rows.map(({ id }) => id);
  }
  return used;
}

test("no table holds a secret, and every sealed column is rotated and still opens", async () => {
  const receiver = await startReceiver();
  onTestFinished(receiver.stop);
  const hook = { "callback-url": `${receiver.url}/private-path`, "event-types": ["reidentification.confirmed"] };
  const { wid } = (await asker.call("POST", "/v1/webhooks", hook, { "Idempotency-Key": "kept" })).body;
  const earlier = await owner.addRecord({ "customer-reference": "private-reference" });
  const passkey = await world.enrol(owner, earlier);
  const agreed = await confirm(asker, earlier, { "access-record": accessBody({}), state: "private-state" });
  await expect.poll(async () => (await asker.ok("GET", `/v1/webhooks/${wid}/deliveries`)).deliveries).toHaveLength(1);
  const session = await byCode(earlier.email);
  await world.service.account.rename(
    session,
    (await world.service.account.overview(session)).passkeys[0].credentialId,
    "Private name",
  );

  const mistyped = await owner.addRecord({ mpxn: earlier.mpxn, moveIn: "2024-01-01" });
  await owner.start(mistyped);
  const later = { ...mistyped, email: newEmail() };
  await owner.ok("PATCH", `/v1/identity-records/${later.ir}`, { email: later.email });
  await confirm(owner, later);
  const [notice] = await noticesTo(earlier.email);
  const [housemate, colleague] = [newEmail(), newEmail()];
  await answer(notice, "housemate", housemate);
  await world.admin("POST", "/v1/admin/voids", { ir: (await owner.addRecord()).ir, reason: "Private reason" });
  await world.admin("POST", "/v1/admin/staff", { email: colleague, role: "support" });
  const invitation = /invitation=(\w+)/.exec((await world.mailTo(colleague)).text)?.[1];
  const options = await world.service.staff.beginJoining(invitation);
  await world.service.staff.join(invitation, new SoftPasskey(ORIGIN).create(options));
  const { idHash } = await world.ctx().db.models.session.findFirstOrThrow({ where: { realm: "staff" } });
  await leaveFlash(world.ctx(), { idHash }, { typed: { email: colleague } });
  const address = { addressLine1: "1 Private Street", townCity: "Sampleton", postcode: "ZZ99 9ZZ" };
  const dcc = await world.addDataUser({ role: "dcc" });
  await dcc.ok("POST", "/v1/meter-points/batch", { "meter-points": [{ mpxn: earlier.mpxn, address }] });
  await addWaitingLetter(world.ctx());
  // A code that has been used is swept within seconds, so this one is left waiting.
  await world.service.account.sendSignInCode("another browser", { email: colleague }, "en");
  const moving = newEmail();
  await world.service.account.sendAddressCode(session, { email: moving }, "en");
  await world.service.account.confirmNewAddress(session, { typed: (await world.mailTo(moving)).code }, "en");
  // With the relay gone, this mail stays in the outbox.
  await world.inbox.stop();
  await owner.ok("POST", "/v1/identity-records/reidentify", { mpxn: later.mpxn, method: "magic-link" });

  const stored = await everyRow();
  expect(stored).toContain(earlier.ir);
  const addresses = [earlier.email, mistyped.email, later.email, housemate, colleague, moving];
  for (const secret of [...addresses, notice, invitation, session, agreed.receipt, "cheaper tariff", "rivate"])
    expect(stored.includes(secret), secret).toBe(false);

  const eachUnder = (id: string) =>
    Object.fromEntries(sealedTables.map(({ table, column }) => [`${table}.${column}`, [id]]));
  expect(await keysInUse()).toEqual(eachUnder(world.ctx().keyring.writer.id));
  const [oldKey, freshKey] = [world.env().SECRET_KEYS, newKey()];
  await world.restart({ SECRET_KEYS: `${freshKey},${oldKey}` });
  // A row that a worker holds is left for the next pass.
  await expect
    .poll(async () => {
      for (const table of sealedTables) for await (const _ of reseal(world.ctx(), table));
      return keysInUse();
    })
    .toEqual(eachUnder(world.ctx().keyring.writer.id));
  await world.restart({ SECRET_KEYS: freshKey });

  const [newOwner, newAsker] = [
    await world.signIn(owner.duid, owner.secret),
    await world.signIn(asker.duid, asker.secret),
  ];
  expect((await newAsker.status(agreed["token-ref"])).receipt).toBe(agreed.receipt);
  const elsewhere = await newOwner.addRecord({ email: earlier.email });
  expect((await assert(newAsker, elsewhere, passkey)).subject).toBe(agreed.subject);
  const held = JSON.stringify(await world.service.account.download(session));
  for (const kept of [agreed["spent-on"], housemate, "Private name", "private-reference"]) expect(held).toContain(kept);
  expect(await findPerson(world.ctx(), mistyped.email)).toMatchObject({ email: mistyped.email });
});
