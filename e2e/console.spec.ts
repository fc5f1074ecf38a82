import AxeBuilder from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { submitButton } from "../cli/local/forms.ts";
import { startReceiver } from "../test/support/receiver.ts";
import { inviteStaff } from "../test/support/staff.ts";
import { confirmed, dispute, everyPlace } from "./console-scenes.ts";
import { addDevice, button, expect, heading, test } from "./fixtures.ts";

test.use({ viewport: { width: 1280, height: 800 } });

const link = (within: Pick<Page, "getByRole">, name: string) => within.getByRole("link", { name, exact: true });
const row = (page: Page, hasText: string) => page.getByRole("row").filter({ hasText });
const done = (page: Page) => page.getByRole("status");

async function join(page: Page, service, role: string, duid?: string) {
  const invited = await inviteStaff(service, role, duid);
  await addDevice(page);
  await page.goto(invited.link);
  await button(page, "Create passkey").click();
  await expect(heading(page)).toHaveText("Today");
  return invited;
}

async function find(page: Page, text: string) {
  await page.getByLabel("Search", { exact: true }).fill(text);
  await button(page, "Find").click();
}

async function confirmAction(page: Page, name: string, reason: string) {
  await page.getByLabel("Reason").fill(reason);
  await button(page, name).click();
}

test("support finds a request from the reference in a mail, and reads why it failed", async ({ page, service }) => {
  const record = await service.owner.addRecord();
  const { url, mail } = await service.asker.start(record);
  await submitButton(url, "This wasn't me");
  await join(page, service, "support");
  await button(page, "Sign out").click();
  await button(page, "Sign in with a passkey").click();

  const reference = /\(ref (\w+)\)/.exec(mail.subject)?.[1] ?? "";
  await find(page, reference);
  await expect(heading(page)).toHaveText(`Request ${reference}`);
  await expect(page.locator("main")).toContainText(`Whoever opened the link chose "This wasn't me"`);
  await expect(page.locator(".timeline li")).toHaveText([/Started/, /Mail accepted by the relay.*250/, /Declined/]);

  const urls: string[] = [];
  page.on("request", (request) => urls.push(request.url()));
  await find(page, record.email);
  await expect(heading(page)).toHaveText(/^s\*+\w@example\.com$/);
  await link(page, record.mpxn).first().click();
  await expect(page.locator("main")).toContainText("It has the latest move-in date at this meter.");
  expect(await page.content()).not.toContain(record.email);
  expect(urls.filter((each) => !each.startsWith(service.origin) || each.includes("example.com"))).toEqual([]);
});

test("an operator resolves a dispute and undoes an import", async ({ page, service }) => {
  const [dismissed, upheld] = [await dispute(service, "march.csv"), await dispute(service, "april.csv")];
  const { staffId } = await join(page, service, "operator");
  await page.getByRole("link", { name: "Open disputes" }).click();
  await link(row(page, dismissed.mpxn), "Dismiss").click();
  await confirmAction(page, "Dismiss dispute", "Case 1: saw the tenancy agreement");
  await expect(done(page)).toHaveText("The dispute is dismissed.");
  await link(row(page, upheld.mpxn), "Uphold").click();
  await expect(page.locator("#preview")).toContainText("1 other record will be current again");
  await confirmAction(page, "Uphold dispute", "Case 2: the wrong meter");
  await expect(done(page)).toHaveText("The dispute is upheld. 1 record voided.");
  expect(JSON.stringify((await service.admin("GET", "/v1/admin/disputes")).body)).not.toMatch(
    new RegExp(`${dismissed.mpxn}|${upheld.mpxn}`),
  );

  await link(page, "Voids and imports").click();
  await link(row(page, "march.csv"), "Undo").click();
  await expect(page.locator("#preview")).toContainText("Voids 2 records at 2 meters");
  await button(page, "Undo import").click();
  await expect(page.locator("main").getByRole("alert")).toContainText("Reason is required");
  await confirmAction(page, "Undo import", "Case 3: the wrong file");
  await expect(done(page)).toHaveText("2 records voided.");
  await expect(link(page, "Take back").first()).toBeVisible();
  await expect(link(row(page, "march.csv"), "Undo")).toHaveCount(0);
  expect((await service.owner.call("GET", `/v1/identity-records/${dismissed.ir}`)).text).toContain(
    '"standing":"current"',
  );
  await page.goto(`${service.origin}/console/audit?actor=${staffId}`);
  for (const reason of ["Case 1", "Case 2", "Case 3"]) await expect(row(page, reason).first()).toBeVisible();
});

test("a Data User's engineer resends a failed webhook and rotates a secret", async ({ page, service }) => {
  const receiver = await startReceiver((response, count) => response.writeHead(count === 1 ? 410 : 200).end());
  const company = await service.addDataUser();
  await company.ok("POST", "/v1/webhooks", {
    "callback-url": receiver.url,
    "event-types": ["reidentification.confirmed"],
  });
  await confirmed(company, await company.addRecord());
  await join(page, service, "data-user", company.duid);
  await link(page, "Webhooks").click();
  const deliveries = page.getByRole("region", { name: "Deliveries" });
  const reloadUntil = (text: RegExp) =>
    expect(async () => {
      await page.reload();
      await expect(deliveries).toContainText(text, { timeout: 200 });
    }).toPass();
  await reloadUntil(/Failed.*410/);
  await link(deliveries, "Resend").click();
  await button(page, "Resend").click();
  await expect(done(page)).toBeVisible();
  await reloadUntil(/Delivered/);
  expect(receiver.received[1].body).toEqual(receiver.received[0].body);
  await link(page, "Test").click();
  await button(page, "Send test").click();
  await receiver.event("webhook.test");
  receiver.stop();

  await link(page, "Settings").click();
  await link(page, "Rotate secret").click();
  const grace = page.getByLabel("The old secret stops working");
  await grace.selectOption("In a day");
  await button(page, "Preview").click();
  await expect(page.locator("#chosen")).toContainText("In a day");
  await expect(grace).toHaveCount(0);
  await button(page, "Change").click();
  await expect(grace).toHaveValue("86400");
  await expect(button(page, "Rotate secret")).toHaveCount(0);
  await grace.selectOption("At once");
  await button(page, "Preview").click();
  await button(page, "Rotate secret").click();
  const secret = await done(page).locator("code").last().innerText();
  expect((await service.buyToken(company.duid, secret)).status).toBe(200);
  expect((await service.buyToken(company.duid, company.secret)).status).toBe(401);
  await page.reload();
  expect(await page.content()).not.toContain(secret);
});

test("a removed colleague is out at once", async ({ page, browser, service }) => {
  const theirs = await browser.newPage();
  const { email } = await join(theirs, service, "support");
  await join(page, service, "operator");
  await link(page, "Staff").click();
  await link(row(page, email), "Remove").click();
  await confirmAction(page, "Remove", "Left the company");
  await expect(done(page)).toContainText("is removed");
  await link(theirs, "Requests").click();
  await button(theirs, "Sign in with a passkey").click();
  await expect(theirs.getByRole("alert").filter({ hasText: "does not open the console" })).toBeVisible();
  await theirs.close();
});

test("axe finds nothing, and nothing overflows a phone", async ({ page, service }) => {
  const { SCREENSHOTS } = process.env;
  test.setTimeout(SCREENSHOTS ? 400_000 : 120_000);
  const { places, stop } = await everyPlace(service);
  const looks = [
    [1280, "light"],
    [360, "dark"],
    [1280, "dark"],
    [360, "light"],
  ] as const;
  let visited = 0;
  /** Pages share their parts, so each takes one look in turn. With SCREENSHOTS, each takes all. */
  async function check(name: string) {
    for (const [width, colorScheme] of SCREENSHOTS ? looks : [looks[visited++ % looks.length]]) {
      await page.setViewportSize({ width, height: 800 });
      await page.emulateMedia({ colorScheme });
      const { violations } = await new AxeBuilder({ page })
        .options({ resultTypes: ["violations"] })
        .setLegacyMode()
        .analyze();
      expect
        .soft(
          violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
          name,
        )
        .toEqual([]);
      expect.soft(await page.evaluate(() => document.documentElement.scrollWidth), name).toBeLessThanOrEqual(width);
      const path = `${SCREENSHOTS}/console-${name.replace(/^\/console|\W+/g, "")}-${width}-${colorScheme}.png`;
      if (SCREENSHOTS) await page.screenshot({ path, fullPage: true });
    }
  }
  await page.goto((await inviteStaff(service, "support")).link);
  await check("join");
  await page.goto(`${service.origin}/console`);
  await check("sign-in");
  await join(page, service, "operator");
  for (const { name, url } of places.filter(({ name }) => /^\/|^(void|change-company)$/.test(name))) {
    await page.goto(service.origin + (name === "/console" ? name : url));
    await check(name);
  }
  await find(page, "nonsense");
  await expect(page.locator("#problem")).toBeFocused();
  await check("not-found");
  await page.context().clearCookies();
  await page.goto((await inviteStaff(service, "data-user", service.owner.duid)).link);
  await button(page, "Create passkey").click();
  await link(page, "Webhooks").click();
  await check("own-webhooks");
  await link(page, "Settings").click();
  await link(page, "Rotate secret").click();
  await button(page, "Preview").click();
  await check("own-preview");
  await button(page, "Rotate secret").click();
  await expect(done(page)).toBeVisible();
  await check("own-secret");
  await stop();
});
