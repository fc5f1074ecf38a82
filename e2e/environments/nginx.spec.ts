import { request } from "node:https";
import { text } from "node:stream/consumers";
import { type Browser, chromium, expect, test } from "@playwright/test";
import { addDevice, button, enrolByLink, heading, returned, signInByCode, startService } from "../fixtures.ts";
import { HOST, startNginx } from "./nginx.ts";

const PARENT = "consent.example";
const origin = `https://${HOST}`;
let service: Awaited<ReturnType<typeof startService>>;
let nginx: Awaited<ReturnType<typeof startNginx>>;
let browser: Browser;

test.beforeAll(async ({ launchOptions }) => {
  service = { ...(await startService({ PUBLIC_ORIGIN: origin, RP_ID: PARENT })), origin };
  nginx = await startNginx(service.server.url);
  const rules = `MAP *${HOST}:443 127.0.0.1:${nginx.port}, MAP *${HOST}:80 127.0.0.1:${nginx.plainPort}`;
  // This browser trusts that one key. Merely ignoring the certificate's error would switch off WebAuthn and HSTS.
  const trust = [`--host-resolver-rules=${rules}`, `--ignore-certificate-errors-spki-list=${nginx.pin}`];
  browser = await chromium.launch({
    ...launchOptions,
    args: [...(launchOptions.args ?? []), ...trust, "--no-proxy-server"],
  });
});

test.afterAll(async () => {
  await browser?.close();
  await nginx?.stop();
  await service?.stop();
});

test("with a parent RP_ID: a link, a passkey and the account, with __Host- cookies and HSTS", async () => {
  const page = await browser.newPage();
  /** Who turned plain http away: nginx at first, and the browser itself once it has been told. */
  async function redirectOfPlain() {
    const landed = await page.goto(`http://${HOST}/privacy`);
    expect(page.url()).toBe(`${origin}/privacy`);
    return (await landed?.request().redirectedFrom()?.response())?.headers();
  }
  expect(await redirectOfPlain()).toMatchObject({ server: expect.stringContaining("nginx") });

  const device = await addDevice(page);
  const record = await service.owner.addRecord();
  expect((await service.asker.status(await enrolByLink(page, service, record))).status).toBe("confirmed");
  expect((await device.credentials()).map(({ rpId }) => rpId)).toEqual([PARENT]);

  const { url, tokenRef } = await service.asker.start(record, "passkey-assert", service.back);
  await page.goto(url);
  await button(page, "Use passkey").click();
  expect((await returned(page))["dar-passkey-token"]).toBe(tokenRef);

  await signInByCode(page, service, record.email);
  const cookies = await page.context().cookies();
  expect(cookies.map(({ name }) => name)).toEqual(
    expect.arrayContaining(["__Host-consent-id.browser", "__Host-next-auth.session-token"]),
  );
  expect(
    cookies.filter(({ name, secure, httpOnly }) => !(/^__(Host|Secure)-/.test(name) && secure && httpOnly)),
  ).toEqual([]);
  await button(page, "Sign out").click();
  await button(page, "Sign in with a passkey").click();
  await expect(heading(page)).toHaveText("Your account");

  expect(await redirectOfPlain()).toMatchObject({ "non-authoritative-reason": "HSTS" });
});

test("a link opens as www., beside 18 kB of cookies, and returns the longest state", async () => {
  const page = await browser.newPage();
  const cookie = { value: "x".repeat(3000), domain: `.${PARENT}`, path: "/" };
  await page.context().addCookies([..."abcdef"].map((name) => ({ ...cookie, name })));
  const state = "€".repeat(512);
  const { url } = await service.asker.start(await service.owner.addRecord(), "magic-link", { ...service.back, state });
  const landed = await page.goto(url.replace(HOST, `www.${HOST}`));
  expect([page.url(), landed?.headers()["content-encoding"]]).toEqual([url, undefined]);
  await button(page, "Confirm it's me").click();
  expect((await returned(page))["dar-state"]).toBe(state);
});

function send(path: string, body?: string): Promise<[number | undefined, string]> {
  const headers = { Host: HOST, Authorization: `Bearer ${service.owner.token}`, "Content-Type": "application/json" };
  const to = { host: "127.0.0.1", port: nginx.port, servername: HOST, ca: nginx.ca };
  return new Promise((resolve, reject) => {
    request({ ...to, path, headers, method: body ? "POST" : "GET" }, async (reply) =>
      resolve([reply.statusCode, await text(reply)]),
    )
      .on("error", reject)
      .end(body);
  });
}

test("what is too large for the API gets the API's own error", async () => {
  const usual = expect.stringContaining('"VAL001"');
  expect(await send("/v1/identity-records/batch", " ".repeat(1_100_000))).toEqual([413, usual]);
  expect(await send(`/v1/records?x=${"x".repeat(60_000)}`)).toEqual([414, usual]);
});

test("nginx logs no link's token, even while the service is down", async () => {
  const { pathname, search, searchParams } = new URL((await service.asker.start(await service.owner.addRecord())).url);
  expect((await send(pathname + search))[0]).toBe(200);
  await service.server.stop();
  expect((await send(pathname + search))[0]).toBe(502);
  await expect.poll(nginx.logs).toMatch(/GET \/confirm 200 tid_\w+\n.*GET \/confirm 502/);
  expect(nginx.logs()).not.toContain(searchParams.get("token"));
});
