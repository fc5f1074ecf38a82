import { addDevice, button, expect, returned, test } from "./fixtures.ts";

test.describe.configure({ timeout: 240_000 });

test("every journey works by keyboard alone", async ({ page, service }) => {
  await addDevice(page);
  const record = await service.owner.addRecord();
  const tabTo = async (target) => {
    await expect(target).toBeVisible();
    for (
      let presses = 0;
      presses < 25 && !(await target.evaluate((element) => element === document.activeElement));
      presses += 1
    )
      await page.keyboard.press("Tab");
    await expect(target).toBeFocused();
  };
  const press = (label: string) => tabTo(button(page, label)).then(() => page.keyboard.press("Enter"));
  const enter = (label: string, value: string) =>
    tabTo(page.getByLabel(label)).then(() => page.keyboard.type(`${value}\n`));
  const open = async (method: string) => page.goto((await service.asker.start(record, method, service.back)).url);

  await open("magic-link");
  await press("Confirm it's me");
  await service.asker.spend((await returned(page))["dar-passkey-token"]);
  await open("passkey-register");
  await press("Email me a code");
  await enter("Code", (await service.mailTo(record.email, /Your code/)).code);
  await press("Create passkey");
  await returned(page);
  await open("passkey-assert");
  await press("Use passkey");
  await returned(page);
  await page.goto(`${service.origin}/account`);
  await enter("Email address", record.email);
  await enter("Code", (await service.mailTo(record.email, /sign in/)).code);
  for (const label of ["Withdraw access", "Yes, withdraw", "Remove passkey", "Yes, remove", "Sign out"])
    await press(label);
  await expect(page.getByText("You have signed out.")).toBeVisible();
});
