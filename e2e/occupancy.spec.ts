import type { Page } from "@playwright/test";
import { newEmail } from "../test/support/api.ts";
import { confirmByLink, doneBanner, grant, noticeTo, stateOf } from "./customer.ts";
import { button, expect, heading, problem, signInByCode, test } from "./fixtures.ts";

test.use({ javaScriptEnabled: false });

/** An occupant with a consent, then another company's later record, confirmed by its own address. */
async function arrive(page: Page, service) {
  const earlier = await service.owner.addRecord();
  const ak = await grant(page, service.asker, earlier);
  const company = await service.addDataUser({ "display-name": "Sample Newcomers" });
  const later = await company.addRecord({ mpxn: earlier.mpxn, moveIn: "2025-03-01" });
  const { occupancy, tokenRef } = await confirmByLink(page, company, later);
  expect(occupancy).toBe("unsettled");
  const laterAk = (await company.spend(tokenRef)).body["access-token"].key;
  const path = `/v1/access-records/${laterAk}/check?mpxn=${later.mpxn}&data-type=HH-CONSUMPTION`;
  const check = () => service.asker.ok("GET", path);
  return { earlier, later, ak, check, notice: await noticeTo(service, earlier.email) };
}

async function nameHousemate(page: Page, email: string) {
  await button(page, "Someone else lives here too").click();
  await page.getByLabel("Their email address").fill(email);
  await button(page, "Continue").click();
}

test("a false record is unsettled, the occupant objects, the operator voids it, and their links work again", async ({
  page,
  service,
}) => {
  const { earlier, later, check, notice } = await arrive(page, service);
  for (const method of ["HEAD", "GET"])
    for (const more of ["", "&answer=nobody-else", "&step=moved-out", ".", "?utm_source=mail"])
      expect((await fetch(notice.url + more, { method })).status).toBe(200);
  expect((await check()).occupancy).toBe("unsettled");

  await page.goto(notice.url);
  for (const hidden of [later.email, "Sample Newcomers", later.mpxn])
    expect(notice.text + notice.html + (await page.content())).not.toContain(hidden);
  await expect(page.getByRole("button")).toHaveText([
    "I have moved out",
    "Someone else lives here too",
    "Nobody else lives here",
  ]);
  await button(page, "Nobody else lives here").dblclick();
  await expect(heading(page)).toHaveText("We have recorded your objection");
  await expect(page.getByRole("link", { name: "Contact Sample Operator" })).toBeVisible();
  expect(await check()).toMatchObject({ covers: false, occupancy: "disputed" });
  const { disputes } = (await service.admin("GET", "/v1/admin/disputes")).body;
  expect(disputes.filter(({ mpxn }) => mpxn === earlier.mpxn)).toHaveLength(1);

  expect((await service.admin("POST", "/v1/admin/voids", { ir: later.ir, reason: "A false record" })).body.voided).toBe(
    1,
  );
  expect((await confirmByLink(page, service.asker, earlier)).occupancy).toBe("claimed");
});

test("a real move settles the moment that the earlier occupant says so", async ({ page, service }) => {
  const { ak, check, notice } = await arrive(page, service);
  await page.goto(notice.url);
  await button(page, "I have moved out").click();
  expect(await check()).toMatchObject({ covers: false, occupancy: "unsettled" });
  await button(page, "Yes, I have moved out").click();
  await expect(heading(page)).toHaveText("Thank you for telling us");
  expect(await check()).toMatchObject({ covers: true, occupancy: "claimed" });
  expect(await stateOf(service, ak)).toBe("REVOKED");
  await page.goto(notice.url);
  await expect(page.getByRole("button")).toHaveCount(0);
});

test("a couple with different dates are both confirmed by a third company", async ({ page, service }) => {
  const { earlier, later, notice } = await arrive(page, service);
  const start = { mpxn: earlier.mpxn, method: "magic-link", "expected-email": earlier.email };
  const startForEarlier = async () =>
    (await service.asker.call("POST", "/v1/identity-records/reidentify", start)).status;
  await page.goto(notice.url);
  await nameHousemate(page, later.email);
  await expect(heading(page)).toHaveText("Thank you for telling us");
  expect(await startForEarlier()).toBe(404);

  await signInByCode(page, service, later.email);
  await expect(page.getByText("has told us that you live here with them")).toBeVisible();
  await nameHousemate(page, earlier.email);
  await expect(doneBanner(page)).toContainText("someone else lives there too");
  for (const record of [earlier, later])
    expect((await confirmByLink(page, service.asker, record, { "expected-email": record.email })).occupancy).toBe(
      "claimed",
    );

  await page.goto(`${service.origin}/account`);
  await button(page, "Take this back").click();
  await button(page, "Yes, take it back").click();
  await expect(doneBanner(page)).toContainText("no longer have you down");
  expect(await startForEarlier()).toBe(404);
});

test("a right and a wrong guess at the newcomer's address get the same pages", async ({ page, service }) => {
  const seen: string[] = [];
  for (const isRight of [true, false]) {
    const { earlier, later, check, notice } = await arrive(page, service);
    const typed = isRight ? later.email : newEmail();
    await page.goto(notice.url);
    await nameHousemate(page, "not an address");
    await expect(problem(page)).toContainText("Enter an email address");
    await expect(page.getByLabel("Their email address")).toHaveValue("not an address");
    await page.getByLabel("Their email address").fill(typed);
    await button(page, "Continue").click();
    await expect(heading(page)).toHaveText("Thank you for telling us");
    const ending = await page.locator("main").innerText();
    expect((await check()).occupancy).toBe(isRight ? "claimed" : "disputed");
    await signInByCode(page, service, earlier.email);
    const account = await page.locator("main").innerText();
    seen.push((ending + account).replace(typed, "").replace(earlier.email, "").replace(/\d+/g, ""));
    await page.context().clearCookies();
  }
  expect(seen[0]).toBe(seen[1]);
});

test("in the account, someone displaced can ask for a look, which changes nothing, or move out", async ({
  page,
  service,
}) => {
  const { earlier, ak, check } = await arrive(page, service);
  await signInByCode(page, service, earlier.email);
  await button(page, "I still live here").click();
  await button(page, "Yes, ask them to look").click();
  await expect(doneBanner(page)).toContainText("We have asked Sample Operator");
  expect((await service.admin("GET", "/v1/admin/disputes")).text).toContain(earlier.mpxn);
  expect((await check()).occupancy).toBe("unsettled");
  await button(page, "I have moved out").click();
  await button(page, "Yes, I have moved out").dblclick();
  await expect(doneBanner(page)).toContainText("you moved out");
  expect([await stateOf(service, ak), (await check()).occupancy]).toEqual(["REVOKED", "claimed"]);
});
