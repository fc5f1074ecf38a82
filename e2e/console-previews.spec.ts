import AxeBuilder from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { newMeter, recordBody, verification } from "../test/support/api.ts";
import { inviteStaff } from "../test/support/staff.ts";
import { dispute } from "./console-scenes.ts";
import { addDevice, button, expect, heading, problem, test } from "./fixtures.ts";

test.use({ viewport: { width: 1280, height: 800 } });

const link = (within: Pick<Page, "getByRole">, name: string) => within.getByRole("link", { name, exact: true });
const row = (page: Page, hasText: string) => page.getByRole("row").filter({ hasText });

async function joinAsOperator(page: Page, service) {
  await addDevice(page);
  await page.goto((await inviteStaff(service, "operator")).link);
  await button(page, "Create passkey").click();
  await expect(heading(page)).toHaveText("Today");
}

/** With SCREENSHOTS, also takes the whole page's picture in each look. */
async function expectAccessible(page: Page, name: string) {
  expect((await new AxeBuilder({ page }).setLegacyMode().analyze()).violations.map(({ id }) => id)).toEqual([]);
  const { SCREENSHOTS } = process.env;
  for (const width of SCREENSHOTS ? [360, 1280] : [])
    for (const colorScheme of ["dark", "light"] as const) {
      await page.setViewportSize({ width, height: 800 });
      await page.emulateMedia({ colorScheme });
      await page.screenshot({ path: `${SCREENSHOTS}/console-${name}-${width}-${colorScheme}.png`, fullPage: true });
    }
}

test("an operator upholds a dispute against two companies' records in one step", async ({ page, service }) => {
  const { ir, mpxn, newcomer } = await dispute(service, "may.csv");
  const second = await service.addDataUser({ "display-name": "Sample Tariffs" });
  await second.addRecord({ ...newcomer, moveIn: "2024-12-01", "principal-verification": verification("partial") });

  await joinAsOperator(page, service);
  await link(page, "Disputes").click();
  await expectAccessible(page, "disputes");
  await link(row(page, mpxn), "2: see the evidence").click();
  await expect(heading(page)).toHaveText(`Dispute at meter ${mpxn}`);
  await expect(row(page, "The newcomer")).toHaveText([
    /in the import may\.csv.*Voided/,
    /Sample Tariffs.*partial, by bank-check.*Voided/,
  ]);
  await expect(page.getByRole("columnheader", { name: "If upheld" })).toBeInViewport({ ratio: 1 });
  await expect(row(page, "Raised it")).toHaveText(/Displaced.*Kept/);
  await expect(page.locator("#uphold-dispute")).toContainText(/Voids 2 records at 1 meter.*becomes current.*ends\./);
  await expect(page.locator("#dismiss-dispute")).toContainText(/stays displaced.*no longer disputed/);
  await expectAccessible(page, "dispute");

  await page.getByLabel("Reason").fill("Case 50: saw the council tax bill");
  await page.getByLabel("Reason").press("Enter");
  await button(page, "Uphold dispute").click();
  await expect(page.getByRole("status")).toHaveText("The dispute is upheld. 2 records voided.");
  await expect(link(page, "2: see the evidence")).toHaveCount(0);
  expect((await service.owner.ok("GET", `/v1/identity-records/${ir}`))["identity-record"].standing).toBe("current");
});

test("an import is undone while it is still arriving", async ({ page, service }) => {
  const { owner, asker } = service;
  const displaced = await owner.addRecord();
  const send = (mpxns: string[]) =>
    asker.ok("POST", "/v1/identity-records/batch", {
      "identity-records": mpxns.map((mpxn) => recordBody(mpxn, "2025-01-01")),
      "import-id": "arriving.csv",
    });
  const standing = async () =>
    (await owner.ok("GET", `/v1/identity-records/${displaced.ir}`))["identity-record"].standing;
  await send([newMeter()]);
  await joinAsOperator(page, service);
  await link(page, "Voids and imports").click();
  await link(row(page, "arriving.csv"), "Undo").click();
  await expect(page.locator("#preview")).toContainText("Voids 1 record at 1 meter");

  await send([displaced.mpxn, newMeter(), newMeter()]);
  await page.getByLabel("Reason").fill("Case 51: the wrong file");
  await button(page, "Undo import").click();
  await expect(problem(page)).toContainText("Nothing was done");
  await expect(page.locator("#preview")).toContainText(/Voids 4 records at 4 meters.*becomes current/);
  expect(await standing()).toBe("displaced");
  await expectAccessible(page, "fresh-preview");

  await button(page, "Undo import").click();
  await expect(page.getByRole("status")).toHaveText("4 records voided.");
  expect(await standing()).toBe("current");
  await send([newMeter()]);
  await service.admin("POST", "/v1/admin/erasures", { email: displaced.email, reason: "Case 52" });
  await page.reload();
  await expect(link(row(page, "arriving.csv"), "Undo")).toBeVisible();
  await expect(page.getByRole("region", { name: "Latest erasures" })).toContainText("Erased");
  await expectAccessible(page, "voids");
});
