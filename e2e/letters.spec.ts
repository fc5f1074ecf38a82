// Proving a home by letter. It reads each code from its PDF, with pdftotext. With SCREENSHOTS=folder, it keeps pictures of its pages.
import { execFileSync } from "node:child_process";
import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { catalogues } from "../src/text/index.ts";
import { ADMIN_TOKEN, accessBody, newEmail, newMeter } from "../test/support/api.ts";
import { checkOf, doneBanner, grant, noticeTo } from "./customer.ts";
import { test as base, button, expect, heading, problem, returned, signInByCode, startService } from "./fixtures.ts";

// A service for each test, since other specs expect an empty directory.
const test = base.extend<{ own: Awaited<ReturnType<typeof startService>> }>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  own: async ({}, use) => {
    const service = await startService({ EMAILS_PER_QUARTER_HOUR: "50" });
    await use(service);
    await service.stop();
  },
});

async function listStreet(service) {
  const dcc = await service.addDataUser({ role: "dcc" });
  const homes = ["1 Sample Street", "Flat 2, Tŷ <b>Sampl</b>", "10 Sample Street"].map((addressLine1) => ({
    address: { addressLine1, townCity: "Sampleton", postcode: "ZZ9 9ZZ" },
    mpxns: [newMeter(), newMeter().slice(3).replace(/^0/, "7")],
  }));
  const points = homes.flatMap(({ address, mpxns }) => mpxns.map((mpxn) => ({ mpxn, address })));
  await dcc.ok("POST", "/v1/meter-points/batch", { "meter-points": points });
  return homes;
}

async function printedCode(service): Promise<string> {
  const { body } = await service.admin("POST", "/v1/admin/print-runs");
  const headers = { Authorization: `Bearer ${ADMIN_TOKEN}` };
  const pdf = await fetch(`${service.server.url}/v1/admin/print-runs/${body["print-run-id"]}/pdf`, { headers });
  const text = execFileSync("pdftotext", ["-", "-"], { input: Buffer.from(await pdf.arrayBuffer()), encoding: "utf8" });
  return /\b\w{4}-\w{4}-\w{4}\b/.exec(text)[0];
}

const ask = (service, email: string, more = {}) =>
  service.asker.start({ email }, "magic-link", {
    "expected-email": email,
    "access-record": accessBody({}),
    ...service.back,
    ...more,
  });

const isSignIn = ({ subject }) => /sign in/.test(subject);

async function look(page: Page, name: string, hasScript = true) {
  if (hasScript) expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  const folder = process.env.SCREENSHOTS;
  for (const width of folder ? [1000, 360] : []) {
    await page.setViewportSize({ width, height: 740 });
    await page.screenshot({ path: `${folder}/letters-${name}-${width}.png`, fullPage: true });
  }
}

test.describe("without JavaScript", () => {
  test.use({ javaScriptEnabled: false });

  test("a visitor whom nobody has recorded goes from an email address to a consent for both meters", async ({
    page,
    own: service,
  }) => {
    const email = newEmail();
    const { url, tokenRef } = await ask(service, email);
    await page.goto(url);
    await expect(button(page, "Add a home")).toHaveCount(0);
    const [, { address, mpxns }] = await listStreet(service);
    await page.reload();
    await look(page, "landing-none", false);
    await button(page, "Add a home").click();
    for (const [typed, told] of [
      ["nowhere", "Enter a full postcode"],
      ["zz88zz", "We have no homes at ZZ8 8ZZ"],
      [" zz9 9zz", "Choose your address"],
    ]) {
      await page.getByLabel("Postcode").fill(typed);
      await button(page, "Find address").click();
      await expect(page.locator("main")).toContainText(told);
    }
    expect(page.url() + (await page.content())).not.toMatch(new RegExp(`${mpxns.join("|")}|=ZZ9`));
    await button(page, "Continue").click();
    await expect(problem(page)).toContainText("Choose your address");
    await look(page, "choose", false);
    await page.getByLabel(address.addressLine1).check();
    await button(page, "Continue").click();
    for (const [name, value] of Object.entries({ Day: "31", Month: "6", Year: "2021" }))
      await page.getByLabel(name, { exact: true }).fill(value);
    await button(page, "Post me a code").click();
    await expect(problem(page)).toContainText("Enter a real date");
    await look(page, "date", false);
    await page.getByLabel("Day", { exact: true }).fill("30");
    await button(page, "Post me a code").click();
    await expect(heading(page)).toHaveText("We will post you a code");
    await look(page, "posted", false);
    await page.goto(url);
    await look(page, "landing-awaited", false);
    expect(Date.parse((await service.asker.status(tokenRef))["expires-at"])).toBeGreaterThan(
      Date.now() + 30 * 86_400_000,
    );

    const code = await printedCode(service);
    await page.goto(`${service.origin}/account/letter?code=${code}`);
    await look(page, "sign-in", false);
    await page.getByLabel("Email address").fill(email);
    await button(page, "Email me a code").click();
    await page.getByLabel("Code").fill((await service.mailTo(email, /sign in/)).code);
    await button(page, "Continue").click();
    await expect(page.getByLabel("Code from the letter")).toHaveValue(code);
    await look(page, "code", false);
    await button(page, "Continue").click();
    await expect(doneBanner(page)).toContainText("You have proved your home");
    await look(page, "landing-proved", false);
    await button(page, "Confirm and agree").click();
    await returned(page);
    const status = await service.asker.status(tokenRef);
    expect(status).toMatchObject({
      "home-proof": { method: "letter" },
      "access-keys": [{ fuel: "electricity" }, { fuel: "gas" }],
    });
    for (const { ak, mpxn } of status["access-keys"]) expect(await checkOf(service, ak, mpxn)).toBeNull();
    await page.goto(`${service.origin}/account`);
    await expect(page.locator(".home .meter")).toHaveCount(2);
    await look(page, "account", false);
  });
});

test("a displaced occupant gets back by letter, and sees nothing of the directory's until then", async ({
  page,
  own: service,
}) => {
  const [{ mpxns }] = await listStreet(service);
  const occupant = await service.owner.addRecord({ mpxn: mpxns[0] });
  const ak = await grant(page, service.asker, occupant);
  const other = await service.asker.addRecord({ mpxn: occupant.mpxn, moveIn: "2025-01-01" });
  expect(await checkOf(service, ak, occupant.mpxn)).toBe("occupant-left");
  const hidesDirectory = async () =>
    expect(await page.locator("main").innerText()).not.toMatch(/Sample Street|Gas meter/);
  await signInByCode(page, service, occupant.email);
  await look(page, "displaced");
  await button(page, "Prove I live here").click();
  await expect(page.getByLabel("Year")).toHaveValue("2021");
  await hidesDirectory();
  await look(page, "prove");
  await button(page, "Post me a code").click();
  await expect(heading(page)).toHaveText("We will post you a code");
  await hidesDirectory();
  await page.getByRole("link", { name: "Go back" }).click();
  await hidesDirectory();
  await look(page, "account-awaited");
  await button(page, "I have a letter").click();
  await page.getByLabel("Code from the letter").fill("2222 3333 4444");
  await button(page, "Continue").click();
  await expect(problem(page)).toContainText("That code is not right");
  await page.getByLabel("Code from the letter").fill((await printedCode(service)).toLowerCase());
  await button(page, "Continue").click();
  await expect(page.getByRole("heading", { name: "1 Sample Street" })).toBeVisible();
  await look(page, "account-waiting");
  await page.goto(`${service.origin}/account?lang=cy`);
  await look(page, "cy-account");
  await page.goto(`${service.origin}/account?lang=en`);
  expect(await checkOf(service, ak, occupant.mpxn)).toBe("occupant-unsettled");

  await page.goto((await noticeTo(service, other.email)).url);
  await button(page, "I have moved out").click();
  await button(page, "Yes, I have moved out").click();
  await expect(heading(page)).toHaveText("Thank you for telling us");
  expect(await checkOf(service, ak, occupant.mpxn)).toBeNull();
});

test("two people share a letter and a phone, and one's request has ended by the time it comes", async ({
  page,
  own: service,
}) => {
  const [{ address }] = await listStreet(service);
  const emails = [newEmail(), newEmail()];
  for (const email of emails) {
    await page.goto((await ask(service, email)).url);
    await button(page, "Add a home").click();
    await page.getByLabel("Postcode").fill(address.postcode);
    await button(page, "Find address").click();
    await page.getByLabel(address.addressLine1).check();
    await button(page, "Continue").click();
    for (const [name, value] of Object.entries({ Day: "1", Month: "6", Year: "2021" }))
      await page.getByLabel(name, { exact: true }).fill(value);
    await button(page, "Post me a code").click();
  }
  await button(page, "I have a letter").click();
  const otherTab = await page.context().newPage();
  await signInByCode(otherTab, service, emails[1]);
  await button(otherTab, "Sign out everywhere").click();
  await expect(doneBanner(otherTab)).toBeVisible();

  const code = await printedCode(service);
  const enterAs = async (email: string) => {
    await page.getByLabel("Email address").fill(email);
    const before = service.inbox.messages.length;
    await button(page, "Email me a code").click();
    await expect.poll(() => service.inbox.messages.slice(before).some(isSignIn)).toBe(true);
    await page.getByLabel("Code").fill(/\b\d{6}\b/.exec(service.inbox.messages.findLast(isSignIn).text)[0]);
    await button(page, "Continue").click();
    await expect(page.getByLabel("Code from the letter")).toHaveValue(code);
    await expect(page.locator("main")).toContainText(`You are signed in as ${email}`);
    await look(page, "code-signed-in");
    await button(page, "Continue").click();
  };
  await page.getByLabel("Code from the letter").fill(code);
  await button(page, "Continue").click();
  await enterAs(emails[1]);
  await expect(doneBanner(page)).toContainText("go back to the company and start again");
  await look(page, "account-late");

  await page.goto(`${service.origin}/account/letter?code=${code}`);
  await button(page, "Sign out").click();
  await enterAs(emails[0]);
  await expect(button(page, "Confirm and agree")).toBeVisible();
});

test("in Welsh, the link alone proves a home, and opens no account", async ({ page, own: service }) => {
  const { letters: text, buttons } = catalogues.cy;
  const [{ address }] = await listStreet(service);
  const { email } = await service.owner.addRecord();
  const { url, tokenRef, reply } = await ask(service, email, { language: "cy", "number-matching": true });
  const press = async (name: string, picture: string) => {
    await look(page, `cy-${picture}`);
    await button(page, name).click();
  };
  await page.goto(url);
  await press(text.prove, "landing");
  await expect(page.getByText(text.unlisted.meter)).toBeVisible();
  await press(text.add, "unlisted");
  await page.getByLabel(text.postcode.label).fill("ZZ8 8ZZ");
  await press(text.postcode.find, "postcode");
  await expect(heading(page)).toContainText("ZZ8 8ZZ");
  await page.getByLabel(text.postcode.label).fill(address.postcode);
  await press(text.postcode.find, "none");
  await page.getByLabel(address.addressLine1).check();
  await press(text.submit, "choose");
  for (const [part, value] of Object.entries({ day: "1", month: "Mehefin", year: "2021" }))
    await page.getByLabel(text.date[part], { exact: true }).fill(value);
  await press(text.date.post, "date");
  await expect(heading(page)).toHaveText(text.posted.heading);
  await press(text.have, "posted");
  await page.getByLabel(text.code.label).fill(await printedCode(service));
  await press(text.submit, "code");
  await page.getByLabel(address.addressLine1).check();
  await page.getByLabel(catalogues.cy.link.number, { exact: true }).fill(reply["magic-link"]["match-code"]);
  await press(buttons.confirmAndAgree, "proved");
  await returned(page);
  expect((await service.asker.status(tokenRef))["access-keys"]).toHaveLength(2);
  await page.goto(`${service.origin}/account`);
  await expect(heading(page)).toHaveText(catalogues.cy.account.signIn.heading);
});
