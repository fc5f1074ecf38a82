import { expect, test, vi } from "vitest";
import { subscribe } from "../examples/data-user/events.ts";
import { Renewals } from "../examples/data-user/renewals.ts";

async function takenOver(urls: string[]) {
  const client = {
    listWebhooks: async () => ({ webhooks: urls.map((url) => ({ wid: url, "callback-url": url })) }),
    changeWebhook: vi.fn(async (_wid: string) => ({})),
    createWebhook: async () => ({}),
  };
  await subscribe(client as never, "http://localhost:3001/events");
  return client.changeWebhook.mock.lastCall?.[0];
}

test("the sample site takes over its own earlier webhook, and never another program's", async () => {
  const [live, earlier, same] = ["https://app.example", "http://localhost:4001", "http://localhost:3001"].map(
    (origin) => `${origin}/events`,
  );
  expect(await takenOver([live])).toBeUndefined();
  expect(await takenOver([live, earlier])).toBe(earlier);
  expect(await takenOver([live, earlier, same])).toBe(same);
});

test("the sample site's gas field takes no electricity number", async () => {
  const client = {
    listAccessRecordsAtMeter: async (mpxn: string) => ({ mpxn, "access-records": [] }),
    reidentify: async () => ({}),
  };
  const renewals = new Renewals(client as never, "http://localhost:3001");
  const start = (gas: string) => renewals.start("session", ["1200023305967", gas], "magic-link");
  await expect(start("1200023305967")).rejects.toMatchObject({ index: 1 });
  expect((await start("7412345601")).renewal.meters).toHaveLength(2);
});
