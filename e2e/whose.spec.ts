// Whose a thing is does not change when a company edits its record, and no way in outlasts its removal.
import type { Page } from "@playwright/test";
import { accessBody, newEmail, verification } from "../test/support/api.ts";
import { checkOf, confirmByLink, doneBanner, enrolAtSignUp, grant, signInByPasskey, stateOf } from "./customer.ts";
import {
  addDevice,
  button,
  COMPANY,
  enrolByLink,
  expect,
  heading,
  problem,
  returned,
  signInByCode,
  test,
} from "./fixtures.ts";

const PASSPORT = "SAMPLE-PASSPORT-0001";

async function downloadOf(page: Page, service): Promise<string> {
  return (await page.request.get(`${service.origin}/account/download`)).text();
}

const handovers = {
  "at once": (email: string, date: string) => [{ email, "move-in-date": date }],
  "address first": (email: string, date: string) => [{ email }, { "move-in-date": date }],
  "date first": (email: string, date: string) => [{ "move-in-date": date }, { email }],
};

for (const [order, edits] of Object.entries(handovers))
  test(`a record reused for the next tenant, ${order}, gives neither anything of the other's`, async ({
    page: first,
    browser,
    service,
  }) => {
    const { owner, asker } = service;
    await addDevice(first);
    const record = await owner.addRecord({
      "principal-verification": { ...verification("verified"), reference: PASSPORT },
    });
    const ak = (await asker.spend(await enrolByLink(first, service, record))).body["access-token"].key;
    const openBefore = await asker.start(record, "passkey-assert", service.back);
    const email = newEmail();
    for (const edit of edits(email, "2025-03-01")) await owner.ok("PATCH", `/v1/identity-records/${record.ir}`, edit);
    await service.mailTo(record.email, /changed the email address/);
    await service.mailTo(email, /gave your email address/);

    const next = await browser.newPage();
    await signInByCode(next, service, email);
    const seen = (await next.content()) + (await downloadOf(next, service));
    expect(seen).toContain(record.mpxn);
    for (const theirs of [ak, "Ynni", "cheaper tariff", PASSPORT, record.email]) expect(seen).not.toContain(theirs);
    await expect(next.getByText("You have no passkey")).toBeVisible();
    await next.goto(`${service.origin}/account/withdraw?ak=${ak}`);
    await expect(problem(next)).toContainText("no longer in your account");
    expect(await stateOf(service, ak)).toBe("ACTIVE");
    expect(await checkOf(service, ak, record.mpxn)).toBe("occupant-left");

    const refused = await asker.call("POST", "/v1/identity-records/reidentify", {
      mpxn: record.mpxn,
      method: "passkey-assert",
    });
    expect(refused.status).toBe(422);
    await first.goto(openBefore.url);
    await expect(heading(first)).toHaveText(/no longer works/);
    const hers = await grant(next, owner, { ...record, email });
    await next.close();

    await signInByPasskey(first, service);
    const kept = (await first.content()) + (await downloadOf(first, service));
    for (const hidden of [hers, email]) expect(kept).not.toContain(hidden);
    await button(first, "Withdraw access").click();
    await button(first, "Yes, withdraw").click();
    await expect(doneBanner(first)).toContainText("Access withdrawn");
    expect(await stateOf(service, ak)).toBe("REVOKED");
  });

test("a token-ref from before I withdrew cannot bring the consent back, but I can give it again", async ({
  page,
  service,
}) => {
  const { owner, asker } = service;
  const record = await owner.addRecord();
  await grant(page, asker, record);
  const { tokenRef: spare } = await confirmByLink(page, asker, record);
  await signInByCode(page, service, record.email);
  await button(page, "Withdraw access").click();
  await button(page, "Yes, withdraw").click();
  await expect(doneBanner(page)).toContainText("Access withdrawn");

  expect((await asker.spend(spare)).outcome).toBe("409 CON001");
  await page.reload();
  await expect(page.locator(".meter .tag")).toHaveText(["Withdrawn"]);
  expect(await checkOf(service, await grant(page, asker, record), record.mpxn)).toBeNull();
});

test("a lost phone's passkey from a company's sign-up is dead once I remove it, and so is its consent", async ({
  page: phone,
  browser,
  service,
}) => {
  await addDevice(phone);
  const { record, tokenRef } = await enrolAtSignUp(phone, service);
  await phone.goto((await service.asker.start(record, "passkey-assert", service.back)).url);
  await button(phone, "Use passkey").click();
  const ak = (await service.asker.spend((await returned(phone))["dar-passkey-token"])).body["access-token"].key;
  await signInByPasskey(phone, service);
  await expect(phone.getByRole("heading", { name: COMPANY })).toBeVisible();

  const laptop = await browser.newPage();
  await signInByCode(laptop, service, record.email);
  await button(laptop, "Remove passkey").click();
  await expect(laptop.getByText("Consents given with this passkey (1) will be withdrawn")).toBeVisible();
  await button(laptop, "Yes, remove").click();
  await expect(doneBanner(laptop)).toHaveText("Passkey removed.");
  await laptop.close();

  expect(await stateOf(service, ak)).toBe("REVOKED");
  expect((await service.owner.spend(tokenRef)).status).toBeGreaterThanOrEqual(400);
  await phone.reload();
  await button(phone, "Sign in with a passkey").click();
  await expect(problem(phone)).toContainText("could not accept that passkey");
});

test("a passkey that I made before a company changed my address is dead once I remove it", async ({
  page: phone,
  browser,
  service,
}) => {
  await addDevice(phone);
  const record = await service.owner.addRecord();
  const ak = (await service.asker.spend(await enrolByLink(phone, service, record))).body["access-token"].key;
  await service.owner.ok("PATCH", `/v1/identity-records/${record.ir}`, { email: newEmail() });
  await signInByPasskey(phone, service);

  const laptop = await browser.newPage();
  await signInByCode(laptop, service, record.email);
  await button(laptop, "Remove passkey").click();
  await button(laptop, "Yes, remove").click();
  await expect(doneBanner(laptop)).toHaveText("Passkey removed.");
  await expect(button(laptop, "Withdraw access")).toBeVisible();
  await laptop.close();

  expect(await stateOf(service, ak)).toBe("ACTIVE");
  await phone.reload();
  await button(phone, "Sign in with a passkey").click();
  await expect(problem(phone)).toContainText("could not accept that passkey");
});

test("a contract stops releasing data when its customer says that they have moved out", async ({ page, service }) => {
  const record = await service.owner.addRecord();
  const contract = accessBody({ ir: record.ir, basis: "uk-contract" });
  const ak = (await service.owner.ok("POST", "/v1/access-records", contract))["access-token"].key;
  expect(await checkOf(service, ak, record.mpxn)).toBeNull();

  await signInByCode(page, service, record.email);
  await expect(page.getByText("does not rest on your consent")).toBeVisible();
  await button(page, "I have moved out").click();
  await button(page, "Yes, I have moved out").click();
  await expect(doneBanner(page)).toContainText("moved out");
  expect(await checkOf(service, ak, record.mpxn)).toBe("occupant-left");
});

test("a page left open in another tab does nothing for whoever has signed in since", async ({ page, service }) => {
  const record = await service.owner.addRecord();
  const ak = await grant(page, service.asker, record);
  await signInByCode(page, service, record.email);
  await button(page, "Withdraw access").click();
  await expect(button(page, "Yes, withdraw")).toBeVisible();
  const email = newEmail();
  await service.owner.ok("PATCH", `/v1/identity-records/${record.ir}`, { email, "move-in-date": "2025-03-01" });

  const tab = await page.context().newPage();
  await tab.goto(`${service.origin}/account`);
  await button(tab, "Sign out").click();
  await expect(doneBanner(tab)).toHaveText("You have signed out.");
  await signInByCode(tab, service, email);
  await button(page, "Yes, withdraw").click();
  await expect(problem(page)).toContainText("no longer in your account");
  expect(await stateOf(service, ak)).toBe("ACTIVE");
});
