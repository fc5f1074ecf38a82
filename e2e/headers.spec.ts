import { get, request } from "node:http";
import { text } from "node:stream/consumers";
import { ADMIN_TOKEN } from "../test/support/api.ts";
import { httpCustomer } from "../test/support/http-customer.ts";
import { startReceiver } from "../test/support/receiver.ts";
import { expect, heading, startService, test } from "./fixtures.ts";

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

test("odd paths and methods under /v1 get the API's own errors", async ({ service }) => {
  const ask = (method: string, path: string) =>
    new Promise((resolve) =>
      get(service.server.url, { method, path }, async (response) =>
        resolve(`${response.statusCode} ${JSON.parse(await text(response)).errors[0]["error-code"]}`),
      ),
    );
  for (const path of ["/v1", "/v1/", "/v1/records/", "/v1//records", "/v1/%zz", "/v1/../x", "/v1/a\\b"])
    expect(await ask("GET", path), path).toBe("404 NOT001");
  for (const method of ["PUT", "OPTIONS", "PROPFIND", "TRACE"])
    expect(await ask(method, "/v1/records"), method).toBe("405 VAL001");
  const chunked = new Blob([" ".repeat(200_000)]).stream();
  const init = {
    method: "POST",
    body: chunked,
    duplex: "half",
    headers: { Authorization: `Bearer ${service.owner.token}`, "Content-Type": "application/json" },
  };
  expect((await service.raw("/v1/identity-records", init)).outcome).toBe("413 VAL001");
  // The connections that carried those bodies must still serve.
  for (let round = 0; round < 5; round += 1) {
    expect((await service.as("bad")("POST", "/v1/identity-records", "x".repeat(500_000))).outcome).toBe("401 AUTH002");
    expect((await service.owner.call("POST", "/v1/identity-records", "x".repeat(500_000))).outcome).toBe("413 VAL001");
  }
});

test("odd requests for pages never get a 5xx", async ({ service }) => {
  const posted = new FormData();
  posted.set("$ACTION_ID_0", "");
  const odd = [
    { method: "POST", body: posted },
    { method: "POST", headers: { "Next-Action": "0" } },
    { method: "PUT" },
    { headers: { RSC: "1", "Next-Router-State-Tree": "%7B" } },
    { headers: { "Next-Router-Prefetch": "1", "Next-Resume": "1", "X-Matched-Path": "/metrics" } },
    { headers: { Cookie: "%=%; next-auth.session-token=x", "Accept-Language": ";q=,*" } },
  ];
  for (const path of [
    "/confirm?token=%00&token=b&problem=__proto__",
    "/account?step=code&done=toString",
    "/account/rename",
    "/_global-error",
    "/500",
    "/_error",
    "/_next/image?url=/icon.svg&w=64&q=75",
    "/api/auth/error?error=%0a",
    "/%zz",
    "/no/such/page",
    "/_next/static/none.js",
    "/api/auth/",
    "/press",
  ]) {
    for (const init of odd)
      expect
        .soft((await fetch(service.origin + path, init)).status, `${path} ${JSON.stringify(init)}`)
        .toBeLessThan(500);
  }
  const refused = await fetch(`${service.origin}/confirm`, odd[0]);
  expect([refused.status, refused.headers.get("allow")]).toEqual([405, "GET, HEAD"]);
});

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

test.describe("without JavaScript", () => {
  test.use({ javaScriptEnabled: false });

  test("each wrong turning has its own status and words, and a way on", async ({ page, service }) => {
    for (const [path, status, words] of [
      ["/no/such/page", 404, "Page not found"],
      ["/confirm?token=unknown", 404, "We do not recognise this link"],
      ["/press", 405, "There is nothing to show here"],
    ]) {
      expect((await page.goto(service.origin + path))?.status()).toBe(status);
      await expect(heading(page)).toHaveText(words);
      await page.getByRole("link", { name: "Go to your account" }).click();
      await expect(heading(page)).toHaveText("Sign in to your account");
    }
  });

  test("a Welsh request sets the page's language in an English browser, and its links keep it", async ({
    page,
    service,
  }) => {
    const { url } = await service.asker.start(await service.owner.addRecord(), "magic-link", { language: "cy" });
    await page.goto(url);
    await expect(page.locator("html")).toHaveAttribute("lang", "cy");
    await expect(page.locator("head > title")).toHaveCount(1);
    await page.getByRole("contentinfo").getByRole("link", { name: "Preifatrwydd" }).click();
    await expect(page).toHaveURL(/privacy/);
    await expect(page.locator("html")).toHaveAttribute("lang", "cy");
    await page.goto(`${service.origin}/no/such/page`);
    await expect(page.locator("html")).toHaveAttribute("lang", "cy");
  });
});
