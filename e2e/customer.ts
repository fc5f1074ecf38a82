// Steps that the specs about people and occupancy share.
import type { Page } from "@playwright/test";
import { button, expect, heading, returned } from "./fixtures.ts";

/** Starts a magic link, confirms it in the page, and gives the status. */
export async function confirmByLink(page: Page, company, record, more = {}) {
  const { url, tokenRef } = await company.start(record, "magic-link", more);
  await page.goto(url);
  await button(page, "Confirm it's me").click();
  await expect(heading(page)).toHaveText("You have confirmed it's you");
  return { ...(await company.status(tokenRef)), tokenRef };
}

/** The same, spent on a consent. Gives its key. */
export async function grant(page: Page, company, record): Promise<string> {
  const { tokenRef } = await confirmByLink(page, company, record);
  return (await company.spend(tokenRef)).body["access-token"].key;
}

export async function noticeTo(service, email: string) {
  const mail = await service.mailTo(email, /one question|un cwestiwn/);
  return { ...mail, url: /http\S+notice=\w+/.exec(mail.text)?.[0] ?? "" };
}

export async function signInByPasskey(page: Page, service) {
  await page.context().clearCookies();
  await page.goto(`${service.origin}/account`);
  await button(page, "Sign in with a passkey").click();
  await expect(heading(page)).toHaveText("Your account");
}

export async function stateOf(service, ak: string): Promise<string> {
  return (await service.asker.ok("GET", `/v1/access-records/${ak}`))["access-record"].state;
}

export const doneBanner = (page: Page) => page.locator("main").getByRole("status");

/** Why the check refuses a key, or null if it covers. */
export async function checkOf(service, ak: string, mpxn: string): Promise<string | null> {
  return (await service.asker.ok("GET", `/v1/access-records/${ak}/check?mpxn=${mpxn}&data-type=HH-CONSUMPTION`)).reason;
}

/** Makes a passkey as a company's sign-up does, with no check by email. */
export async function enrolAtSignUp(page: Page, service, fields = {}) {
  const record = await service.owner.addRecord({ ...fields, "initiate-passkey-registration": true, ...service.back });
  await page.goto(record.enrolment["redirect-url"]);
  await button(page, "Create passkey").click();
  return { record, tokenRef: (await returned(page))["dar-passkey-token"] };
}
