import { ADMIN_TOKEN } from "../test/support/api.ts";
import { expect, heading, test } from "./fixtures.ts";

test("health is open, metrics are the operator's, and logs carry the transaction id", async ({ page, service }) => {
  const { reply } = await service.asker.start(await service.owner.addRecord());
  const status = async (path: string) => (await fetch(service.origin + path)).status;
  expect(await Promise.all(["/healthz", "/readyz", "/metrics", "/confirm?token=unknown"].map(status))).toEqual([
    200, 200, 401, 404,
  ]);
  const metrics = await (
    await fetch(`${service.origin}/metrics`, { headers: { Authorization: `Bearer ${ADMIN_TOKEN}` } })
  ).text();
  expect(metrics).toMatch(
    /consent_id_requests_total\{method="POST",route="\/v1\/identity-records\/reidentify",status="200"\} [1-9]/,
  );
  expect(metrics).toMatch(/consent_id_reidentifications_total\{method="magic-link",outcome="started"\} [1-9]/);
  expect(metrics).toMatch(/consent_id_outbox_depth\{kind="mail"\} \d[\s\S]*consent_id_outbox_oldest_age_seconds/);
  const lines = () =>
    service.server.output.stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
  await expect.poll(lines).toContainEqual(
    expect.objectContaining({
      "transaction-id": reply.response["transaction-id"],
      status: 200,
      duid: service.asker.duid,
    }),
  );
  await page.goto(`${service.origin}/docs`);
  await expect(heading(page)).toHaveText("API reference");
  await expect(page.getByText("POST /v1/identity-records/reidentify", { exact: true })).toBeVisible();
});
