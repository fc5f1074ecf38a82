import { get } from "node:http";
import { text } from "node:stream/consumers";
import { expect, heading, test } from "./fixtures.ts";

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

test("a path's parameter reaches its route as it was meant, and HEAD is GET without the body", async ({
  service,
}, info) => {
  const headers = { Authorization: `Bearer ${service.owner.token}` };
  const ask = (label: string, method = "GET") =>
    fetch(`${service.server.url}/v1/campaigns/${encodeURIComponent(label)}`, { method, headers });
  for (const label of ["gŵyl 2027", "a/b\\c", "100%25", "what?#", "[campaign]"]) {
    await service.owner.start(await service.owner.addRecord(), "magic-link", { campaign: label });
    expect((await (await ask(label)).json()).campaign.started, label).toBe(1);
  }

  const [whole, head] = [await ask("gŵyl"), await ask("gŵyl", "HEAD")];
  expect([head.status, head.headers.get("content-type"), await head.text()]).toEqual([200, "application/json", ""]);
  // Next drops any length, so this shows that a route is answered without it.
  const length = info.project.name === "next-router" ? null : String((await whole.arrayBuffer()).byteLength);
  expect(whole.headers.get("content-length")).toBe(length);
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
