// Every page of the account and of the notice, through axe.
import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { accessBody, newEmail, newMeter } from "../test/support/api.ts";
import { confirmByLink, doneBanner, enrolAtSignUp, noticeTo, signInByPasskey } from "./customer.ts";
import {
  addDevice,
  button,
  COMPANY,
  enrolByLink,
  expect,
  heading,
  problem,
  returned,
  signInByCode,
  test,
} from "./fixtures.ts";

/** SCREENSHOTS=folder keeps a picture of each state, at phone and desktop width. */
const folder = process.env.SCREENSHOTS;

async function picture(page: Page, name: string) {
  if (!folder) return;
  for (const width of [1100, 320]) {
    await page.setViewportSize({ width, height: 640 });
    await page.screenshot({ path: `${folder}/account-${name}-${width}.png`, fullPage: true });
  }
}

async function inspect(page: Page, name: string) {
  await expect(page.locator(".reserved")).toHaveCount(0);
  const axe = new AxeBuilder({ page }).options({ rules: { "target-size": { enabled: true } } }).setLegacyMode();
  const { violations } = await axe.analyze();
  expect
    .soft(
      violations.map(({ id, nodes }) => [id, nodes.map((node) => node.html)]),
      name,
    )
    .toEqual([]);
  expect.soft(await page.evaluate(() => document.documentElement.scrollWidth), `${name} fits`).toBeLessThanOrEqual(320);
  await picture(page, name);
}

/** Welsh in dark colours, then English in light. Pages that share another's parts get the first only with pictures. */
async function audit(page: Page, name: string, inBoth = Boolean(folder)) {
  await page.waitForLoadState("load");
  if (!inBoth) return inspect(page, name);
  for (const [lang, link, colorScheme] of [
    ["cy", "Cymraeg", "dark"],
    ["en", "English", "light"],
  ] as const) {
    await page.emulateMedia({ colorScheme });
    await page.getByRole("link", { name: link }).click();
    await expect(page.locator("html")).toHaveAttribute("lang", lang);
    await inspect(page, `${name}-${lang}`);
  }
}

async function auditBehind(page: Page, label: string, name: string) {
  const from = page.url();
  await button(page, label).first().click();
  await page.waitForURL((url) => url.href !== from);
  await audit(page, name);
  await page.goto(from);
}

async function pictureMail(page: Page, { html }, name: string) {
  if (!folder) return;
  await page.goto("about:blank");
  await page.setContent(html);
  await picture(page, name);
}

test.describe.configure({ timeout: 240_000 });

test("an account with eleven meters shows who has access, what was agreed and what has changed", async ({
  page,
  service,
}) => {
  const { owner, asker } = service;
  await addDevice(page);
  const at = (line: string, mpxn = newMeter(), moveIn = "2021-06-01") => ({
    mpxn,
    "pii-principal": {
      mpxn,
      "move-in-date": moveIn,
      address: { addressLine1: line, townCity: "Sampleton", postcode: "ZZ99 9ZZ" },
    },
  });
  const home = await owner.addRecord(at("1 Sample Street", newMeter(), "2024-01-01"));
  for (let flat = 1; flat <= 10; flat += 1)
    await owner.addRecord({ ...at(`Flat ${flat}, Sample Court`), email: home.email });
  await enrolByLink(page, service, home);

  const terms = accessBody({ expiry: "2090-01-01T00:00:00Z" });
  const controller = (name: string, role: string) => ({ name, role, "contact-url": "https://app.example/contact" });
  Object.assign(terms["record-metadata"]["controller-arrangement"], {
    "arrangement-type": "joint",
    "art26-reference": "sample",
    controllers: [controller("Sample Lead Ltd", "lead"), controller("Sample Joint Ltd", "joint")],
  });
  Object.assign(terms.processing, { recipients: [{ name: "Sample Recipient Ltd" }] });
  const agreement = await asker.start(home, "magic-link", { "access-record": terms, ...service.back });
  await page.goto(agreement.url);
  await button(page, "Confirm and agree").click();
  await returned(page);
  const [{ ak }] = (await asker.status(agreement.tokenRef))["access-keys"];
  await asker.ok("PUT", `/v1/access-records/${ak}`, {
    ...terms,
    processing: { ...terms.processing, purpose: "Sell to advertisers" },
  });
  const register = async (more = {}) =>
    (await owner.ok("POST", "/v1/access-records", accessBody({ ir: home.ir, ...more })))["access-token"].key;
  await register({ basis: "uk-contract" });
  for (let count = 0; count < 4; count += 1) {
    await owner.ok("DELETE", `/v1/access-records/${await register()}`);
    await asker.start(home, "passkey-assert");
  }

  await page.goto(`${service.origin}/account`);
  await audit(page, "sign-in");
  await page.getByLabel("Email address").fill("sample.nobody@example.com");
  await button(page, "Email me a code").click();
  await page.getByLabel("Code").fill("12");
  await button(page, "Continue").click();
  await expect(problem(page)).toBeFocused();
  await audit(page, "sign-in-code", true);

  await signInByCode(page, service, home.email);
  await expect(page.locator(".meter .tag")).toHaveText(["Active", "Paused", ...Array(3).fill("Ended by the company")]);
  const consent = page.locator(".item", { hasText: COMPANY });
  await expect(consent.getByText("Sample Lead Ltd; Sample Joint Ltd").first()).toBeVisible();
  await expect(consent.getByText("Sample Recipient Ltd").first()).toBeVisible();
  await expect(consent).toContainText(
    /Sell to advertisers.*own word.*has changed this since you agreed.*To suggest a cheaper tariff/,
  );
  await audit(page, "overview", true);
  for (const [label, name] of [
    ["Withdraw access", "withdraw"],
    ["Remove passkey", "remove"],
    ["Rename", "rename"],
    ["I have moved out", "moved-out"],
  ])
    await auditBehind(page, label, name);
  for (const [link, name] of [
    ["See all 6 access records", "meter"],
    ["See all 6 requests", "requests"],
  ]) {
    await page.getByRole("link", { name: link }).click();
    await audit(page, name);
    await page.getByRole("link", { name: "Go back" }).click();
  }
  await page.getByRole("link", { name: "Next" }).first().click();
  await expect(page.locator(".meter")).toHaveCount(1);
});

test("axe finds nothing on the notice, its answers, or the account's pages about who lives there", async ({
  page,
  service,
}) => {
  const earlier = await service.owner.addRecord();
  await confirmByLink(page, service.owner, earlier);
  const later = await service.asker.addRecord({ mpxn: earlier.mpxn, moveIn: "2025-03-01" });
  await confirmByLink(page, service.asker, later);
  const notice = await noticeTo(service, earlier.email);
  await pictureMail(page, notice, "notice-mail-en");
  await page.goto(`${service.origin}/occupancy?notice=${"x".repeat(2000)}`);
  expect(await page.locator("main").innerHTML()).not.toContain("xxxx");
  await page.goto(`${service.origin}/occupancy?notice=x`);
  await audit(page, "notice-unknown");
  await page.goto(notice.url);
  await audit(page, "notice", true);
  await auditBehind(page, "I have moved out", "notice-moved-out");
  await button(page, "Someone else lives here too").click();
  await button(page, "Continue").click();
  await expect(problem(page)).toBeFocused();
  await audit(page, "notice-housemate");
  await page.getByLabel("Their email address").fill(later.email);
  await button(page, "Continue").click();
  await expect(heading(page)).toHaveText("Thank you for telling us");
  await audit(page, "notice-answered");

  await signInByCode(page, service, earlier.email);
  await audit(page, "displaced", true);
  await auditBehind(page, "I still live here", "still-here");
  await auditBehind(page, "Take this back", "take-back");
  await page.context().clearCookies();
  await signInByCode(page, service, later.email);
  await audit(page, "invited");
  await auditBehind(page, "Someone else lives here too", "housemate");
});

test("a record's passkey, and the notice about it, which follows the person's language", async ({ page, service }) => {
  await addDevice(page);
  const mine = await service.asker.addRecord();
  const { url } = await service.asker.start(mine, "magic-link", { language: "cy", ...service.back });
  await page.goto(url);
  await button(page, "Cadarnhau mai fi sydd yma").click();
  await returned(page);
  const { enrolment } = await service.owner.addRecord({
    ...mine,
    "initiate-passkey-registration": true,
    ...service.back,
  });
  await page.goto(enrolment["redirect-url"]);
  await button(page, "Create passkey").click();
  await returned(page);
  const notice = await noticeTo(service, mine.email);
  expect(notice.html).toContain('<html lang="cy">');
  await pictureMail(page, notice, "notice-mail-cy");

  await signInByPasskey(page, service);
  await audit(page, "record-passkey");
  await auditBehind(page, "Email me a code", "claim");
  await pictureMail(page, await service.mailTo(mine.email, /passkey your own/), "claim-mail");

  await page.context().clearCookies();
  await page.goto(notice.url);
  await expect(page.locator("html")).toHaveAttribute("lang", "cy");
  await page.getByRole("link", { name: "English" }).click();
  await expect(page.getByRole("button")).toHaveText(["That was me", "That was not me"]);
  await audit(page, "notice-passkey");
  await button(page, "That was not me").dblclick();
  await expect(heading(page)).toHaveText("We have stopped that passkey");
  await signInByCode(page, service, mine.email);
  await expect(page.getByText("You have no passkey")).toBeVisible();
  await button(page, "Sign out everywhere").dblclick();
  await expect(doneBanner(page)).toHaveText("You have signed out on every device.");
});

/** A consent that is given with the page's passkey. */
async function agreeByPasskey(page: Page, service, record) {
  await page.goto((await service.asker.start(record, "passkey-assert", service.back)).url);
  await button(page, "Use passkey").click();
  await service.asker.spend((await returned(page))["dar-passkey-token"]);
}

test("axe finds nothing on the pages that remove a last way in, and each says what is lost", async ({
  page,
  service,
}) => {
  await addDevice(page);
  const { record } = await enrolAtSignUp(page, service);
  await agreeByPasskey(page, service, record);
  const auditRemoval = async (name: string, words: RegExp) => {
    await button(page, "Remove passkey").click();
    await expect(page.locator(".banner")).toHaveText(words);
    await audit(page, name);
  };
  await signInByCode(page, service, record.email);
  await audit(page, "set-up-for-me");
  await auditRemoval("remove-set-up-for-me", /withdrawn too.*confirm your email address first/);
  await signInByPasskey(page, service);
  await auditRemoval("remove-last", /last way to sign in.*add another passkey first/);

  const passkey = new URL(page.url()).searchParams.get("passkey");
  await service.owner.ok("DELETE", `/v1/identity-records/${record.ir}/credentials/${passkey}`);
  await signInByPasskey(page, service);
  await expect(button(page, "Add a passkey")).toHaveCount(0);
  await audit(page, "only-signs-in");
  await auditRemoval("remove-only-signs-in", /withdraws your consents \(1\)\.\s*$/);
});

test("axe finds nothing on access in another's name, or on shutting out their passkey", async ({ page, service }) => {
  await addDevice(page);
  const { record } = await enrolAtSignUp(page, service, { email: null });
  await agreeByPasskey(page, service, record);
  await service.owner.ok("POST", "/v1/access-records", accessBody({ ir: record.ir, basis: "uk-contract" }));
  const email = newEmail();
  await service.owner.ok("PATCH", `/v1/identity-records/${record.ir}`, { email });
  await pictureMail(page, await service.mailTo(email, /has a passkey/), "has-passkey-mail");

  await signInByCode(page, service, email);
  await expect(page.locator(".meter .item")).toHaveText([/Sample Energy.*Contract.*not in your name/]);
  await expect(page.locator("main")).not.toContainText("cheaper tariff");
  await audit(page, "anothers-access", true);
  await button(page, "Remove passkey").click();
  await expect(page.getByText("You can only shut it out")).toBeVisible();
  await audit(page, "shut-out");
  await button(page, "Yes, remove").click();
  await expect(doneBanner(page)).toContainText("no longer works for the company's record");
  await signInByPasskey(page, service);
  await expect(button(page, "Withdraw access")).toBeVisible();
});

test("both addresses are told of a change, each in its own language", async ({ page, service }) => {
  const [english, welsh] = [await service.owner.addRecord(), await service.owner.addRecord()];
  await page.goto((await service.asker.start(welsh, "magic-link", { language: "cy", ...service.back })).url);
  await button(page, "Cadarnhau mai fi sydd yma").click();
  await returned(page);
  for (const [{ ir }, { email }] of [
    [english, welsh],
    [welsh, english],
  ])
    await service.owner.ok("PATCH", `/v1/identity-records/${ir}`, { email });
  for (const [name, to, other, subject] of [
    ["changed-mail-en", english, welsh, /changed the email address/],
    ["given-mail-en", english, welsh, /gave your email address/],
    ["changed-mail-cy", welsh, english, /wedi newid y cyfeiriad/],
    ["given-mail-cy", welsh, english, /Rhoddodd/],
  ] as const) {
    const mail = await service.mailTo(to.email, subject);
    expect(mail.text).not.toContain(other.email);
    await pictureMail(page, mail, name);
  }
});
