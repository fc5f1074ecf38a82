// A small screen on a poor connection.
import { setTimeout as sleep } from "node:timers/promises";
import { addDevice, button, expect, heading, returned, test } from "./fixtures.ts";
import { begin, fullTerms, stepScenes } from "./scenes.ts";
import { bytesOf, isNeeded, weigh } from "./weight.ts";

test.use({ viewport: { width: 360, height: 740 } });

test("the fullest landing is readable, and confirms, after two requests and 15 kB", async ({ page, service }) => {
  const more = { ...service.back, ...fullTerms() };
  const { url, tokenRef } = await service.asker.start(await service.owner.addRecord(), "magic-link", more);
  // The rest is never answered.
  await page.route("**/*", (route) => (isNeeded(route.request().resourceType()) ? route.continue() : undefined));
  const weighed = weigh(page);
  await page.goto(url, { waitUntil: "domcontentloaded" });
  await expect(page.locator(".terms .facts div").first()).toHaveCSS("display", "flex");
  await expect.poll(async () => (await weighed()).map(({ type }) => type).sort()).toEqual(["document", "stylesheet"]);
  expect(bytesOf(await weighed())).toBeLessThanOrEqual(15_000);
  await page.locator("button[type=submit]").first().click();
  expect((await returned(page))["dar-reid-token"]).toBe(tokenRef);
});

test("the whole landing is at most 150 kB", async ({ page, service }) => {
  const weighed = weigh(page);
  await page.goto((await service.asker.start(await service.owner.addRecord())).url);
  await expect(button(page, "Confirm and create a passkey")).toBeVisible();
  expect(bytesOf(await weighed())).toBeLessThanOrEqual(150_000);
});

test("a page is compressed only without a cookie, and an asset as the browser asks", async ({ service }) => {
  const get = async (path: string, headers: Record<string, string>) => {
    const response = await fetch(service.origin + path, { headers });
    return { encoding: response.headers.get("content-encoding"), text: await response.text() };
  };
  const first = await get("/account", { "accept-encoding": "gzip, br" });
  expect(first.encoding).toBe("gzip");
  for (const headers of [{ "accept-encoding": "gzip, br", cookie: "a=b" }, { "accept-encoding": "identity" }])
    expect(await get("/account", headers)).toEqual({ encoding: null, text: expect.stringMatching(/<\/html>$/) });

  const sheet = /\/_next\/[^"]+\.css/.exec(first.text)?.[0] ?? "";
  const { text } = await get(sheet, { "accept-encoding": "identity" });
  expect(text).toContain(".masthead");
  for (const [asked, encoding] of [
    ["gzip, br", "br"],
    ["gzip", "gzip"],
    ["br;q=0, other", null],
  ])
    expect(await get(sheet, { "accept-encoding": asked })).toEqual({ encoding, text });
});

test("while scripts are late, a page says that it is loading, and does not blame the browser", async ({
  page,
  service,
}) => {
  await addDevice(page);
  const { url } = await begin(service, "passkey-register");
  let arrive = () => {};
  const arrived = new Promise<void>((resolve) => {
    arrive = resolve;
  });
  await page.route("**/*.js", (route) => arrived.then(() => route.continue()));
  await page.goto(url, { waitUntil: "domcontentloaded" });
  await expect(page.getByText("still loading")).toBeVisible();
  // However long it takes.
  await page.evaluate(() => document.getAnimations().map((animation) => animation.finish()));
  expect(await page.locator("main").innerText()).not.toMatch(/browser/);
  arrive();
  await button(page, "Email me a code").click();
  await expect(page.getByLabel("Code")).toBeVisible();
});

test("whichever script fails late, the form stays and works", async ({ page, service }) => {
  test.slow();
  const open = async () => page.goto((await begin(service, "magic-link", fullTerms())).url);
  await open();
  const scripts = await page.locator("script[src]:not([nomodule])").evaluateAll((all) => all.map(({ src }) => src));
  expect(scripts.length).toBeGreaterThan(3);
  for (const script of scripts) {
    let asked = 0;
    await page.route(script, async (route) => {
      if (asked++ === 0) await sleep(1500);
      await route.fulfill({ status: 404 });
    });
    await open();
    // Time for Next to ask once more, and then to draw an error, if it is going to.
    await sleep(1200);
    await expect(heading(page), script).not.toHaveText(/unavailable/);
    await button(page, "I do not agree").click();
    expect(await returned(page), script).toMatchObject({ "dar-error": "refused" });
    await page.unroute(script);
  }
});

test("long terms take the full width at every step, and leave a code's field in view", async ({ page, service }) => {
  await addDevice(page);
  const terms = fullTerms();
  const purpose = `${"To compare tariffs with your half-hourly readings. ".repeat(8)}${"x".repeat(60)}`;
  terms["access-record"].processing.purpose = purpose;
  for (const [index, [name, reach]] of Object.entries(stepScenes).entries()) {
    const scene = await reach(service, terms);
    if (index % 2) scene.url += "&lang=cy";
    await scene.show(page);
    expect((await page.getByText(purpose).boundingBox())?.width, name).toBeGreaterThan(260);
    expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBe(360);
    if (name.endsWith("-code")) await expect(page.locator("#code"), name).toBeInViewport({ ratio: 1 });
    const folder = process.env.SCREENSHOTS;
    if (folder) await page.screenshot({ path: `${folder}/long-terms-${name}.png`, fullPage: true });
  }
});
