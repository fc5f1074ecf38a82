// A customer moves to another address, or stops someone else from moving them.
import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { ConsentId } from "../client/index.ts";
import { newEmail } from "../test/support/api.ts";
import { startConsentId } from "../testing/index.ts";
import { doneBanner, enrolAtSignUp, signInByPasskey } from "./customer.ts";
import { addDevice, button, enrolByLink, expect, heading, problem, signInByCode, test } from "./fixtures.ts";

/** SCREENSHOTS=folder keeps a picture of each page and mail, at phone and desktop width. */
const folder = process.env.SCREENSHOTS;

async function picture(page: Page, name: string) {
  for (const width of folder ? [1100, 320] : []) {
    await page.setViewportSize({ width, height: 500 });
    await page.screenshot({ path: `${folder}/address-${name}-${width}.png`, fullPage: true });
  }
}

async function audit(page: Page, name: string) {
  for (const [lang, link] of folder
    ? [
        ["cy", "Cymraeg"],
        ["en", "English"],
      ]
    : []) {
    await page.getByRole("link", { name: link }).click();
    await expect(page.locator("html")).toHaveAttribute("lang", lang);
    await expect(page.locator(".reserved")).toHaveCount(0);
    await picture(page, `${name}-${lang}`);
  }
  await page.waitForLoadState("load");
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  expect
    .soft(
      violations.map(({ id }) => id),
      name,
    )
    .toEqual([]);
}

async function askToMove(page: Page, to: string, readCode: () => Promise<string>) {
  await page.getByRole("link", { name: "Change email address" }).click();
  await page.getByLabel("New email address").fill(to);
  await button(page, "Email me a code").click();
  await page.getByLabel("Code").fill(await readCode());
  await button(page, "Continue").click();
  await expect(heading(page)).toHaveText("Your account");
}

test.describe.configure({ timeout: 120_000 });

test("with my mailbox lost, my passkey moves me to a new address, and my company sees the same subject", async ({
  page,
}) => {
  const kit = await startConsentId();
  try {
    const [client, { mpxn, email }, to] = [new ConsentId(kit), await kit.addCustomer(), newEmail()];
    async function subjectAfter(address: string, press: string) {
      const started = (await client.reidentify({ mpxn, method: "magic-link" }))["magic-link"];
      await page.goto(await kit.linkFor(address));
      await button(page, press).click();
      await expect(heading(page)).toHaveText(/confirmed/);
      return (await client.getStatus(started["token-ref"])).subject;
    }
    await addDevice(page);
    const subject = await subjectAfter(email, "Confirm and create a passkey");
    expect(subject).toMatch(/^sub_/);

    await signInByPasskey(page, { origin: kit.url });
    await askToMove(page, to, () => kit.codeFor(to));
    await expect(button(page, "Stop this change")).toBeVisible();
    await audit(page, "waiting");
    await kit.advanceClock(3 * 86_400 + 1);

    await page.addInitScript(() => {
      PublicKeyCredential.signalCurrentUserDetails = async ({ name }) => sessionStorage.setItem("name", name);
    });
    await signInByPasskey(page, { origin: kit.url });
    await expect(page.getByText(`Signed in as ${to}`)).toBeVisible();
    await expect(page.getByText("In use now")).toBeVisible();
    await expect
      .poll(() => page.evaluate(() => sessionStorage.getItem("name")))
      .toContain(`*${to.split("@")[0].at(-1)}@`);
    expect(await subjectAfter(to, "Confirm it's me")).toBe(subject);
  } finally {
    await kit.stop();
  }
});

test("with a passkey and no address, I get mine at once", async ({ page, service }) => {
  await addDevice(page);
  await enrolAtSignUp(page, service, { email: null });
  await signInByPasskey(page, service);
  const to = newEmail();
  await askToMove(page, to, async () => (await service.mailTo(to)).code);
  await expect(doneBanner(page)).toContainText("Your email address is saved");
  await expect(page.getByText(`Signed in as ${to}`)).toBeVisible();
});

test("a change is stopped from the old mailbox, which signs out whoever asked", async ({
  page: thief,
  browser,
  service,
}) => {
  const [{ email }, to] = [await service.owner.addRecord(), newEmail()];
  await signInByCode(thief, service, email);
  await thief.getByRole("link", { name: "Change email address" }).click();
  await thief.getByLabel("New email address").fill(email);
  await button(thief, "Email me a code").click();
  await expect(problem(thief)).toContainText("already your email address");
  await audit(thief, "ask");
  await thief.getByRole("link", { name: "Go back" }).click();
  await askToMove(thief, to, async () => (await service.mailTo(to)).code);

  const mine = await (await browser.newContext()).newPage();
  await mine.goto((await service.mailTo(email, /about to change/)).link);
  await audit(mine, "stop");
  await button(mine, "Stop this change").dblclick();
  await expect(heading(mine)).toHaveText("This change is stopped");
  await audit(mine, "stopped");
  await thief.reload();
  await expect(heading(thief)).toHaveText("Sign in to your account");
  await signInByCode(mine, service, email);
  await expect(button(mine, "Stop this change")).toHaveCount(0);

  await service.mailTo(to, /was stopped/);
  const mails = folder ? service.inbox.messages.filter((mail) => [email, to].includes(mail.to)) : [];
  for (const [index, { html }] of mails.entries()) {
    await mine.goto("about:blank");
    await mine.setContent(html);
    await picture(mine, `mail-${index}`);
  }
  await mine.context().close();
});

test("the sign-in link signs in the browser that presses it, and not the one that asked", async ({
  page,
  browser,
  service,
}) => {
  const { email } = await service.owner.addRecord();
  await page.goto(`${service.origin}/account`);
  await page.getByLabel("Email address").fill(email);
  await button(page, "Email me a code").click();
  const { link } = await service.mailTo(email, /sign in/);
  await page.goto(link);
  await audit(page, "link");

  const other = await (await browser.newContext({ javaScriptEnabled: false })).newPage();
  await other.goto(link);
  await expect(other.locator("main")).not.toContainText(email);
  await button(other, "Sign in").click();
  await expect(heading(other)).toHaveText("Your account");
  await other.context().close();

  await button(page, "Sign in").click();
  await expect(problem(page)).toContainText("has been used or has expired");
  await page.getByText("Lost access to your email?").click();
  await picture(page, "sign-in");
});

test("the sign-in field offers my passkey, and a password manager can find my account", async ({ page, service }) => {
  await addDevice(page, { autofill: true });
  await enrolByLink(page, service, await service.owner.addRecord());
  const { manage } = await (await page.request.get(`${service.origin}/.well-known/passkey-endpoints`)).json();
  await page.goto(manage);
  await expect(heading(page)).toHaveText("Your account");
});
