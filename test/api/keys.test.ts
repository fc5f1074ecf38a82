import { createLocalJWKSet, jwtVerify } from "jose";
import { Webhook } from "standardwebhooks";
import { expect, onTestFinished, test } from "vitest";
import { systemClock } from "../../src/platform/clock.ts";
import { createLog } from "../../src/platform/log.ts";
import { readSettings } from "../../src/platform/settings.ts";
import { openCore } from "../../src/server/core.ts";
import { newKey } from "../support/api.ts";
import { runCommand } from "../support/processes.ts";
import { startReceiver } from "../support/receiver.ts";
import { openWorld } from "../support/world.ts";

const world = await openWorld();

test("everything keeps working through a rotation, and after the old key has gone", async () => {
  const [oldKey, freshKey] = [world.env().SECRET_KEYS, (await runCommand(["keys", "generate"])).stdout.trim()];
  const owner = await world.addDataUser();
  const receiver = await startReceiver();
  onTestFinished(receiver.stop);
  const hook = await owner.ok("POST", "/v1/webhooks", {
    "callback-url": receiver.url,
    "event-types": ["reidentification.declined"],
  });
  const [record, erased, other] = [await owner.addRecord(), await owner.addRecord(), await world.addDataUser()];
  const spent = await world.confirmed(other, erased);
  const ak = (await other.spend(spent)).body["access-token"].key;
  const { receipt } = await other.status(spent);
  await owner.ok("DELETE", `/v1/identity-records/${erased.ir}`);
  const links = [
    await owner.start(record, "magic-link", { state: "kept" }),
    await owner.start(record, "magic-link", { state: "kept" }),
  ];
  const enrolling = world.visit((await owner.start(record, "passkey-register")).url);
  await enrolling.press("send-code");
  const { code } = await world.mailTo(record.email);

  async function expectAllWorks(dataUser, { url }) {
    expect((await dataUser.ok("GET", `/v1/identity-records?email=${record.email}`))["identity-records"]).toHaveLength(
      1,
    );
    const count = receiver.received.length;
    await world.visit(url).press("leave");
    await expect.poll(() => receiver.received.length).toBe(count + 1);
    const { body, headers } = receiver.received[count];
    expect(new Webhook(hook["signing-secret"]).verify(body.toString(), headers)).toMatchObject({
      payload: { state: "kept" },
    });
    expect(
      (await jwtVerify(receipt, createLocalJWKSet(await world.service.reidentification.receiptKeys()))).payload.jti,
    ).toBe(spent);
    const browser = String(count).repeat(48);
    await world.service.account.sendSignInCode(browser, { email: erased.email }, "en");
    const { sessionId } = await world.service.account.signInByCode(
      browser,
      (await world.mailTo(erased.email, /sign in/)).code,
    );
    expect((await world.service.account.overview(sessionId)).meters).toMatchObject([{ access: [{ ak }] }]);
  }

  await expect(world.restart({ SECRET_KEYS: newKey() })).rejects.toThrow(/none of the keys/);
  const both = { ...world.env(), SECRET_KEYS: `${freshKey},${oldKey}` };
  expect((await runCommand(["keys", "rotate"], both)).stderr).toMatch(/No instance has started with the first key/);
  await world.restart(both);
  await expectAllWorks(owner, links[0]);
  await enrolling.press("check-code", code);
  expect((await enrolling.view()).buttons).toContainEqual({ name: "create-passkey", leadsTo: "confirmed" });
  for (const _ of [1, 2]) await owner.start(record);
  expect(
    (await owner.call("POST", "/v1/identity-records/reidentify", { mpxn: record.mpxn, method: "magic-link" })).status,
  ).toBe(429);

  await expect(world.restart({ SECRET_KEYS: freshKey })).rejects.toThrow(/keys rotate/);
  expect(await runCommand(["keys", "rotate"], both)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/identity_records: 2 rows[\s\S]*can be removed after/),
  });
  expect((await runCommand(["keys", "rotate"], both)).stdout).not.toMatch(/re-encrypted/);
  await world.restart({ SECRET_KEYS: freshKey });
  await expectAllWorks(await world.signIn(owner.duid, owner.secret), links[1]);
});

test("a changed RP_ID is refused", async () => {
  await world.close();
  const settings = { ...readSettings(world.env()), rpId: "other.example" };
  await expect(openCore(settings, systemClock, createLog("silent"))).rejects.toThrow(/orphan every passkey/);
});
