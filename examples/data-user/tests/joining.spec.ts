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

test("an address that the service refuses is kept, in the site's own words", async ({ page }) => {
  await join(page, "sample@example");
  await expect(page.getByRole("alert")).toContainText("Check your email address");
  await expect(page.getByLabel("Email address")).toHaveValue("sample@example");
});
