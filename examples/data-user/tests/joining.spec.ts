import { expect, type Page } from "@playwright/test";
import { activeKeys, agreeByLink, heading, press, test } from "./fixtures.ts";

const IN_PLACE = "Your consent is in place";

async function join(page: Page, email: string): Promise<void> {
  await page.goto("/");
  await page.getByLabel("Email address").fill(email);
  await press(page, "Email me a link");
}

test("a visitor whose home is known needs one mail and one press", async ({ page, world }) => {
  const { mpxn, email } = await world.service.addCustomer();
  await join(page, email);
  await agreeByLink(page, await world.service.linkFor(email));
  await expect(heading(page)).toHaveText(IN_PLACE);
  expect(await activeKeys(world, mpxn)).toHaveLength(1);
});

test("a visitor whom nobody has recorded comes back days later with a letter", async ({ page, world }) => {
  const { service } = world;
  const { address, mpxns } = await service.addHome();
  const email = `sample.${mpxns[0]}@example.com`;
  await join(page, email);
  await page.goto(await service.linkFor(email));
  await press(page, "Add a home");
  await page.getByLabel("Postcode").fill(address.postcode);
  await press(page, "Find address");
  await page.getByLabel(address.addressLine1).check();
  await press(page, "Continue");
  for (const [name, value] of Object.entries({ Day: "1", Month: "6", Year: "2021" }))
    await page.getByLabel(name, { exact: true }).fill(value);
  await press(page, "Post me a code");
  const code = await service.letterFor(email);

  await service.advanceClock(3 * 86_400);
  await page.goto(`${service.url}/account/letter?code=${code}`);
  await page.getByLabel("Email address").fill(email);
  await press(page, "Email me a code");
  await page.getByLabel("Code", { exact: true }).fill(await service.codeFor(email));
  await press(page, "Continue");
  await expect(page.getByLabel("Code from the letter")).toHaveValue(code);
  await press(page, "Continue");
  await press(page, "Confirm and agree");
  await expect(heading(page)).toHaveText(IN_PLACE);
  await expect(page.getByText(/^(Electricity|Gas) meter ending/)).toHaveCount(2);
  for (const mpxn of mpxns) expect(await activeKeys(world, mpxn)).toHaveLength(1);
});

test("an address that the service refuses is kept, in the site's own words", async ({ page }) => {
  await join(page, "sample@example");
  await expect(page.getByRole("alert")).toContainText("Check your email address");
  await expect(page.getByLabel("Email address")).toHaveValue("sample@example");
});
