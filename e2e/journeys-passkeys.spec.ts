// Journeys in which the device or its passkey gets in the way.
import { addDevice, button, enrolByLink, expect, heading, problem, returned, test } from "./fixtures.ts";
import { begin, stepScenes } from "./scenes.ts";

test("a dismissed prompt gets plain words, and the same button works again", async ({ page, service }) => {
  const device = await addDevice(page);
  const record = await service.owner.addRecord();
  await enrolByLink(page, service, record);
  await page.goto((await service.asker.start(record, "passkey-assert", service.back)).url);
  await device.setVerified(false);
  await button(page, "Use passkey").click();
  await expect(problem(page)).toContainText("cancelled or ran out of time");
  await expect(problem(page)).toBeFocused();
  await device.setVerified(true);
  await button(page, "Use passkey").click();
  await returned(page);
});

test("a device that already holds the passkey is told so, and can use it", async ({ page, service }) => {
  await addDevice(page);
  const record = await service.owner.addRecord();
  await enrolByLink(page, service, record);
  const { url, tokenRef } = await service.asker.start(record, "passkey-register", service.back);
  await page.goto(url);
  await button(page, "Use passkey").click();
  await button(page, "Create passkey").click();
  await expect(problem(page)).toContainText("already has a passkey");
  await button(page, "Use passkey").click();
  await returned(page);
  expect((await service.asker.status(tokenRef)).evidence.factor).toBe("passkey");

  await page.goto((await service.asker.start(record, "magic-link", service.back)).url);
  await button(page, "Confirm and create a passkey").click();
  await expect(button(page, "Use passkey")).toBeVisible();
  await button(page, "Confirm it's me").click();
  await returned(page);
});

test("email fallback confirms when the passkey is on another device", async ({ page, browser, service }) => {
  const record = await service.owner.addRecord();
  const phone = await browser.newPage();
  await addDevice(phone);
  await enrolByLink(phone, service, record);
  await phone.close();
  const { url, tokenRef } = await service.asker.start(record, "passkey-assert", {
    ...service.back,
    "email-fallback": true,
  });
  await page.goto(url);
  await button(page, "Email me a code").click();
  await page.getByLabel("Code").fill((await service.mailTo(record.email, /Your code/)).code);
  await button(page, "Continue").click();
  await returned(page);
  expect((await service.asker.status(tokenRef)).evidence.factor).toBe("email");
});

test("a passkey on another device and a device with no screen lock get different advice", async ({
  page,
  browser,
  service,
}) => {
  const scene = await stepScenes.assert(service);
  await addDevice(page);
  await scene.show(page);
  await button(page, "Use passkey").click();
  await expect(problem(page)).toContainText("on another device");
  await expect(problem(page)).not.toContainText("screen lock");

  const unlocked = await browser.newPage();
  const cdp = await unlocked.context().newCDPSession(unlocked);
  await cdp.send("WebAuthn.enable");
  await cdp.send("WebAuthn.addVirtualAuthenticator", {
    options: { protocol: "ctap2", transport: "internal", hasResidentKey: true },
  });
  await (await stepScenes.create(service)).show(unlocked);
  await expect(unlocked.getByText("found no screen lock")).toBeVisible();
  await button(unlocked, "Create passkey").click();
  await expect(problem(unlocked)).toContainText("no screen lock");
  await expect(problem(unlocked)).not.toContainText("another device");
  await unlocked.close();
});

test("a password manager whose getTransports throws enrols, and is told of a passkey that we did not keep", async ({
  page,
  service,
}) => {
  const device = await addDevice(page);
  await page.addInitScript(() => {
    AuthenticatorAttestationResponse.prototype.getTransports = () => {
      throw new TypeError("Illegal invocation");
    };
  });
  await enrolByLink(page, service, await service.owner.addRecord());

  const scene = await begin(service, "magic-link");
  await scene.show(page);
  await page.route("**/ceremony", async (route) => {
    if (route.request().postData()?.includes("answer="))
      await service.asker.ok("DELETE", scene.reply.response.resource);
    await route.continue();
  });
  await button(page, "Confirm and create a passkey").click();
  await expect(heading(page)).toHaveText("This request was cancelled");
  await expect.poll(device.credentials).toHaveLength(1);
});
