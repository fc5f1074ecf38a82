// consent-id/testing. This half runs in the test's process, and loads nothing of the service.
import { forkService } from "./child.ts";
import type { BrowserPage, Credentials, TestOptions, TestService } from "./types.ts";

export type { NewCustomer, TestAddress, TestCustomer, TestHome, TestMail, TestOptions, TestService } from "./types.ts";

type DevTools = { send(method: string, params?: object): Promise<unknown> };

async function addAuthenticator(page: BrowserPage): Promise<void> {
  const devTools = (await page.context().newCDPSession(page as never)) as DevTools;
  await devTools.send("WebAuthn.enable");
  await devTools.send("WebAuthn.addVirtualAuthenticator", {
    options: {
      protocol: "ctap2",
      transport: "internal",
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
    },
  });
}

/** Starts the real service, with an empty embedded database and an inbox, on free loopback ports. */
export async function startConsentId({ returnUrls, displayName }: TestOptions = {}): Promise<TestService> {
  const { ask, stop } = forkService();
  const credentials = await ask<Credentials>("start", { returnUrls, displayName }).catch(async (error: unknown) => {
    await stop();
    throw error;
  });
  return {
    ...credentials,
    addCustomer: (customer) => ask("addCustomer", customer),
    addHome: (home) => ask("addHome", home),
    letterFor: (email) => ask("letterFor", email),
    sampleTerms: () => ask("sampleTerms"),
    linkFor: (email) => ask("linkFor", email),
    codeFor: (email) => ask("codeFor", email),
    mailTo: (email) => ask("mailTo", email),
    confirm: (tokenRef, options) => ask("confirm", tokenRef, options),
    decline: (tokenRef) => ask("decline", tokenRef),
    refuse: (tokenRef) => ask("refuse", tokenRef),
    advanceClock: (seconds) => ask("advanceClock", seconds),
    addAuthenticator,
    stop,
  };
}
