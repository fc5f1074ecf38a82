import { expect } from "@playwright/test";
import { activeKeys, agreeByLink, begin, heading, press, test } from "./fixtures.ts";

const [IN_PLACE, RENEWED] = ["Your consent is in place", "Your consent is renewed"];

test("one mail and one press renew gas and electricity, in place of last year's records", async ({ page, world }) => {
  const { service, client } = world;
  const { mpxn, email } = await service.addCustomer();
  const gas = (await service.addCustomer({ mpxn: "7412345601", email })).mpxn;
  const renew = async (ending: string): Promise<string[][]> => {
    await begin(page, "Email me a link", mpxn, gas);
    await agreeByLink(page, await service.linkFor(email));
    await expect(heading(page)).toHaveText(ending);
    await expect(page.getByText(/^Until \d/)).toHaveCount(2);
    return [await activeKeys(world, mpxn), await activeKeys(world, gas)];
  };
  const lastYear = await renew(IN_PLACE);
  expect(lastYear.map((keys) => keys.length)).toEqual([1, 1]);

  await service.advanceClock(340 * 86_400);
  expect(await renew(RENEWED)).toEqual(lastYear);
  expect((await service.mailTo(email)).filter(({ text }) => text.includes("/confirm?token="))).toHaveLength(2);
  const check = await client.checkAccess(lastYear[1]?.[0] ?? "", { mpxn: gas, "data-type": "HH-CONSUMPTION" });
  expect(check).toMatchObject({ covers: true, "customer-confirmed": "agreed" });
  await expect
    .poll(() => page.reload().then(() => page.locator("aside").innerText()))
    .toContain("reidentification.confirmed");
});

test("two meters in two tabs stay apart", async ({ page, context, world }) => {
  const [home, flat] = [await world.service.addCustomer(), await world.service.addCustomer()];
  const otherTab = await context.newPage();
  await begin(page, "Email me a link", home.mpxn);
  await begin(otherTab, "Email me a link", flat.mpxn);
  await agreeByLink(await context.newPage(), await world.service.linkFor(home.email));
  await expect(heading(page)).toHaveText(IN_PLACE);
  await expect(page.getByText(`meter ending ${home.mpxn.slice(-4)}`)).toBeVisible();
  await otherTab.reload();
  await expect(heading(otherTab)).toHaveText("Check your email");
  expect(await activeKeys(world, flat.mpxn)).toEqual([]);
});

test("the first of two mails works, on a phone that is told so", async ({ page, browser, world }) => {
  const { mpxn, email } = await world.service.addCustomer();
  await begin(page, "Email me a link", mpxn);
  const first = await world.service.linkFor(email);
  await press(page, "Send another email");
  await world.service.linkFor(email);
  const phone = await browser.newPage();
  await agreeByLink(phone, first);
  await expect(heading(phone)).toHaveText("Thank you, that worked");
  await expect(heading(page)).toHaveText(IN_PLACE);
  const { reidentifications } = await world.client.listReidentifications({ mpxn });
  expect(reidentifications.map(({ status }) => status).sort()).toEqual(["confirmed", "expired"]);
  await phone.close();
});

test("agreeing on two devices, the second with gas added, leaves one consent at each meter", async ({
  page,
  browser,
  world,
}) => {
  const { service, origin } = world;
  const { mpxn, email } = await service.addCustomer();
  const gas = (await service.addCustomer({ mpxn: "7412345602", email })).mpxn;
  const phone = await browser.newPage({ baseURL: origin });
  await begin(page, "Email me a link", mpxn);
  const first = await service.linkFor(email);
  await begin(phone, "Email me a link", mpxn, gas);
  const second = await service.linkFor(email);
  await agreeByLink(page, first);
  await expect(heading(page)).toHaveText(IN_PLACE);
  await agreeByLink(phone, second);
  await expect(phone.getByText(/^Until \d/)).toHaveCount(2);
  for (const meter of [mpxn, gas]) expect(await activeKeys(world, meter)).toHaveLength(1);
  await page.reload();
  await expect(page.getByText(/^Until \d/)).toHaveCount(1);
  await phone.close();
});

test("someone else's consent at the meter is neither called renewed nor revoked", async ({ page, world }) => {
  const { service } = world;
  const { mpxn, email } = await service.addCustomer({ moveInDate: "2020-01-01" });
  await begin(page, "Email me a link", mpxn);
  await agreeByLink(page, await service.linkFor(email));
  await expect(heading(page)).toHaveText(IN_PLACE);
  const housemate = await service.addCustomer({ mpxn, moveInDate: "2020-01-01" });
  await page.goto("/");
  await page.getByLabel("Email address").fill(housemate.email);
  await press(page, "Email me a link");
  await agreeByLink(page, await service.linkFor(housemate.email));
  await expect(heading(page)).toHaveText(IN_PLACE);
  expect(await activeKeys(world, mpxn)).toHaveLength(2);
});

test("the waiting page outlasts an outage", async ({ page, world }) => {
  const { service, client, network } = world;
  const { mpxn } = await service.addCustomer();
  await begin(page, "Email me a link", mpxn);
  await expect(heading(page)).toHaveText("Check your email");
  network.isDown = true;
  try {
    await expect.poll(() => network.failures).toBeGreaterThan(0);
    for await (const request of client.listReidentifications({ mpxn })) await service.confirm(request["token-ref"]);
    await expect(heading(page)).toHaveText("Check your email");
  } finally {
    network.isDown = false;
  }
  await expect(heading(page)).toHaveText(IN_PLACE);
});

test("a passkey is set up, and renews the next time", async ({ page, world: { service } }) => {
  const { mpxn, email } = await service.addCustomer();
  await service.addAuthenticator(page);
  await begin(page, "Set up a passkey", mpxn);
  await press(page, "Email me a code");
  await page.getByLabel("Code").fill(await service.codeFor(email));
  await press(page, "Continue");
  await press(page, "Create passkey");
  await expect(heading(page)).toHaveText(IN_PLACE);
  await begin(page, "Use my passkey", mpxn);
  await press(page, "Use passkey");
  await expect(heading(page)).toHaveText(RENEWED);
});

test("mistakes and endings are in the site's own words", async ({ page, world: { service, client } }) => {
  const { mpxn } = await service.addCustomer();
  await begin(page, "Email me a link", "12");
  await expect(page.getByRole("alert")).toContainText("Check your meter number");
  await expect(page.getByLabel("Meter number")).toHaveValue("12");
  for (const gas of ["12", mpxn]) {
    await begin(page, "Email me a link", mpxn, gas);
    await expect(page.getByRole("alert")).toContainText("Check your gas number");
  }
  await begin(page, "Use my passkey", mpxn);
  await expect(page.getByRole("alert")).toContainText("You do not have a passkey yet");

  await begin(page, "Email me a link", mpxn);
  await expect(heading(page)).toHaveText("Check your email");
  for await (const request of client.listReidentifications({ mpxn })) await service.decline(request["token-ref"]);
  await expect(page.getByText("this request did not come from you")).toBeVisible();
  await begin(page, "Email me a link", mpxn);
  await expect(heading(page)).toHaveText("Check your email");
  await service.advanceClock(16 * 60);
  await expect(page.getByText("The time to answer ran out")).toBeVisible();
});

test("a typed return URL renews nothing", async ({ page, browser, world }) => {
  const { mpxn } = await world.service.addCustomer();
  await begin(page, "Email me a link", mpxn);
  await expect(heading(page)).toHaveText("Check your email");
  const [request] = (await world.client.listReidentifications({ mpxn })).reidentifications;
  const url = `${world.origin}/return?dar-state=${request?.state}&dar-passkey-token=${request?.["token-ref"]}`;
  const other = await browser.newPage();
  await Promise.all([page.goto(url), other.goto(url)]);
  await expect(heading(page)).toHaveText("Check your email");
  await expect(heading(other)).toHaveText("Carry on where you started");
  await other.close();
});
