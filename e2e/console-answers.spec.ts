import type { Page } from "@playwright/test";
import { submitButton } from "../cli/local/forms.ts";
import { accessBody, recordBody } from "../test/support/api.ts";
import { inviteStaff } from "../test/support/staff.ts";
import { confirmed } from "./console-scenes.ts";
import { addDevice, button, expect, heading, signInByCode, test } from "./fixtures.ts";

test.use({ viewport: { width: 1280, height: 800 } });

const answer = (page: Page) => page.locator(".answer");
const table = (page: Page, name: string) => page.getByRole("region", { name, exact: true });

async function join(page: Page, service, role: string, ending = "") {
  await addDevice(page);
  await page.goto((await inviteStaff(service, role)).link + ending);
  await button(page, "Create passkey").click();
  await expect(heading(page)).toHaveText("Today");
}

async function find(page: Page, text: string) {
  await page.getByLabel("Search", { exact: true }).fill(text);
  await button(page, "Find").click();
}

/** Nothing may overflow a phone. With SCREENSHOTS, it also takes pictures. */
async function look(page: Page, name: string) {
  const { SCREENSHOTS } = process.env;
  for (const [width, colorScheme] of [
    [360, "dark"],
    [1280, "dark"],
    [1280, "light"],
  ] as const) {
    await page.setViewportSize({ width, height: 800 });
    await page.emulateMedia({ colorScheme });
    expect.soft(await page.evaluate(() => document.documentElement.scrollWidth), name).toBeLessThanOrEqual(width);
    if (SCREENSHOTS)
      await page.screenshot({ path: `${SCREENSHOTS}/answers-${name}-${width}-${colorScheme}.png`, fullPage: true });
  }
}

test("support answers a displaced caller, who does as they are told, and is asked again", async ({
  page,
  browser,
  service,
}) => {
  test.slow();
  const { owner, asker } = service;
  const caller = await owner.addRecord();
  await submitButton(
    (await owner.start(caller, "magic-link", { "access-record": accessBody({}) })).url,
    "Confirm and agree",
  );
  const { mail } = await owner.start(caller);
  await asker.addRecord({ mpxn: caller.mpxn, moveIn: "2025-01-01" });

  await join(page, service, "support");
  await find(page, `ref:${/\(ref (\w+)\)/.exec(mail.subject)?.[1]}`);
  await expect(answer(page)).toContainText("Another record says that someone else moved in later");
  await expect(answer(page)).not.toContainText("new request");
  const choice = /sign in at \/account and choose "(.+?)"/.exec(await answer(page).innerText())?.[1] ?? "";
  await look(page, "request");
  await find(page, `Sample Caller <${caller.email}>`);
  await expect(answer(page)).toContainText(choice);
  await expect(table(page, "Access records")).toContainText("Paused");
  await look(page, "person");
  await table(page, "Access records").getByRole("link", { name: /^ak_/ }).click();
  await expect(answer(page)).toContainText("no data is released");
  await look(page, "access");

  const phone = await browser.newPage();
  await signInByCode(phone, service, caller.email);
  await button(phone, choice).click();
  await button(phone, "Yes, ask them to look").click();
  await expect(phone.locator("main")).toContainText("We have asked Sample Operator");
  await phone.close();
  await page.reload();
  await expect(answer(page)).toContainText("An operator must settle that");

  const { disputes } = (await service.admin("GET", "/v1/admin/disputes")).body;
  const disputeId = disputes.find(({ mpxn }) => mpxn === caller.mpxn)["dispute-id"];
  await service.admin("POST", `/v1/admin/disputes/${disputeId}/uphold`, { reason: "Case 1" });
  await page.reload();
  await expect(answer(page)).toContainText("Nothing here stops the data");
  expect((await owner.status(await confirmed(owner, caller))).status).toBe("confirmed");
});

test("a campaign's columns add up, and a person with many records is paged", async ({ page, service }) => {
  test.slow();
  const company = await service.addDataUser();
  const more = { campaign: "sample-spring", "access-record": accessBody({}) };
  for (const label of ["Confirm and agree", "Confirm and agree", "I do not agree", "This wasn't me", undefined]) {
    const { url } = await company.start(await company.addRecord(), "magic-link", more);
    if (label) await submitButton(url, label);
  }
  await join(page, service, "support");
  await page.goto(`${service.origin}/console/campaigns?company=${company.duid}`);
  const names = ["Started", "Confirmed", "Waiting", "Declined", "Refused", "Share confirmed"];
  await expect(page.getByRole("columnheader")).toHaveText(["Campaign", "Latest start", ...names]);
  await expect(page.locator("td.number")).toHaveText(["5", "2", "1", "1", "1", "40%"]);
  await look(page, "campaigns");

  const { email, mpxn } = await company.addRecord();
  const records = Array.from({ length: 24 }, (_, year) => recordBody(mpxn, `${1995 + year}-01-01`, { email }));
  await company.ok("POST", "/v1/identity-records/batch", { "identity-records": records });
  await find(page, email);
  await expect(table(page, "Records").getByRole("row")).toHaveCount(21);
  await page.getByRole("navigation", { name: "Records: pages" }).getByRole("link", { name: "Next page" }).click();
  await expect(table(page, "Records").getByRole("row")).toHaveCount(6);
  await look(page, "paged");
});

test("an operator gives a provider its own limit, and sees a change of address", async ({ page, browser, service }) => {
  test.slow();
  const provider = await service.addDataUser({ role: "provider", "display-name": "Sample Provider" });
  // A mail client may take the end of a sentence for part of the link.
  await join(page, service, "operator", ".");
  await find(page, provider.duid);
  await page.getByRole("link", { name: "Change", exact: true }).click();
  await page.getByLabel("Requests a minute").fill("90,000");
  await look(page, "limit");
  await button(page, "Preview").click();
  await page.getByLabel("Reason").fill("Case 2");
  await button(page, "Save changes").click();
  await expect(page.locator("main")).toContainText("90,000, its own limit");
  await look(page, "provider");
  await page.getByRole("link", { name: "Companies" }).click();
  await expect(page.getByRole("row", { name: "Sample Provider" })).toContainText("90,000");
  await look(page, "companies");

  const [{ email }, phone] = [await service.owner.addRecord(), await browser.newPage()];
  await signInByCode(phone, service, email);
  await phone.getByText("Change email address").click();
  await phone.getByLabel("New email address").fill(`new.${email}`);
  await button(phone, "Email me a code").click();
  await phone.getByLabel("Code").fill((await service.mailTo(`new.${email}`)).code);
  await button(phone, "Continue").click();
  await expect(button(phone, "Stop this change")).toBeVisible();
  await phone.close();
  await page.getByRole("link", { name: "Today" }).click();
  await page.getByRole("link", { name: "Email changes" }).click();
  await look(page, "address-changes");
  await table(page, "Waiting, soonest first").getByRole("link").last().click();
  await expect(table(page, "Changes of address")).toContainText("Waiting");
  expect(await page.content()).not.toContain(email);
});
