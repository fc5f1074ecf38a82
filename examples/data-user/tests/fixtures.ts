import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { test as base, type Locator, type Page } from "@playwright/test";
import { startConsentId, type TestService } from "consent-id/testing";
import { ConsentId } from "consent-id-client";
import { createSite } from "../site.ts";
import { NAME } from "../terms.ts";

/** While `network.isDown`, the site cannot reach the service. */
type World = {
  service: TestService;
  client: ConsentId;
  origin: string;
  network: { isDown: boolean; failures: number };
};

/** Each worker has one service and one site. Tests stay apart by making their own customers. */
export const test = base.extend<object, { world: World }>({
  world: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const server = createServer();
      await once(server.listen(0, "127.0.0.1"), "listening");
      const origin = `http://localhost:${(server.address() as AddressInfo).port}`;
      const service = await startConsentId({ returnUrls: [`${origin}/return`], displayName: NAME });
      const { url, duid, secret } = service;
      const network = { isDown: false, failures: 0 };
      const overNetwork: typeof fetch = (...request) => {
        if (!network.isDown) return fetch(...request);
        network.failures += 1;
        return Promise.reject(new TypeError("fetch failed"));
      };
      const sitesClient = new ConsentId({ url, duid, secret, fetch: overNetwork, retries: 0 });
      server.on("request", await createSite({ client: sitesClient, origin }));
      await use({ service, client: new ConsentId({ url, duid, secret }), origin, network });
      server.close().closeAllConnections();
      await service.stop();
    },
    { scope: "worker", timeout: 60_000 },
  ],
  baseURL: ({ world }, use) => use(world.origin),
});

export const heading = (page: Page): Locator => page.getByRole("heading", { level: 1 });
export const press = (page: Page, name: string): Promise<void> =>
  page.getByRole("button", { name, exact: true }).click();

export async function begin(page: Page, button: string, meter: string, gas = ""): Promise<void> {
  await page.goto("/renew");
  await page.getByLabel("Meter number").fill(meter);
  await page.getByLabel("Gas meter").fill(gas);
  await press(page, button);
}

export async function agreeByLink(page: Page, link: string): Promise<void> {
  await page.goto(link);
  await press(page, "Confirm and agree");
}

export async function activeKeys({ client }: World, mpxn: string): Promise<string[]> {
  const list = await client.listAccessRecordsAtMeter(mpxn, { state: "ACTIVE" });
  return list["access-records"].map(({ ak }) => ak);
}
