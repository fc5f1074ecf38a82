import { button, expect, problem, returned, test } from "./fixtures.ts";
import { begin, stepScenes } from "./scenes.ts";

test.use({ javaScriptEnabled: false });

test("a whole magic-link journey runs in Welsh", async ({ page, service }) => {
  const { url, mail, tokenRef } = await service.asker.start(await service.owner.addRecord(), "magic-link", {
    ...service.back,
    language: "cy",
  });
  expect(mail?.html).toContain('<html lang="cy">');
  await page.goto(url);
  await expect(page.locator("html")).toHaveAttribute("lang", "cy");
  await button(page, "Cadarnhau mai fi sydd yma").click();
  expect((await returned(page))["dar-passkey-token"]).toBe(tokenRef);
});

test("a double tap on a wrong number costs one try, and on a resend sends one mail", async ({ page, service }) => {
  const tapTwice = async (label: string) => {
    const form = page.locator("form", { has: button(page, label) });
    const body = await form.evaluate((element) => `${new URLSearchParams(new FormData(element as never) as never)}`);
    await page.request.post(`${service.origin}/press`, { data: body, headers: { Origin: service.origin } });
    await button(page, label).click();
  };
  await (await begin(service, "magic-link", { "number-matching": true })).show(page);
  await page.getByLabel("Number").fill("00");
  await tapTwice("Confirm it's me");
  await expect(problem(page)).toContainText("One more try");

  const scene = await stepScenes["assert-code"](service);
  await scene.show(page);
  await tapTwice("Email me a code");
  await expect(page.getByRole("status")).toContainText("A new code is on its way");
  await page.getByLabel("Code").fill((await service.mailTo(scene.record.email, /Your code/)).code);
  await button(page, "Continue").click();
  await returned(page);
  const trail = await service.admin("GET", `/v1/admin/audit-events?subject=${scene.tokenRef}`);
  expect(trail.text.match(/code-sent/g)).toHaveLength(2);
});

test("the customer can decline", async ({ page, service }) => {
  await page.goto((await service.asker.start(await service.owner.addRecord(), "magic-link", service.back)).url);
  await button(page, "This wasn't me").click();
  expect(await returned(page)).toEqual({ "dar-error": "declined" });
});
