// A start from an email address alone. With SCREENSHOTS=folder, it keeps pictures of its pages and mail.
import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { accessBody, newEmail, newMeter, recordBody } from "../test/support/api.ts";
import { addDevice, button, expect, heading, problem, returned, test } from "./fixtures.ts";

test.use({ viewport: { width: 360, height: 740 } });

const gasMeter = () => newMeter().slice(3).replace(/^0/, "7");

async function record(service, email: string, addressLine1: string | undefined, mpxn = newMeter()) {
  const body = recordBody(mpxn, "2021-06-01", { email });
  const address = addressLine1 && { addressLine1, townCity: "Sampleton", postcode: "ZZ99 9ZZ" };
  await service.owner.ok("POST", "/v1/identity-records", {
    ...body,
    "pii-principal": { ...body["pii-principal"], address },
  });
  return mpxn;
}

const ask = (service, email: string, more = {}) =>
  service.asker.start({ email }, "magic-link", {
    "expected-email": email,
    "access-record": accessBody({}),
    ...service.back,
    ...more,
  });

async function picture(page: Page, name: string) {
  const folder = process.env.SCREENSHOTS;
  if (!folder) return;
  for (const width of [1000, 360]) {
    await page.setViewportSize({ width, height: 740 });
    await page.screenshot({ path: `${folder}/no-meter-${name}-${width}.png`, fullPage: true });
  }
}

test("someone with no home is told what to do, and then agrees in one press without JavaScript", async ({
  browser,
  service,
}) => {
  const page = await browser.newPage({ javaScriptEnabled: false });
  const email = newEmail();
  const { url, tokenRef, mail } = await ask(service, email);
  await page.setContent(mail.html);
  await picture(page, "mail");
  await page.goto(url);
  await expect(heading(page)).toHaveText("We have no home for this email address");
  await expect(page.getByRole("button")).toHaveText(["I do not agree", "This wasn't me"]);
  await expect(page.getByRole("link", { name: /^Go to / })).toHaveAttribute("href", "https://app.example/contact");
  await picture(page, "none");

  const [gas, mpxn] = [
    await record(service, email, "1 Sample Street", gasMeter()),
    await record(service, email, "1 Sample Street"),
  ];
  await page.getByRole("link", { name: "Look again" }).click();
  await expect(page.getByText("1 Sample Street")).toBeVisible();
  await picture(page, "one");
  await button(page, "Confirm and agree").click();
  await returned(page);
  const status = await service.asker.status(tokenRef);
  expect(status).toMatchObject({ mpxn, "access-keys": [{ mpxn }, { mpxn: gas, fuel: "gas" }] });

  await service.asker.ok("DELETE", `/v1/access-records/${status["access-keys"][1].ak}`);
  await page.goto(url);
  await expect(page.locator("dl > div", { hasText: "Consent ended" })).toContainText(gas.slice(-4));
  await picture(page, "used");
  await page.close();
});

test("with several homes none starts ticked, and a passkey agrees to those that are", async ({ page, service }) => {
  await addDevice(page);
  const email = newEmail();
  await record(service, email, undefined);
  const mpxn = await record(service, email, "Tŷ <b>Sampl</b>");
  await record(service, email, "Tŷ <b>Sampl</b>", gasMeter());
  const { url, tokenRef, reply } = await ask(service, email, { "number-matching": true });
  await page.goto(url);
  await expect(page.getByRole("checkbox", { checked: false })).toHaveCount(2);
  await button(page, "Confirm and agree").click();
  await expect(problem(page)).toContainText("Tick each home");
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  await picture(page, "several");
  await page.getByLabel("Tŷ <b>Sampl</b>").check();
  await page.getByLabel("Number", { exact: true }).fill(reply["magic-link"]["match-code"]);
  await button(page, "Agree and create a passkey").click();
  await returned(page);
  expect(await service.asker.status(tokenRef)).toMatchObject({ mpxn, "access-keys": [{ mpxn }, { fuel: "gas" }] });
});

test("in Welsh, a ticked home is agreed to by the form", async ({ page, service }) => {
  const email = newEmail();
  const { url, tokenRef, mail } = await ask(service, email, { language: "cy" });
  await page.setContent(mail.html);
  await picture(page, "mail-cy");
  await page.goto(url);
  await picture(page, "none-cy");
  await record(service, email, "1 Stryd Sampl");
  const mpxn = await record(service, email, "2 Stryd Sampl");
  await page.getByRole("link", { name: "Edrych eto" }).click();
  await page.getByLabel("2 Stryd Sampl").check();
  await picture(page, "several-cy");
  await button(page, "Cadarnhau a chytuno").click();
  await returned(page);
  expect(await service.asker.status(tokenRef)).toMatchObject({ "access-keys": [{ mpxn }] });
});

test("a long renewal takes the full width, leaves the code's field in view, and says what stands if refused", async ({
  page,
  service,
}) => {
  await addDevice(page);
  const customer = await service.owner.addRecord();
  const terms = accessBody({ expiry: "2080-03-01T12:00:00Z" });
  const first = await service.asker.start(customer, "magic-link", { "access-record": terms });
  await page.goto(first.url);
  await button(page, "Confirm and agree").click();
  await expect(heading(page)).toHaveText("You have confirmed it's you");
  const renews = [(await service.asker.status(first.tokenRef))["spent-on"]];
  terms.processing.purpose = "To compare sample tariffs. ".repeat(15).trim();
  await page.goto((await service.asker.start(customer, "passkey-register", { "access-record": terms, renews })).url);
  await expect(page.getByText("This is a renewal")).toBeVisible();
  expect((await page.getByText(terms.processing.purpose).boundingBox())?.width).toBeGreaterThan(260);
  await button(page, "Email me a code").click();
  await expect(page.getByLabel("Code")).toBeInViewport();
  await picture(page, "code");
  await button(page, "I do not agree").click();
  await expect(page.getByText("lasts until 1 March 2080. To end it now")).toBeVisible();
  await picture(page, "refused");
});
