import { readFile } from "node:fs/promises";
import { accessBody } from "../test/support/api.ts";
import { httpCustomer } from "../test/support/http-customer.ts";
import { startReceiver } from "../test/support/receiver.ts";
import { addDevice, button, enrolByLink, expect, heading, problem, signInByCode, test } from "./fixtures.ts";

test("sign in by code, add a passkey, sign out, sign in with it, and withdraw", async ({ page, service }) => {
  const { owner, asker } = service;
  await addDevice(page);
  const receiver = await startReceiver();
  const { wid } = await asker.ok("POST", "/v1/webhooks", {
    "callback-url": receiver.url,
    "event-types": ["consent.withdrawal"],
  });
  const record = await owner.addRecord();
  const { url, tokenRef } = await asker.start(record);
  await page.goto(url);
  await button(page, "Confirm it's me").click();
  await expect(heading(page)).toHaveText("You have confirmed it's you");
  const ak = (await asker.spend(tokenRef)).body["access-token"].key;
  await owner.ok("POST", "/v1/access-records", accessBody({ ir: record.ir, basis: "uk-contract" }));

  await signInByCode(page, service, record.email);
  await expect(page.getByRole("link", { name: "Contact Sample Controller Ltd" })).toHaveAttribute(
    "href",
    "https://app.example/contact",
  );
  await button(page, "Add a passkey").click();
  await button(page, "Rename").click();
  await page.getByLabel("Name").fill("My <phone>");
  await button(page, "Save").click();
  await expect(page.getByRole("heading", { name: "My <phone>" })).toBeVisible();
  await service.mailTo(record.email, /passkey was added/);

  const cookies = await page.context().cookies();
  await button(page, "Sign out").click();
  await expect(page.getByText("You have signed out.")).toBeVisible();
  await page.context().addCookies(cookies);
  await page.reload();
  await button(page, "Sign in with a passkey").click();
  await button(page, "Withdraw access").click();
  expect(receiver.received).toEqual([]);
  await button(page, "Yes, withdraw").click();
  await expect(page.getByText("Withdrawn", { exact: true })).toBeVisible();
  const event = await receiver.event("consent.withdrawal");
  service.conforms.event(event);
  expect(event.payload).toMatchObject({ ak, mpxn: record.mpxn, duid: asker.duid });

  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Download my data").click()]);
  const [meter] = JSON.parse(await readFile(await download.path(), "utf8")).meters;
  expect(meter).toMatchObject({
    mpxn: record.mpxn,
    passkeys: [{ name: "My <phone>" }],
    reidentifications: [{ outcome: "confirmed" }],
  });
  await asker.ok("DELETE", `/v1/webhooks/${wid}`);
  receiver.stop();
});

test("a removed passkey works nowhere, and the session that it opened has ended", async ({
  page: phone,
  browser,
  service,
}) => {
  await addDevice(phone);
  const record = await service.owner.addRecord();
  await enrolByLink(phone, service, record);
  await phone.goto(`${service.origin}/account`);
  await button(phone, "Sign in with a passkey").click();
  await expect(heading(phone)).toHaveText("Your account");
  const open = await service.asker.start(record, "passkey-assert");

  const laptop = await (await browser.newContext({ javaScriptEnabled: false })).newPage();
  await signInByCode(laptop, service, record.email);
  await button(laptop, "Remove passkey").click();
  await button(laptop, "Yes, remove").click();
  await expect(laptop.getByText("You have no passkey")).toBeVisible();
  await laptop.context().close();

  expect(await (await phone.request.get(`${service.origin}/api/auth/session`)).json()).toEqual({});
  await phone.reload();
  await button(phone, "Sign in with a passkey").click();
  await expect(problem(phone)).toContainText("could not accept that passkey");
  await phone.goto(open.url);
  await button(phone, "Use passkey").click();
  await expect(problem(phone)).toContainText("no passkey for this meter");
});

test("the sign-in page says the same for an unknown address, and keeps a mistyped one", async ({ page, service }) => {
  const said: string[] = [];
  for (const email of [(await service.owner.addRecord()).email, "sample.nobody@example.com"]) {
    await page.goto(`${service.origin}/account`);
    await page.getByLabel("Email address").fill(email);
    await button(page, "Email me a code").click();
    await page.getByLabel("Code").fill("000000");
    await button(page, "Continue").click();
    await expect(problem(page)).toBeFocused();
    // It shows only once the page's scripts have run.
    await expect(button(page, "Sign in with a passkey")).toBeVisible();
    said.push(page.url() + (await page.locator("main").innerText()).replace(email, ""));
  }
  expect(said[0]).toBe(said[1]);

  await page.getByRole("link", { name: "Use a different address" }).click();
  await page.getByLabel("Email address").fill("sample@example");
  await button(page, "Email me a code").click();
  await expect(problem(page)).toBeFocused();
  await expect(page.getByLabel("Email address")).toHaveValue("sample@example");
});

test("a code still works after a passkey prompt is dismissed, and a removed passkey leaves the device", async ({
  page,
  service,
}) => {
  const device = await addDevice(page);
  await page.addInitScript(() => {
    PublicKeyCredential.signalUnknownCredential = async (what) =>
      sessionStorage.setItem("unknown", JSON.stringify(what));
  });
  const record = await service.owner.addRecord();
  await enrolByLink(page, service, record);
  await page.goto(`${service.origin}/account`);
  await page.getByLabel("Email address").fill(record.email);
  await button(page, "Email me a code").click();
  await expect(page.getByLabel("Code")).toBeVisible();
  await button(page, "Email me a code").click();
  await expect(page.getByText("a new code is on its way")).toBeVisible();
  await device.setVerified(false);
  await button(page, "Sign in with a passkey").click();
  await expect(problem(page)).toBeFocused();
  await page.getByLabel("Code").fill((await service.mailTo(record.email, /sign in/)).code);
  await button(page, "Continue").dblclick();
  await button(page, "Remove passkey").click();
  await button(page, "Yes, remove").click();
  await expect.poll(() => page.evaluate(() => sessionStorage.getItem("unknown"))).toContain("credentialId");
  await page.context().clearCookies({ name: /removing/ });
  await button(page, "Sign out").click();
  await expect(page.getByText("You have signed out.")).toBeVisible();

  // A device that was not there to be told hears when the passkey is next tried.
  await device.setVerified(true);
  await page.evaluate(() => sessionStorage.clear());
  await button(page, "Sign in with a passkey").click();
  await expect(problem(page)).toContainText("we no longer have it");
  expect(await page.evaluate(() => sessionStorage.getItem("unknown"))).toMatch(
    /"rpId":"localhost","credentialId":"[\w-]+"/,
  );
});

test.describe("without JavaScript", () => {
  test.use({ javaScriptEnabled: false });

  test("at the mail limit I sign in with a code that strangers asked for, sign out, and am never told so wrongly", async ({
    page,
    service,
  }) => {
    const { email } = await service.owner.addRecord();
    const stranger = httpCustomer(service.origin, (path, init) => fetch(service.origin + path, init));
    await stranger.request("/account");
    const ask = () => stranger.request("/account/press", { press: "send-code", email });
    for (let count = 0; count < 49; count += 1) await ask();
    for (let count = 0; count < 49; count += 1) await service.mailTo(email, /sign in/);
    await ask();

    await signInByCode(page, service, email);
    expect(service.inbox.messages.filter(({ to }) => to === email)).toHaveLength(50);
    const cookies = await page.context().cookies();
    await page.goto(`${service.origin}/account?done=signed-out&problem=signed-out`);
    await expect(heading(page)).toHaveText("Your account");
    await expect(page.locator("main")).not.toContainText("signed out");
    await page.context().clearCookies({ name: /csrf/ });
    await button(page, "Sign out").click();
    await expect(page.getByText("You have signed out.")).toBeVisible();
    expect((await page.context().cookies()).filter(({ name }) => /session/.test(name))).toEqual([]);
    await page.context().addCookies([...cookies, { ...cookies[0], name: "next-auth.callback-url", value: "x" }]);
    await page.reload();
    await expect(heading(page)).toHaveText("Sign in to your account");
  });
});
