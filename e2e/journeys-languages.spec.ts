import { button, expect, heading, test } from "./fixtures.ts";

test("a spoilt link opens, a Welsh request stays Welsh off its page, and a huge token is not echoed", async ({
  page,
  service,
}) => {
  const { url } = await service.asker.start(await service.owner.addRecord(), "magic-link", { language: "cy" });
  await page.goto(`${url}>.`.toUpperCase());
  await expect(heading(page)).toHaveText("Ai chi yw hwn?");
  await page.getByRole("link", { name: "Preifatrwydd" }).click();
  await expect(heading(page)).toHaveText("Preifatrwydd");
  for (const length of [10_000, 60_000]) {
    const html = await (await fetch(`${service.origin}/confirm?token=${"z".repeat(length)}`)).text();
    expect(/z{100}/.test(html), `${length} letters`).toBe(false);
  }
});

test.describe("in a Welsh browser", () => {
  test.use({ locale: "cy-GB" });

  test("pages follow it, and the language link overrides it and keeps the customer's place", async ({
    page,
    service,
  }) => {
    const record = await service.owner.addRecord();
    await page.goto((await service.asker.start(record, "passkey-register")).url);
    await button(page, "E-bostio cod ataf").click();
    await expect(heading(page)).toHaveText("Rhowch y cod o'ch e-bost");
    expect((await service.mailTo(record.email)).subject).toMatch(/^Your code/);
    await page.getByRole("link", { name: "English" }).click();
    await expect(heading(page)).toHaveText("Enter the code from your email");
    await page.getByRole("link", { name: "Cymraeg" }).click();
    await button(page, "E-bostio cod ataf").click();
    expect((await service.mailTo(record.email)).subject).toMatch(/^Eich cod/);
  });
});
