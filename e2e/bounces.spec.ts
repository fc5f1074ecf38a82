// A customer unsubscribes and changes their mind, and an operator releases a campaign that bounced.
import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { bounceOf, MAIL_EVENTS_TOKEN } from "../test/support/mail-events.ts";
import { httpStaff } from "../test/support/staff.ts";
import { doneBanner } from "./customer.ts";
import { button, COMPANY, expect, heading, signInByCode, startService, test } from "./fixtures.ts";

/** SCREENSHOTS=folder keeps a picture of each page and mail, at phone and desktop width. */
const folder = process.env.SCREENSHOTS;

async function picture(page: Page, name: string) {
  for (const width of folder ? [320, 1100] : []) {
    await page.setViewportSize({ width, height: 500 });
    await page.screenshot({ path: `${folder}/bounces-${name}-${width}.png`, fullPage: true });
  }
}

async function audit(page: Page, name: string) {
  await page.waitForLoadState("load");
  await picture(page, name);
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  expect
    .soft(
      violations.map(({ id }) => id),
      name,
    )
    .toEqual([]);
}

test("a customer unsubscribes from a campaign's mail, and turns it back on in their account", async ({
  page,
  service,
}) => {
  const record = await service.owner.addRecord();
  const { mail } = await service.asker.start(record, "magic-link", { campaign: "spring" });
  const isStopped = async () => {
    const body = { mpxn: record.mpxn, method: "magic-link", campaign: "spring" };
    const started = await service.asker.ok("POST", "/v1/identity-records/reidentify", body);
    return (await service.asker.status(started["magic-link"]["token-ref"])).unsubscribed;
  };
  await page.setContent(mail.html);
  await picture(page, "mail");
  await page.getByRole("link", { name: `Unsubscribe from emails like this from ${COMPANY}` }).click();
  await expect(heading(page)).toHaveText("Stop these emails?");
  await audit(page, "ask");
  expect(await isStopped()).toBe(false);
  await button(page, "Unsubscribe").click();
  await expect(heading(page)).toHaveText("You have unsubscribed");
  await expect(page.locator("main")).toContainText("does not change any consent");
  await audit(page, "stopped");
  expect(await isStopped()).toBe(true);

  await signInByCode(page, service, record.email);
  await button(page, "Turn emails back on").click();
  await expect(doneBanner(page)).toHaveText("Those emails are back on.");
  await audit(page, "account");
  expect(await isStopped()).toBe(false);
  await button(page, "Stop emails").click();
  await expect(doneBanner(page)).toHaveText("We have stopped those emails.");
  expect(await isStopped()).toBe(true);
});

test("the page is in its mail's language, and a broken link offers a way on", async ({ page, service }) => {
  const more = { campaign: "spring", language: "cy" };
  const { mail } = await service.asker.start(await service.owner.addRecord(), "magic-link", more);
  const url = /http\S+key=\w+/.exec(mail.text)[0];
  await page.goto(url);
  await expect(page.locator("html")).toHaveAttribute("lang", "cy");
  await audit(page, "welsh");
  expect((await page.goto(url.slice(0, -1))).status()).toBe(404);
  await audit(page, "unknown");
  expect((await fetch(url.slice(0, -1), { method: "POST" })).status).toBe(404);
});

test("a company's staff see why its campaigns are held, and the operator releases them", async ({ page }) => {
  const service = await startService({ MAIL_EVENTS_TOKEN });
  const tell = (body: string, type: string) =>
    service.raw("/v1/mail-events", {
      method: "POST",
      body,
      headers: { Authorization: `Bearer ${MAIL_EVENTS_TOKEN}`, "Content-Type": type },
    });
  const openAs = async (role: string, path: string, duid?: string) => {
    const { jar } = await httpStaff(service, role, duid);
    await page.context().addCookies(
      [...jar].map(([name, value]) => ({
        name,
        value,
        domain: "localhost",
        path: "/",
        secure: name.startsWith("__"),
      })),
    );
    await page.goto(service.origin + path);
  };
  try {
    const bounceOne = async () => {
      const { mail } = await service.asker.start(await service.owner.addRecord(), "magic-link", { campaign: "spring" });
      return bounceOf(mail);
    };
    for (const bounce of await Promise.all(Array.from({ length: 50 }, bounceOne))) await tell(bounce, "message/rfc822");
    const { mpxn, email } = await service.owner.addRecord();
    await service.asker.ok("POST", "/v1/identity-records/reidentify", {
      mpxn,
      method: "magic-link",
      campaign: "spring",
    });
    const asked = {
      TopicArn: "arn:aws:sns:eu-west-2:000000000000:sample",
      SubscribeURL: `https://sns.example/?Token=${"0".repeat(200)}`,
    };
    await tell(JSON.stringify({ Type: "SubscriptionConfirmation", ...asked }), "text/plain");

    await openAs("data-user", "/console/campaigns", service.asker.duid);
    await audit(page, "campaigns");
    await page.getByRole("link", { name: "See why" }).click();
    await expect(page.locator("main")).toContainText("50 of the last 50 bounced");
    await audit(page, "company");

    await openAs("operator", "/console/bounces");
    await expect(page.locator("main")).toContainText(asked.SubscribeURL);
    await audit(page, "operator");
    await page.getByRole("link", { name: "Release" }).click();
    await page.getByLabel("Reason").fill("The list is clean");
    await audit(page, "release");
    await button(page, "Release").click();
    await expect(page.locator("main")).toContainText("None is held.");
    await service.mailTo(email);
  } finally {
    await service.stop();
  }
});
