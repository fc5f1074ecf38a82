import { execFileSync } from "node:child_process";
import { hash, X509Certificate } from "node:crypto";
import { once } from "node:events";
import { request } from "node:http";
import { createServer } from "node:https";
import { chromium, expect, test } from "@playwright/test";
import { freePort } from "../../test/support/ports.ts";
import { addDevice, button, enrolByLink, heading, returned, signInByCode, startService } from "../fixtures.ts";

const [PARENT, HOST] = ["consent.example", "id.consent.example"];

/** Ends TLS with a certificate made for this run, and passes each request on as a load balancer would. */
async function startProxy(port: number, upstream: string) {
  const args = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=${HOST} -keyout - -out -`;
  const pem = execFileSync("openssl", [...args.split(" "), "-addext", `subjectAltName=DNS:${HOST}`], { stdio: "pipe" });
  const server = createServer({ key: pem, cert: pem }, (incoming, outgoing) => {
    const headers = { ...incoming.headers, host: new URL(upstream).host, "x-forwarded-proto": "https" };
    const passed = request(upstream + incoming.url, { method: incoming.method, headers }, (reply) =>
      reply.pipe(outgoing.writeHead(reply.statusCode ?? 502, reply.rawHeaders)),
    );
    incoming.pipe(passed.on("error", () => outgoing.destroy()));
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  const publicKey = new X509Certificate(pem).publicKey.export({ type: "spki", format: "der" });
  return { server, pin: hash("sha256", publicKey, "base64") };
}

test("behind TLS with a parent RP_ID: a link, a passkey and the account, with __Host- cookies and HSTS", async ({
  launchOptions,
}) => {
  const port = await freePort();
  const origin = `https://${HOST}:${port}`;
  const service = { ...(await startService({ PUBLIC_ORIGIN: origin, RP_ID: PARENT })), origin };
  const proxy = await startProxy(port, service.server.url);
  // This browser trusts that one key. Merely ignoring the certificate's error would switch off WebAuthn and HSTS.
  const trust = [`--host-resolver-rules=MAP ${HOST} 127.0.0.1`, `--ignore-certificate-errors-spki-list=${proxy.pin}`];
  const browser = await chromium.launch({
    ...launchOptions,
    args: [...(launchOptions.args ?? []), ...trust, "--no-proxy-server"],
  });
  try {
    const page = await browser.newPage();
    // The proxy speaks only TLS, so plain http fails until the browser has been told never to use it.
    const plain = `http://${HOST}:${port}/privacy`;
    await expect((await page.context().browser()?.newPage())?.goto(plain)).rejects.toThrow(/ERR_/);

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

    await page.goto(plain);
    expect(page.url()).toBe(`${origin}/privacy`);
  } finally {
    await browser.close();
    proxy.server.close();
    await service.stop();
  }
});
