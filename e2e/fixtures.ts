import { test as base, expect, type Page } from "@playwright/test";
import { startInbox } from "../cli/demo/inbox.ts";
import { baseSettings, connectApi } from "../test/support/api.ts";
import { freePort } from "../test/support/ports.ts";
import { freshStorage } from "../test/support/postgres.ts";
import { serve } from "../test/support/processes.ts";
import { startReceiver } from "../test/support/receiver.ts";

export { expect };
export const COMPANY = "Ynni Môn & Co <b>";

/** The production build, a real SMTP inbox, and a Data User's return URL that redirects to a third origin. */
export async function startService(settings = {}) {
  const [storage, inbox, port] = [await freshStorage(), await startInbox(), await freePort()];
  const origin = `http://localhost:${port}`;
  const operator = { OPERATOR_NAME: "Sample Operator", OPERATOR_CONTACT_URL: "https://operator.example/contact" };
  const server = await serve(port, { ...baseSettings(origin, inbox.port), ...storage.env, ...operator, ...settings });
  const api = await connectApi((path, init) => fetch(server.url + path, init), inbox);
  const third = await startReceiver((response) =>
    response.setHeader("Content-Type", "text/html").end("<h1>Back at the Data User</h1>"),
  );
  const site = await startReceiver((response, _, path) =>
    response.writeHead(302, { Location: third.url + path }).end(),
  );
  const returnUrl = `${site.url}/done`;
  return {
    ...api,
    origin,
    server,
    site,
    inbox,
    back: { "redirect-url": returnUrl, "passkey-return-url": returnUrl },
    owner: await api.addDataUser({ "return-urls": [returnUrl] }),
    asker: await api.addDataUser({ "display-name": COMPANY, "return-urls": [returnUrl] }),
    async stop() {
      for (const each of [site, third]) each.stop();
      await server.stop();
      await inbox.stop();
      await storage.remove();
    },
  };
}

export const test = base.extend<{ blocked: string[] }, { service: Awaited<ReturnType<typeof startService>> }>({
  service: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
    async ({}, use, { project }) => {
      const service = await startService({ EMAILS_PER_QUARTER_HOUR: "50", ...project.metadata.settings });
      await use(service);
      await service.stop();
    },
    { scope: "worker" },
  ],
  /** Every test fails on a script error, or on anything that the Content Security Policy had to block. */
  blocked: [
    async ({ page }, use) => {
      const blocked: string[] = [];
      page.on("pageerror", (error) => blocked.push(error.message));
      page.on("console", (message) => /Content Security Policy/.test(message.text()) && blocked.push(message.text()));
      await use(blocked);
      expect(blocked).toEqual([]);
    },
    { auto: true },
  ],
});

/** Chromium's virtual authenticator. It takes up any offer of autofill by itself, so is made one only with `autofill`. */
export async function addDevice(page: Page, { autofill = false } = {}) {
  if (!autofill)
    await page.addInitScript(
      "if (window.PublicKeyCredential) PublicKeyCredential.isConditionalMediationAvailable = async () => false",
    );
  const cdp = await page.context().newCDPSession(page);
  await cdp.send("WebAuthn.enable");
  const { authenticatorId } = await cdp.send("WebAuthn.addVirtualAuthenticator", {
    options: {
      protocol: "ctap2",
      transport: "internal",
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
    },
  });
  return {
    credentials: async () => (await cdp.send("WebAuthn.getCredentials", { authenticatorId })).credentials,
    setVerified: (isUserVerified: boolean) => cdp.send("WebAuthn.setUserVerified", { authenticatorId, isUserVerified }),
  };
}

export const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
export const heading = (page: Page) => page.getByRole("heading", { level: 1 });
export const problem = (page: Page) => page.locator("main").getByRole("alert");

/** The query with which the browser got back to the Data User. */
export async function returned(page: Page) {
  await expect(heading(page)).toHaveText("Back at the Data User");
  return Object.fromEntries(new URL(page.url()).searchParams);
}

export async function enrolByLink(page: Page, service, record) {
  await page.goto((await service.asker.start(record, "magic-link", service.back)).url);
  await button(page, "Confirm and create a passkey").click();
  return (await returned(page))["dar-passkey-token"];
}

export async function signInByCode(page: Page, service, email: string) {
  await page.goto(`${service.origin}/account`);
  await page.getByLabel("Email address").fill(email);
  await button(page, "Email me a code").click();
  await page.getByLabel("Code").fill((await service.mailTo(email, /sign in/)).code);
  await button(page, "Continue").click();
  await expect(heading(page)).toHaveText("Your account");
}
