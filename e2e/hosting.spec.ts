// What real clients, browsers and proxies send.
import { type IncomingMessage, type RequestOptions, request } from "node:http";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { ADMIN_TOKEN, newMeter, recordBody } from "../test/support/api.ts";
import { startReceiver } from "../test/support/receiver.ts";
import { button, expect, heading, returned, signInByCode, startService, test } from "./fixtures.ts";

async function send(service, path: string, options: RequestOptions = {}, body?: string) {
  const reply = await new Promise<IncomingMessage>((resolve, reject) => {
    request(service.server.url, { path, agent: false, ...options }, resolve)
      .on("error", reject)
      .end(body);
  });
  return { status: reply.statusCode, location: reply.headers.location, text: await text(reply) };
}

const bearer = (token: string) => ({ Authorization: `Bearer ${token}` });
const pathOf = (url: string) => url.slice(new URL(url).origin.length);

test("an offer to upgrade gets the usual answer, also once Next's router has served a file", async ({ service }) => {
  expect((await send(service, "/icon.svg")).status).toBe(200);
  for (const Upgrade of ["h2c", "websocket"]) {
    const headers = { Upgrade, Connection: "Upgrade", ...bearer(service.owner.token) };
    for (const path of ["/healthz", "/privacy", "/icon.svg", "/v1/data-users/me"])
      expect((await send(service, path, { headers })).status, path).toBe(200);
    const post = { method: "POST", headers: { ...headers, "Content-Type": "application/json" } };
    expect((await send(service, "/v1/identity-records", post, JSON.stringify(recordBody(newMeter())))).status).toBe(
      201,
    );
  }
});

test("the query never sets a path's parameter", async ({ service }) => {
  const { duid, token } = service.owner;
  const ask = async (path: string) =>
    (await send(service, `/v1/data-users/${path}`, { headers: bearer(token) })).status;
  expect(await ask(`${duid}?nxtPduid=duid_x`)).toBe(200);
  for (const segment of ["duid_x", "[duid]", "%5Bduid%5D"]) {
    for (const name of ["nxtPduid", "%6ExtPduid", "nxtIduid", "duid"])
      expect.soft(await ask(`${segment}?${name}=${duid}`), `${segment}?${name}`).toBe(404);
  }
});

test("under no-referrer our forms work, and another site's are refused", async ({ page, service }) => {
  const record = await service.owner.addRecord();
  const { url, tokenRef } = await service.asker.start(record, "magic-link", service.back);
  const fields = { page: "magic-link", press: "confirm", token: new URL(url).searchParams.get("token") };
  const inputs = Object.entries(fields).map(([name, value]) => `<input name="${name}" value="${value}">`);
  const other = await startReceiver((response) =>
    response
      .writeHead(200, { "Content-Type": "text/html", "Referrer-Policy": "no-referrer" })
      .end(`<form method="post" action="${service.origin}/press">${inputs.join("")}<button>Go</button></form>`),
  );
  // On localhost it is the same site, as a sibling domain would be.
  for (const from of [other.url, other.url.replace("127.0.0.1", "localhost")]) {
    await page.goto(from);
    await button(page, "Go").click();
    await expect(heading(page)).toHaveText("We could not accept that");
  }
  other.stop();
  expect((await service.asker.status(tokenRef)).status).toBe("pending");

  // The proxy's header. The page's own policy outranks it, so even a browser with no Sec-Fetch-Site names its origin.
  await page.route(url, async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, headers: { ...response.headers(), "referrer-policy": "no-referrer" } });
  });
  await page.goto(url);
  const pressed = page.waitForRequest(`${service.origin}/press`);
  await button(page, "Confirm it's me").click();
  expect((await pressed).headers().origin).toBe(service.origin);
  expect((await returned(page))["dar-reid-token"]).toBe(tokenRef);

  // An extension's policy, which outranks the page's.
  await page.addInitScript(() =>
    addEventListener("submit", () =>
      document.head.insertAdjacentHTML("beforeend", '<meta name="referrer" content="no-referrer">'),
    ),
  );
  const asked = page.waitForRequest(`${service.origin}/account/press`);
  await signInByCode(page, service, record.email);
  expect((await asked).headers().origin).toBe("null");
});

test("a link opens beside large cookies, and what is too large gets our usual error", async ({ page, service }) => {
  const { url } = await service.asker.start(await service.owner.addRecord());
  const addCookies = (count: number) =>
    page
      .context()
      .addCookies(Array.from({ length: count }, (_, n) => ({ name: `other${n}`, value: "x".repeat(3000), url })));
  await addCookies(6);
  await page.goto(url);
  await expect(button(page, "Confirm it's me")).toBeVisible();
  await addCookies(50);
  expect((await page.goto(url))?.status()).toBe(431);
  await expect(heading(page)).toHaveText("Your browser sent more than we can read");

  const long = "x".repeat(60_000);
  for (const [path, status, words] of [
    [`${pathOf(url)}&${long}`, 200, "Confirm it"],
    [`/${long}`, 404, "Page not found"],
    [`/v1/records?x=${long}`, 414, '"VAL001"'],
    [`/v1/${long}`, 414, '"VAL001"'],
  ] as const) {
    const reply = await send(service, path);
    expect(reply).toMatchObject({ status, text: expect.stringContaining(words) });
    expect(reply.text).not.toContain("x".repeat(200));
  }
  const socket = connect(Number(new URL(service.server.url).port), "127.0.0.1");
  socket.write("not http\r\n\r\n");
  expect(await text(socket)).toMatch(/^HTTP\/1.1 400 /);
});

test("a page on a name near ours leads to PUBLIC_ORIGIN, and a proxy's name for us is served", async ({ service }) => {
  const path = pathOf((await service.asker.start(await service.owner.addRecord())).url);
  const near = [{ Host: "www.localhost" }, { Host: "WWW.localhost:8080" }, { Host: "localhost." }];
  for (const headers of [...near, { Host: "backend:3000", "X-Forwarded-Host": "www.localhost" }])
    expect(await send(service, path, { headers })).toMatchObject({ status: 308, location: service.origin + path });
  for (const headers of [{ Host: "backend.localhost" }, { Host: "www.localhost", "X-Forwarded-Host": "localhost" }])
    expect((await send(service, path, { headers })).status).toBe(200);
  for (const each of ["/readyz", "/v1/openapi.json"])
    expect((await send(service, each, { headers: near[0] })).status).toBe(200);

  const headers = { Host: "old.example", Origin: "https://old.example" };
  const refused = await send(service, "/press", { method: "POST", headers });
  expect(refused).toMatchObject({ status: 403, text: expect.stringContaining(`href="${service.origin}/account`) });
});

test("METRICS_TOKEN opens the metrics and nothing else, and a start says that it uses no proxy", async () => {
  const METRICS_TOKEN = "sample-metrics-token-of-32-characters";
  const service = await startService({ METRICS_TOKEN, HTTPS_PROXY: "http://127.0.0.1:9" });
  try {
    const status = async (path: string, token: string) =>
      (await send(service, path, { headers: bearer(token) })).status;
    const tokens = [METRICS_TOKEN, ADMIN_TOKEN, `${METRICS_TOKEN}x`, service.owner.token];
    expect(await Promise.all(tokens.map((token) => status("/metrics", token)))).toEqual([200, 200, 401, 403]);
    for (const path of ["/v1/admin/data-users", "/v1/data-users/me"])
      expect(await status(path, METRICS_TOKEN)).toBe(401);
    expect(service.server.output.stdout).toMatch(/"warn".*HTTPS_PROXY is set, but webhooks use no proxy/);
  } finally {
    await service.stop();
  }
});
