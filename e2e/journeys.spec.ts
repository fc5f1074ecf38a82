import { setTimeout as sleep } from "node:timers/promises";
import { addDevice, button, COMPANY, expect, heading, problem, returned, startService, test } from "./fixtures.ts";
import { fullTerms, stepScenes, withTerms } from "./scenes.ts";

test("a link, an enrolment and an assertion each bring the browser back confirmed", async ({ page, service }) => {
  const { owner, asker, back } = service;
  await addDevice(page);
  const record = await owner.addRecord();

  const link = await asker.start(record, "magic-link", { ...back, state: "basket 7" });
  await page.goto(link.url);
  await expect(page.getByText(COMPANY, { exact: true })).toBeVisible();
  await expect(page.getByText(`Ending ${record.mpxn.slice(-4)}`)).toBeVisible();
  await button(page, "Confirm it's me").click();
  expect(await returned(page)).toEqual({
    "dar-passkey-token": link.tokenRef,
    "dar-reid-token": link.tokenRef,
    "dar-state": "basket 7",
  });
  expect(service.site.received.at(-1)?.headers.referer).toBe(`${service.origin}/`);

  const enrolment = await asker.start(record, "passkey-register", back);
  await page.goto(enrolment.url);
  await expect(button(page, "Create passkey")).toHaveCount(0);
  await button(page, "Email me a code").click();
  const { code } = await service.mailTo(record.email, /Your code/);
  await expect(page.getByLabel("Code")).toHaveAttribute("autocomplete", "one-time-code");
  await page.getByLabel("Code").fill(` ${code.slice(0, 3)} ${code.slice(3)} `);
  await button(page, "Continue").click();
  await button(page, "Create passkey").click();
  expect(await returned(page)).toEqual({ "dar-passkey-token": enrolment.tokenRef });

  const assertion = await asker.start(record, "passkey-assert", back);
  await page.goto(assertion.url);
  await button(page, "Use passkey").click();
  expect(await returned(page)).toEqual({ "dar-passkey-token": assertion.tokenRef });
  for (const { tokenRef } of [link, enrolment, assertion])
    expect((await asker.status(tokenRef)).status).toBe("confirmed");
});

test("a scanner that opens the link and runs its scripts spends nothing", async ({ page, browser, service }) => {
  const { url, tokenRef } = await service.asker.start(await service.owner.addRecord(), "magic-link", service.back);
  for (const method of ["HEAD", "GET"]) expect((await fetch(url, { method })).status).toBe(200);
  const scanner = await browser.newPage();
  await scanner.goto(url, { waitUntil: "networkidle" });
  expect((await service.asker.status(tokenRef)).status).toBe("pending");
  await page.goto(url);
  await button(page, "Confirm it's me").click();
  await returned(page);

  await button(scanner, "Confirm it's me").click();
  await expect(heading(scanner)).toHaveText("This link has already been used");
  expect(await scanner.content()).not.toContain(tokenRef);
  await scanner.close();
});

test("a double click gets through, even if the first answer was never heard", async ({ page, service }) => {
  const { url, tokenRef } = await service.asker.start(await service.owner.addRecord(), "magic-link", service.back);
  await page.goto(url);
  await page.evaluate(() =>
    fetch("/press", {
      method: "POST",
      body: new URLSearchParams(new FormData(document.forms[0]) as never),
      redirect: "manual",
    }),
  );
  expect((await service.asker.status(tokenRef)).status).toBe("confirmed");
  await button(page, "Confirm it's me").dblclick();
  expect((await returned(page))["dar-passkey-token"]).toBe(tokenRef);
});

test("a mail app's own browser, without cookies or WebAuthn, confirms and is offered no passkey", async ({
  page,
  service,
}) => {
  await page.addInitScript(() => Reflect.deleteProperty(window, "PublicKeyCredential"));
  const record = await service.owner.addRecord();
  await page.goto((await service.asker.start(record)).url, { waitUntil: "networkidle" });
  await expect(page.getByRole("button")).toHaveText(["Confirm it's me", "This wasn't me"]);
  await page.context().clearCookies();
  await button(page, "Confirm it's me").click();
  await expect(heading(page)).toHaveText("You have confirmed it's you");

  await page.goto((await service.asker.start(record, "passkey-register", service.back)).url);
  await expect(page.getByText("This browser cannot use passkeys")).toBeVisible();
  await button(page, "Use another way").click();
  expect(await returned(page)).toEqual({ "dar-error": "cancelled" });
});

test("a wrong match code confirms nothing, and the right one confirms", async ({ page, service }) => {
  await addDevice(page);
  const start = async () =>
    service.asker.start(await service.owner.addRecord(), "magic-link", { ...service.back, "number-matching": true });
  const [failing, passing] = [await start(), await start()];
  await page.goto(failing.url);
  await page.getByLabel("Number").fill("00");
  await button(page, "Confirm it's me").click();
  await expect(problem(page)).toBeFocused();
  await page.getByLabel("Number").fill("00");
  await button(page, "Confirm and create a passkey").click();
  await expect(heading(page)).toHaveText("Too many wrong tries");
  expect(await service.asker.status(failing.tokenRef)).toMatchObject({
    status: "expired",
    reason: "too-many-attempts",
  });

  await page.goto(passing.url);
  await page.getByLabel("Number").fill(passing.reply["magic-link"]["match-code"]);
  await button(page, "Confirm and create a passkey").click();
  expect((await returned(page))["dar-passkey-token"]).toBe(passing.tokenRef);
});

test("a customer who runs out of time is told what to do, at a second origin from the same build", async ({ page }) => {
  const brief = await startService({ PASSKEY_TTL_SECONDS: "2" });
  try {
    const { url, tokenRef } = await brief.asker.start(await brief.owner.addRecord(), "passkey-register", brief.back);
    expect(url.startsWith(brief.origin)).toBe(true);
    while ((await brief.asker.status(tokenRef)).status === "pending") await sleep(200);
    await page.goto(url);
    await expect(heading(page)).toHaveText("This request has expired");
    await expect(page.getByRole("link", { name: `Go to ${COMPANY}` })).toBeVisible();
  } finally {
    await brief.stop();
  }
});

test("terms come before any button and stay text, and agreeing makes the access record", async ({ page, service }) => {
  await addDevice(page);
  const { url, tokenRef } = await service.asker.start(await service.owner.addRecord(), "magic-link", {
    ...service.back,
    ...fullTerms(),
  });
  await page.goto(url);
  const labels = ["Confirm and agree", "I do not agree", "Agree and create a passkey", "This wasn't me"];
  await expect(page.getByRole("button")).toHaveText(labels);
  const [above] = (await page.locator("main").innerText()).split(labels[0]);
  for (const words of [
    "<script>alert(1)</script>",
    "Energy used each half hour",
    "Your tariff",
    "1 March 2090",
    "Sample Controller Ltd",
    "Sample Partner <i>Ltd</i>",
    "Sample Analytics",
  ])
    expect(above).toContain(words);
  await expect(page.getByRole("link", { name: "Read the full terms" })).toHaveAttribute(
    "href",
    "https://app.example/terms",
  );
  await button(page, "Agree and create a passkey").click();
  await returned(page);
  expect((await service.asker.status(tokenRef))["spent-on"]).toMatch(/^ak_/);

  await (await stepScenes.keep(service, withTerms)).show(page);
  await expect(page.getByText("Finishing means that you agree")).toBeVisible();
  await button(page, "Use passkey").click();
  expect((await service.asker.status((await returned(page))["dar-passkey-token"]))["spent-on"]).toMatch(/^ak_/);
});
