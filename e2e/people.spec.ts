import { randomInt } from "node:crypto";
import { newEmail } from "../test/support/api.ts";
import { confirmByLink, doneBanner, grant, signInByPasskey, stateOf } from "./customer.ts";
import { addDevice, button, COMPANY, enrolByLink, expect, problem, returned, signInByCode, test } from "./fixtures.ts";

test("a company's own passkey, on a record given my address, opens nothing of mine, and I am told", async ({
  page,
  browser,
  service,
}) => {
  const mine = await service.owner.addRecord();
  const ak = await grant(page, service.asker, mine);
  const rogue = await service.addDataUser({
    "display-name": "Sample Rogue",
    "return-urls": [service.back["passkey-return-url"]],
  });
  const office = await browser.newPage();
  await addDevice(office);
  const planted = await rogue.addRecord({
    mpxn: mine.mpxn,
    email: null,
    "initiate-passkey-registration": true,
    ...service.back,
  });
  await office.goto(planted.enrolment["redirect-url"]);
  await button(office, "Create passkey").click();
  await returned(office);
  await rogue.ok("PATCH", `/v1/identity-records/${planted.ir}`, { email: mine.email });
  expect((await service.mailTo(mine.email, /passkey|Sample Rogue/)).text).toContain("Sample Rogue");

  await signInByPasskey(office, service);
  const download = await (await office.request.get(`${service.origin}/account/download`)).text();
  for (const hidden of [ak, "Ynni", mine.email]) expect((await office.content()) + download).not.toContain(hidden);
  await office.goto(`${service.origin}/account/withdraw?ak=${ak}`);
  await expect(problem(office)).toContainText("no longer in your account");

  await signInByCode(page, service, mine.email);
  await expect(page.getByText("Set up through Sample Rogue")).toBeVisible();
  await button(page, "Remove passkey").click();
  await expect(page.getByText("You can only shut it out")).toBeVisible();
  await button(page, "Yes, remove").dblclick();
  await expect(doneBanner(page)).toHaveText("That passkey no longer works for the company's record of you.");
  await office.goto(`${service.origin}/account`);
  await expect(button(office, "Sign in with a passkey")).toBeVisible();
  await office.close();
});

test("when a company changes its record's address, my consent stays mine to withdraw", async ({ page, service }) => {
  const [mine, stranger] = [await service.owner.addRecord(), newEmail()];
  const ak = await grant(page, service.asker, mine);
  await service.owner.ok("PATCH", `/v1/identity-records/${mine.ir}`, { email: stranger });

  await signInByCode(page, service, stranger);
  await expect(page.getByText("There is no active access in your name")).toBeVisible();
  await expect(page.getByText(COMPANY)).toHaveCount(0);
  await button(page, "Sign out").click();
  await expect(doneBanner(page)).toHaveText("You have signed out.");

  await signInByCode(page, service, mine.email);
  await button(page, "Withdraw access").click();
  await button(page, "Yes, withdraw").click();
  await expect(doneBanner(page)).toContainText("not getting our messages");
  expect(await stateOf(service, ak)).toBe("REVOKED");
});

test("one passkey works at gas and electricity, and its account shows who has access to both", async ({
  page,
  service,
}) => {
  await addDevice(page);
  const electricity = await service.owner.addRecord();
  const mprn = `${randomInt(100_000, 999_999)}${electricity.mpxn.slice(-4)}`;
  const gas = await (await service.addDataUser()).addRecord({ mpxn: mprn, email: electricity.email });
  await service.asker.spend(await enrolByLink(page, service, electricity));
  const { url, tokenRef } = await service.owner.start(gas, "passkey-assert", service.back);
  await page.goto(url);
  await button(page, "Use passkey").click();
  await returned(page);
  await service.owner.spend(tokenRef);

  await signInByPasskey(page, service);
  for (const [fuel, company] of [
    ["Electricity", COMPANY],
    ["Gas", "Sample Energy"],
  ]) {
    const title = page.getByRole("heading", { name: `${fuel} meter ending ${mprn.slice(-4)}` });
    await expect(page.locator("section", { has: title }).getByRole("heading", { level: 3 })).toHaveText([company]);
  }
  await button(page, "Add a passkey").click();
  await expect(problem(page)).toContainText("already has a passkey");
});

test("a company reaches each of a couple who share a meter and a date", async ({ page, service }) => {
  const first = await service.owner.addRecord();
  const second = await service.owner.addRecord({ mpxn: first.mpxn });
  const subjects = new Set();
  for (const record of [first, second]) {
    const { status, subject } = await confirmByLink(page, service.asker, record, { "expected-email": record.email });
    expect(status).toBe("confirmed");
    subjects.add(subject);
  }
  expect(subjects.size).toBe(2);
});

test("a code makes the passkey that a company set up my own", async ({ page, service }) => {
  await addDevice(page);
  const record = await service.owner.addRecord({ "initiate-passkey-registration": true, ...service.back });
  await page.goto(record.enrolment["redirect-url"]);
  await button(page, "Create passkey").click();
  await returned(page);
  await grant(page, service.asker, await service.owner.addRecord({ email: record.email }));
  await signInByPasskey(page, service);
  await expect(button(page, "Withdraw access")).toHaveCount(0);
  await button(page, "Email me a code").click();
  await page.getByLabel("Code").fill((await service.mailTo(record.email, /passkey your own/)).code);
  await button(page, "Continue").click();
  await expect(doneBanner(page)).toContainText("This passkey is now yours");
  await expect(button(page, "Withdraw access")).toBeVisible();
});
