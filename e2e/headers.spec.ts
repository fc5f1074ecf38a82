import { request } from "node:http";
import { text } from "node:stream/consumers";
import { httpCustomer } from "../test/support/http-customer.ts";
import { startReceiver } from "../test/support/receiver.ts";
import { expect, startService, test } from "./fixtures.ts";

test("pages have strict headers, and load nothing from another origin", async ({ page, service }) => {
  const origins = new Set();
  page.on("request", (each) => origins.add(new URL(each.url()).origin));
  const { url } = await service.asker.start(await service.owner.addRecord());
  for (const each of [url, ...["/", "/account", "/docs", "/nothing"].map((path) => service.origin + path)]) {
    const headers = await (await page.goto(each, { waitUntil: "networkidle" }))?.allHeaders();
    expect(headers).toMatchObject({
      "cache-control": expect.stringContaining("no-store"),
      "x-frame-options": "DENY",
      "referrer-policy": "strict-origin",
      "x-content-type-options": "nosniff",
    });
    expect(headers?.["strict-transport-security"]).toMatch(/max-age=\d{8}/);
    expect(headers?.["content-security-policy"]).toMatch(/^default-src 'none'; frame-ancestors 'none'/);
    expect(headers?.["content-security-policy"]).not.toContain("unsafe");
  }
  expect([...origins]).toEqual([service.origin]);
});

test("injected script does not run, and another site cannot frame us", async ({ page, service, blocked }) => {
  await page.goto(service.origin);
  await page.evaluate(() => {
    document.body.insertAdjacentHTML("beforeend", `<img src="/nothing" alt="" onerror="document.title = 'ran'">`);
  });
  await expect.poll(() => blocked.length).toBe(1);
  expect(await page.title()).not.toBe("ran");

  const framer = await startReceiver((response) =>
    response.setHeader("Content-Type", "text/html").end(`<iframe src="${service.origin}/account"></iframe>`),
  );
  await page.goto(framer.url);
  await expect.poll(() => blocked[1]).toContain("frame-ancestors 'none'");
  framer.stop();
  blocked.length = 0;
});

test("a press from another origin, from none, or of any size is refused", async ({ service }) => {
  const { url, tokenRef } = await service.asker.start(await service.owner.addRecord());
  const body = `page=magic-link&press=confirm&token=${new URL(url).searchParams.get("token")}`;
  for (const path of ["/press", "/ceremony", "/account/press", "/account/ceremony", "/api/auth/callback/code"]) {
    const post = async (headers: HeadersInit, padding = "") =>
      (await fetch(service.origin + path, { method: "POST", headers, body: body + padding })).status;
    expect([await post({ Origin: "https://other.example" }), await post({ Origin: "null" }), await post({})]).toEqual([
      403, 403, 403,
    ]);
    expect(await post({ Origin: service.origin }, "&".repeat(70_000))).toBe(413);
  }
  expect((await service.asker.status(tokenRef)).status).toBe("pending");
});

test("behind a proxy, links, redirects and cookies follow PUBLIC_ORIGIN alone", async () => {
  const proxied = await startService({ PUBLIC_ORIGIN: "https://localhost" });
  try {
    const forged = { "X-Forwarded-Host": "other.example", "X-Forwarded-Proto": "http" };
    const record = await proxied.owner.addRecord();
    const headers = {
      ...forged,
      Host: "10.0.0.5:3000",
      Authorization: `Bearer ${proxied.asker.token}`,
      "Content-Type": "application/json",
    };
    const reply = await new Promise<string>((resolve) => {
      request(`${proxied.server.url}/v1/identity-records/reidentify`, { method: "POST", headers }, (response) =>
        resolve(text(response)),
      ).end(JSON.stringify({ mpxn: record.mpxn, method: "passkey-register" }));
    });
    expect(JSON.parse(reply).passkey["redirect-url"]).toMatch(/^https:\/\/localhost\/passkey\//);

    const customer = httpCustomer("https://localhost", (path, init) =>
      fetch(proxied.server.url + path, { ...init, headers: { ...init.headers, ...forged } }),
    );
    const landing = await customer.open((await proxied.asker.start(record)).url);
    expect((await landing.press("confirm")).location).toMatch(/^https:\/\/localhost\/confirm\?/);
    expect(
      (await customer.signIn(record.email, async () => (await proxied.mailTo(record.email, /sign in/)).code)).text,
    ).toContain("Sign out");
    expect([...customer.jar.keys()].filter((name) => !/^__(Host|Secure)-/.test(name))).toEqual([]);
  } finally {
    await proxied.stop();
  }
});
