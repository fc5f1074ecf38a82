import { afterAll, expect, test } from "vitest";
import { httpCustomer } from "../support/http-customer.ts";
import { startCluster } from "./cluster.ts";

const cluster = await startCluster();
afterAll(() => cluster.stop());

test("while the database is away a page and a button answer 503, and Try again then finishes the job", async () => {
  const asker = await cluster.addDataUser();
  const { url, tokenRef } = await asker.start(await asker.addRecord());
  const customer = httpCustomer(cluster.origin, cluster.send);
  const landing = await customer.open(url);
  await cluster.postgres.halt("fast");

  const page = await customer.open(`${url}&lang=cy`);
  expect([page.status, /<html lang="(\w+)"/.exec(page.text)?.[1]]).toEqual([503, "cy"]);
  expect(page.text).toContain(`href="${new URL(url).search}&amp;lang=cy">Rhoi cynnig arall arni</a>`);
  const refused = await landing.press("confirm");
  expect([refused.status, refused.text.includes("Try again</button>")]).toEqual([503, true]);

  await cluster.postgres.start();
  const again = [...refused.text.matchAll(/<input type="hidden" name="(.*?)" value="(.*?)">/g)].map((match) =>
    match.slice(1),
  );
  await expect.poll(async () => (await customer.request("/press", Object.fromEntries(again))).status).toBe(303);
  await expect.poll(() => asker.status(tokenRef).catch(String)).toMatchObject({ status: "confirmed" });
});
