import { setTimeout as sleep } from "node:timers/promises";
import {
  addDevice,
  button,
  COMPANY,
  enrolByLink,
  expect,
  heading,
  problem,
  returned,
  startService,
  test,
} from "./fixtures.ts";
import { begin, fullTerms, stepScenes, withTerms } from "./scenes.ts";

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

test("a dismissed prompt gets plain words, and the same button works again", async ({ page, service }) => {
  const device = await addDevice(page);
  const record = await service.owner.addRecord();
  await enrolByLink(page, service, record);
  await page.goto((await service.asker.start(record, "passkey-assert", service.back)).url);
  await device.setVerified(false);
  await button(page, "Use passkey").click();
  await expect(problem(page)).toContainText("cancelled or ran out of time");
  await expect(problem(page)).toBeFocused();
  await device.setVerified(true);
  await button(page, "Use passkey").click();
  await returned(page);
});

test("a device that already holds the passkey is told so, and can use it", async ({ page, service }) => {
  await addDevice(page);
  const record = await service.owner.addRecord();
  await enrolByLink(page, service, record);
  const { url, tokenRef } = await service.asker.start(record, "passkey-register", service.back);
  await page.goto(url);
  await button(page, "Use passkey").click();
  await button(page, "Create passkey").click();
  await expect(problem(page)).toContainText("already has a passkey");
  await button(page, "Use passkey").click();
  await returned(page);
  expect((await service.asker.status(tokenRef)).evidence.factor).toBe("passkey");

  await page.goto((await service.asker.start(record, "magic-link", service.back)).url);
  await button(page, "Confirm and create a passkey").click();
  await expect(button(page, "Use passkey")).toBeVisible();
  await button(page, "Confirm it's me").click();
  await returned(page);
});

test("email fallback confirms when the passkey is on another device", async ({ page, browser, service }) => {
  const record = await service.owner.addRecord();
  const phone = await browser.newPage();
  await addDevice(phone);
  await enrolByLink(phone, service, record);
  await phone.close();
  const { url, tokenRef } = await service.asker.start(record, "passkey-assert", {
    ...service.back,
    "email-fallback": true,
  });
  await page.goto(url);
  await button(page, "Email me a code").click();
  await page.getByLabel("Code").fill((await service.mailTo(record.email, /Your code/)).code);
  await button(page, "Continue").click();
  await returned(page);
  expect((await service.asker.status(tokenRef)).evidence.factor).toBe("email");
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

test("a passkey on another device and a device with no screen lock get different advice", async ({
  page,
  browser,
  service,
}) => {
  const scene = await stepScenes.assert(service);
  await addDevice(page);
  await scene.show(page);
  await button(page, "Use passkey").click();
  await expect(problem(page)).toContainText("on another device");
  await expect(problem(page)).not.toContainText("screen lock");

  const unlocked = await browser.newPage();
  const cdp = await unlocked.context().newCDPSession(unlocked);
  await cdp.send("WebAuthn.enable");
  await cdp.send("WebAuthn.addVirtualAuthenticator", {
    options: { protocol: "ctap2", transport: "internal", hasResidentKey: true },
  });
  await (await stepScenes.create(service)).show(unlocked);
  await expect(unlocked.getByText("found no screen lock")).toBeVisible();
  await button(unlocked, "Create passkey").click();
  await expect(problem(unlocked)).toContainText("no screen lock");
  await expect(problem(unlocked)).not.toContainText("another device");
  await unlocked.close();
});

test("a password manager whose getTransports throws enrols, and is told of a passkey that we did not keep", async ({
  page,
  service,
}) => {
  const device = await addDevice(page);
  await page.addInitScript(() => {
    AuthenticatorAttestationResponse.prototype.getTransports = () => {
      throw new TypeError("Illegal invocation");
    };
  });
  await enrolByLink(page, service, await service.owner.addRecord());

  const scene = await begin(service, "magic-link");
  await scene.show(page);
  await page.route("**/ceremony", async (route) => {
    if (route.request().postData()?.includes("answer="))
      await service.asker.ok("DELETE", scene.reply.response.resource);
    await route.continue();
  });
  await button(page, "Confirm and create a passkey").click();
  await expect(heading(page)).toHaveText("This request was cancelled");
  await expect.poll(device.credentials).toHaveLength(1);
});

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

test.describe("without JavaScript", () => {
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
