import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { accessBody, newMeter } from "../test/support/api.ts";
import { checkOf, doneBanner, grant, noticeTo } from "./customer.ts";
import { button, expect, heading, signInByCode, test } from "./fixtures.ts";

/** SCREENSHOTS=folder keeps a picture of each state, at phone and desktop width. */
const folder = process.env.SCREENSHOTS;

async function picture(page: Page, name: string) {
  for (const width of folder ? [1100, 360] : []) {
    await page.setViewportSize({ width, height: 640 });
    await page.screenshot({ path: `${folder}/telling-${name}-${width}.png`, fullPage: true });
  }
}

async function inspect(page: Page, name: string) {
  expect((await new AxeBuilder({ page }).setLegacyMode().analyze()).violations).toEqual([]);
  for (const [link, lang] of folder
    ? [
        ["Cymraeg", "cy"],
        ["English", "en"],
      ]
    : []) {
    await page.getByRole("link", { name: link }).click();
    await expect(page.locator("html")).toHaveAttribute("lang", lang);
    await picture(page, `${name}-${lang}`);
  }
}

/** A customer with a consent at one of their home's two meters, and then a newcomer with a consent there. */
async function displace(page: Page, service) {
  const address = { addressLine1: "1 Sample Street", townCity: "Sampleton", postcode: "ZZ99 9ZZ" };
  const at = (mpxn: string) => ({ mpxn, "pii-principal": { mpxn, "move-in-date": "2021-06-01", address } });
  const earlier = await service.owner.addRecord(at(newMeter()));
  await service.owner.addRecord({ ...at(newMeter()), email: earlier.email });
  const ak = await grant(page, service.owner, earlier);
  const later = await service.asker.addRecord({ mpxn: earlier.mpxn, moveIn: "2025-03-01" });
  const laterAk = await grant(page, service.asker, later);
  await expect(page.getByText("You are new at this meter")).toBeVisible();
  await picture(page, "waiting");
  return { earlier, later, ak, laterAk, notice: await noticeTo(service, earlier.email) };
}

test.describe.configure({ timeout: 120_000 });

test("a displaced customer hears of it, finds the way on, and is told how it ended", async ({ page, service }) => {
  const { earlier, later, ak, notice } = await displace(page, service);
  await signInByCode(page, service, earlier.email);
  await expect(page.locator(".meter .tag")).toHaveText("Paused");
  await expect(page.locator(".paused")).toContainText("someone else lives here instead of you");
  await expect(button(page, "I still live here")).toBeVisible();
  await inspect(page, "displaced");

  await page.getByRole("link", { name: "Answer the question" }).click();
  await button(page, "Nobody else lives here").click();
  await page.getByRole("link", { name: "Go to your account" }).click();
  await expect(page.getByRole("region", { name: "Needs your attention" })).toContainText("Nobody else lives here");

  await service.admin("POST", "/v1/admin/voids", { ir: later.ir, reason: "A false record" });
  await page.goto(notice.url);
  await expect(heading(page)).toHaveText("Our records show you as living there");
  await inspect(page, "outcome");
  await page.getByRole("link", { name: "Go to your account" }).click();
  await expect(page.locator(".meter .tag")).toHaveText("Active");
  await expect(page.getByText("Needs your attention")).toHaveCount(0);
  expect(await checkOf(service, ak, earlier.mpxn)).toBeNull();
  expect((await service.mailTo(earlier.email, /how it ended/)).text).toContain("1 Sample Street");

  await button(page, "I have moved out").first().click();
  await inspect(page, "moved-out");
  await page.getByRole("checkbox").check();
  await button(page, "Yes, I have moved out").click();
  await expect(doneBanner(page)).toContainText("you moved out");
  await expect(button(page, "I have moved out")).toHaveCount(0);
});

test("a couple settle from their two mails, without signing in", async ({ page, service }) => {
  const { earlier, later, ak, laterAk, notice } = await displace(page, service);
  const reasons = () => Promise.all([ak, laterAk].map((key) => checkOf(service, key, earlier.mpxn)));
  await page.context().clearCookies();
  await page.goto(notice.url);
  await button(page, "Someone else lives here too").click();
  await page.getByLabel("Their email address").fill(later.email);
  await button(page, "Continue").click();
  await expect(heading(page)).toHaveText("Thank you for telling us");

  const { text } = await service.mailTo(later.email, /share the home/);
  await page.goto(/http\S+invitation=\w+/.exec(text)?.[0] ?? "");
  await expect(page.getByRole("button")).toHaveText(["Yes, they live here too", "No"]);
  expect(text + (await page.content())).not.toContain(earlier.email);
  expect(await reasons()).toEqual(["occupant-left", null]);
  await inspect(page, "invitation");
  await button(page, "Yes, they live here too").click();
  await expect(heading(page)).toHaveText("Thank you for telling us");
  expect(await reasons()).toEqual([null, null]);
});

test("a newcomer at a request's second meter is told of the wait there", async ({ page, service }) => {
  const earlier = await service.owner.addRecord();
  await grant(page, service.owner, earlier);
  const record = await service.asker.addRecord();
  await service.asker.addRecord({ mpxn: earlier.mpxn, email: record.email, moveIn: "2025-03-01" });
  const asked = { "access-record": accessBody({}), "also-mpxns": [earlier.mpxn] };
  await page.goto((await service.asker.start(record, "magic-link", asked)).url);
  await button(page, "Confirm and agree").click();
  await expect(page.getByText(`You are new at the electricity meter ending ${earlier.mpxn.slice(-4)},`)).toBeVisible();
  await inspect(page, "second-meter");
});
