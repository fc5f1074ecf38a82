import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { addDevice, button, expect, heading, problem, returned, startService, test } from "./fixtures.ts";
import { begin, endingScenes, fullTerms, stepScenes, withTerms } from "./scenes.ts";

/** SCREENSHOTS=folder keeps a picture of each state, at phone and desktop width. */
const folder = process.env.SCREENSHOTS;

async function inspect(page: Page, name: string) {
  await page.waitForLoadState("load");
  await expect(page.locator(".reserved")).toHaveCount(0);
  for (const colorScheme of ["dark", "light"] as const) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await new AxeBuilder({ page })
      .options({ rules: { "target-size": { enabled: true } } })
      .setLegacyMode()
      .analyze();
    expect(
      violations.map(({ id, nodes }) => [id, nodes.map((node) => node.html)]),
      `${name}, ${colorScheme}`,
    ).toEqual([]);
    if (folder) await page.screenshot({ path: `${folder}/${name}-${colorScheme}.png`, fullPage: true });
  }
  expect(await page.evaluate(() => document.documentElement.scrollWidth), `${name} fits 320 px`).toBeLessThanOrEqual(
    320,
  );
  if (!folder) return;
  await page.setViewportSize({ width: 1100, height: 760 });
  await page.screenshot({ path: `${folder}/${name}-desktop.png`, fullPage: true });
  await page.setViewportSize({ width: 320, height: 640 });
}

/** Checks the page as it stands, then in Welsh by its own link, then returns to English. */
async function audit(page: Page, name: string) {
  await inspect(page, `${name}-en`);
  await page.getByRole("link", { name: "Cymraeg" }).click();
  await expect(page.locator("html")).toHaveAttribute("lang", "cy");
  await inspect(page, `${name}-cy`);
  await page.getByRole("link", { name: "English" }).click();
  await expect(page.locator("html")).toHaveAttribute("lang", "en");
}

test.describe.configure({ timeout: 240_000 });

test("axe finds nothing on the public pages", async ({ page, service }) => {
  const paths = {
    home: "/",
    privacy: "/privacy",
    accessibility: "/accessibility",
    "not-found": "/nothing",
    unknown: "/confirm?token=x",
  };
  for (const [name, path] of Object.entries(paths)) {
    await page.goto(service.origin + path);
    await audit(page, name);
  }
  // The reference is long, and in English whatever its frame is in.
  await page.goto(`${service.origin}/docs`);
  await inspect(page, "docs");
});

test("axe finds nothing on a link's page, its errors or its endings", async ({ page, service }) => {
  const record = await service.owner.addRecord();
  const open = async (more = {}) => {
    const started = await service.asker.start(record, "magic-link", more);
    await page.goto(started.url);
    return started;
  };
  const ended = async (name: string, words: RegExp) => {
    await expect(heading(page)).toHaveText(words);
    await audit(page, name);
  };
  const { url, mail } = await open();
  await audit(page, "landing");
  await button(page, "Confirm it's me").click();
  await ended("confirmed", /have confirmed/);
  await page.context().clearCookies();
  await page.goto(url);
  await ended("spent", /already been used/);
  await open({ "number-matching": true });
  await page.getByLabel("Number").fill("00");
  await button(page, "Confirm it's me").click();
  await expect(problem(page)).toBeFocused();
  await audit(page, "wrong-number");
  await button(page, "This wasn't me").click();
  await ended("declined", /wasn't you/);
  await open({ "number-matching": true });
  for (const _ of [1, 2]) {
    await page.getByLabel("Number").fill("00");
    await Promise.all([page.waitForEvent("load"), button(page, "Confirm it's me").click()]);
  }
  await ended("too-many-attempts", /Too many/);
  await service.asker.ok("DELETE", (await open(service.back)).reply.response.resource);
  await page.reload();
  await ended("cancelled", /was cancelled/);
  await open();
  await service.owner.ok("DELETE", `/v1/identity-records/${record.ir}`);
  await page.reload();
  await ended("record-ended", /no longer works/);

  await page.evaluate(() =>
    Object.assign(document.body.appendChild(document.createElement("form")), {
      method: "post",
      action: "/press",
    }).submit(),
  );
  await expect(heading(page)).toHaveText(/could not accept/);
  await inspect(page, "refused");
  if (!folder) return;
  await page.goto("about:blank");
  await page.setContent(mail?.html ?? "");
  await page.screenshot({ path: `${folder}/mail-link.png`, fullPage: true });
});

test("axe finds nothing on a page that ran out of time, or whose company was suspended", async ({ page }) => {
  const brief = await startService({ PASSKEY_TTL_SECONDS: "1" });
  try {
    const record = await brief.owner.addRecord();
    const { url, tokenRef } = await brief.asker.start(record, "passkey-register", brief.back);
    await expect.poll(async () => (await brief.asker.status(tokenRef)).status).toBe("expired");
    await page.goto(url);
    await expect(heading(page)).toHaveText("This request has expired");
    await audit(page, "timed-out");

    const link = await brief.asker.start(record, "magic-link");
    await brief.admin("PATCH", `/v1/admin/data-users/${brief.asker.duid}`, { status: "suspended" });
    await page.goto(link.url);
    await expect(heading(page)).toHaveText("We cannot confirm this request");
    await audit(page, "suspended");
  } finally {
    await brief.stop();
  }
});

test("axe finds nothing on the passkey pages", async ({ page, service }) => {
  const device = await addDevice(page);
  const record = await service.owner.addRecord();
  await page.goto((await service.asker.start(record, "passkey-register", service.back)).url);
  await audit(page, "prove");
  await button(page, "Email me a code").click();
  await page.getByLabel("Code").fill("12");
  await button(page, "Continue").click();
  await expect(problem(page)).toBeFocused();
  await audit(page, "code-problem");
  await page.getByLabel("Code").fill((await service.mailTo(record.email, /Your code/)).code);
  await button(page, "Continue").click();
  await expect(button(page, "Create passkey")).toBeVisible();
  await audit(page, "create");
  await button(page, "Create passkey").click();
  await returned(page);
  await page.goto((await service.asker.start(record, "passkey-assert", { "email-fallback": true })).url);
  await audit(page, "assert");
  await device.setVerified(false);
  for (const [language, label] of [
    ["en", "Use passkey"],
    ["cy", "Defnyddio cyfrinallwedd"],
  ]) {
    if (language === "cy") await page.getByRole("link", { name: "Cymraeg" }).click();
    await button(page, label).click();
    await expect(problem(page)).toBeFocused();
    await inspect(page, `dismissed-${language}`);
  }
});

test("axe finds nothing on terms, or on the endings that follow them", async ({ page, service }) => {
  const several = { ...fullTerms(), "also-mpxns": ["7654321"], campaign: "renewals" };
  const scenes = {
    terms: () => begin(service, "magic-link", several),
    "terms-keep": () => stepScenes.keep(service, withTerms),
    "left-out": () => endingScenes.confirmed(service, several),
    refused: () => endingScenes.refused(service),
  };
  for (const [name, reach] of Object.entries(scenes)) {
    await (await reach()).show(page);
    await audit(page, name);
  }
});
