// An upgrade, one instance at a time: a real 0.1.0 fills a database, then today's code migrates it and runs beside it.
import { createLocalJWKSet, jwtVerify } from "jose";
import { afterAll, describe, expect, test } from "vitest";
import { startInbox } from "../../cli/demo/inbox.ts";
import { accessBody, baseSettings, connectApi, newEmail, RETURN_URL, type Send } from "../support/api.ts";
import { SoftPasskey } from "../support/authenticator.ts";
import { httpCustomer } from "../support/http-customer.ts";
import { freePort } from "../support/ports.ts";
import { freshStorage } from "../support/postgres.ts";
import { serve } from "../support/processes.ts";
import { startReceiver } from "../support/receiver.ts";
import { builtRelease } from "./release.ts";

if (!process.env.TEST_DATABASE_URL) throw new Error("This needs PostgreSQL. Run `npm run test:compatibility`.");
const ORIGIN = "http://localhost:3000";
const [storage, inbox, receiver] = [await freshStorage(), await startInbox(), await startReceiver()];
const env = {
  ...baseSettings(ORIGIN, inbox.port),
  ...storage.env,
  EMAILS_PER_QUARTER_HOUR: "100",
  PASSKEY_TTL_SECONDS: "900",
};
const servers: Awaited<ReturnType<typeof serve>>[] = [];
afterAll(async () => {
  await Promise.all(servers.map((server) => server.stop()));
  receiver.stop();
  await inbox.stop();
  await storage.remove();
});

/** Both instances read one inbox, so a mail that one test client took must be gone for the other too. */
const taken = new Set();

async function startInstance(where = {}) {
  const server = await serve(await freePort(), env, where);
  servers.push(server);
  const send: Send = (path, init) => fetch(server.url + path, init);
  return { ...(await connectApi(send, inbox, taken)), send, server };
}

type Instance = Awaited<ReturnType<typeof startInstance>>;

/** A browser, with the cookies of another if it is the same one reaching a different instance. */
function browserAt({ send }: Instance, same?: ReturnType<typeof httpCustomer>) {
  const browser = httpCustomer(ORIGIN, send);
  for (const [name, value] of same?.jar ?? []) browser.jar.set(name, value);
  return browser;
}

const old = await startInstance(builtRelease());
const accounts = {
  owner: await old.addDataUser(),
  asker: await old.addDataUser({ "display-name": "Sample Insights" }),
};
const back = { "redirect-url": RETURN_URL, "passkey-return-url": RETURN_URL };
const wanted = ["reidentification.confirmed", "consent.withdrawal"];
await accounts.asker.ok("POST", "/v1/webhooks", { "callback-url": receiver.url, "event-types": wanted });

/** The two companies as they reach an instance, with the bearer tokens that 0.1.0 sold them. */
const companiesAt = (at: Instance) => ({
  owner: at.withToken(accounts.owner),
  asker: at.withToken(accounts.asker),
});

/** A customer with something of every kind in hand, all made by one instance. */
async function customerOf(at: Instance) {
  const { owner, asker } = companiesAt(at);
  const [record, browser, passkey] = [await owner.addRecord(), browserAt(at), new SoftPasskey(ORIGIN)];
  const first = await asker.start(record, "magic-link", back);
  await (await browser.open(first.url)).passkey("create", passkey);
  const ak = (await asker.spend(first.tokenRef)).body["access-token"].key;
  const unspent = await asker.start(record);
  await (await browser.open(unspent.url)).press("confirm");
  const link = await asker.start(record, "magic-link", { ...back, state: "still open" });
  const enrolling = await asker.start(record, "passkey-register", back);
  await (await browser.open(enrolling.url)).press("send-code");
  const { code } = await at.mailTo(record.email, /Your code/);
  const asserting = await asker.start(record, "passkey-assert", back);
  await browser.signIn(record.email, async () => (await at.mailTo(record.email, /sign in/)).code);
  return { by: at, record, browser, passkey, first, ak, unspent, link, enrolling, code, asserting };
}

const before = [await customerOf(old), await customerOf(old), await customerOf(old)];
const today = await startInstance();

describe.each([
  ["made before the upgrade, on today's", async () => before[0], today],
  ["made before the upgrade, still on 0.1.0", async () => before[1], old],
  ["made by 0.1.0 after the upgrade, on today's", () => customerOf(old), today],
  ["made by today's, on 0.1.0", () => customerOf(today), old],
])("%s", async (_, make, at) => {
  const { record, passkey, first, ak, unspent, link, enrolling, code, asserting, ...made } = await make();
  const browser = browserAt(at, made.browser);
  const { owner, asker } = companiesAt(at);
  // A person's passkey has a user handle of its own, which 0.1.0 does not know.
  const isNewKind = made.by === today;
  const stateOf = async () => (await asker.ok("GET", `/v1/access-records/${ak}`))["access-record"].state;

  test("the record, the consent and the receipt read back", async () => {
    const read = (await owner.ok("GET", `/v1/identity-records/${record.ir}`))["identity-record"];
    expect([read["pii-principal"].mpxn, read.credentials.length, await stateOf()]).toEqual([record.mpxn, 1, "ACTIVE"]);
    const status = await asker.status(first.tokenRef);
    expect(status).toMatchObject({ status: "confirmed", "spent-on": ak });
    const keys = createLocalJWKSet(await (await at.send("/.well-known/jwks.json", {})).json());
    expect((await jwtVerify(status.receipt, keys)).payload.jti).toBe(first.tokenRef);
    expect((await asker.spend(first.tokenRef)).outcome).toBe("409 CON001");
  });

  test("an open link confirms, and its company hears", async () => {
    expect((await (await browser.open(link.url)).press("confirm")).location).toContain("dar-state=still%20open");
    await expect.poll(() => receiver.events().map(({ payload }) => payload["token-ref"])).toContain(link.tokenRef);
  });

  if (isNewKind)
    test("a person's passkey is refused, and its session then finishes on today's", async () => {
      expect(await (await browser.open(asserting.url)).passkey("get", passkey)).toEqual({ problem: "passkey-refused" });
      const retried = await (await browserAt(today, browser).open(asserting.url)).passkey("get", passkey);
      expect(retried.location).toContain(asserting.tokenRef);
    });

  if (!isNewKind)
    test("the passkey answers an open session, and a new one", async () => {
      for (const { url, tokenRef } of [asserting, await asker.start(record, "passkey-assert", back)]) {
        expect((await (await browser.open(url)).passkey("get", passkey)).location).toContain(tokenRef);
        expect((await asker.status(tokenRef)).evidence.factor).toBe("passkey");
      }
    });

  test("a code already mailed finishes its enrolment", async () => {
    const page = await browser.open(enrolling.url);
    await page.press("check-code", { code });
    expect((await page.passkey("create", new SoftPasskey(ORIGIN))).location).toContain(enrolling.tokenRef);
  });

  test("an unspent token-ref renews the consent", async () => {
    const renewal = accessBody({ token: unspent.tokenRef, expiry: "2099-01-01T00:00:00Z" });
    expect((await asker.ok("PUT", `/v1/access-records/${ak}`, renewal))["access-token"].key).toBe(ak);
  });

  if (!isNewKind)
    test("the passkey opens the account, which shows the consent", async () => {
      expect((await browserAt(at).signInWithPasskey(passkey)).text).toContain(ak);
    });

  test("the account's session still stands, and withdraws the consent", async () => {
    expect((await browser.request("/account")).text).toContain(ak);
    await browser.request("/account/press", { press: "withdraw", ak });
    expect(await stateOf()).toBe("REVOKED");
    await expect.poll(() => receiver.events().map(({ payload }) => payload.ak)).toContain(ak);
  });
});

test("0.1.0 can change and erase a record whose customer today's code has come to know", async () => {
  const { record, link, ak } = before[2];
  const [was, now, email] = [companiesAt(old), companiesAt(today), newEmail()];
  await (await browserAt(today).open(link.url)).press("confirm");
  await was.owner.ok("PATCH", `/v1/identity-records/${record.ir}`, { email });
  expect((await now.asker.start({ ...record, email })).mail?.to).toBe(email);
  await was.owner.ok("DELETE", `/v1/identity-records/${record.ir}`);
  expect((await now.asker.ok("GET", `/v1/identity-records/exists?mpxn=${record.mpxn}`)).exists).toBe(false);
  expect((await now.asker.ok("GET", `/v1/access-records/${ak}`))["access-record"].state).toBe("ACTIVE");
});

test("0.1.0 starts again on the migrated database, and neither has logged a fault", async () => {
  const restarted = await startInstance(builtRelease());
  expect((await companiesAt(restarted).asker.status(before[0].first.tokenRef)).status).toBe("confirmed");
  const lines = servers.flatMap(({ output }) => (output.stdout + output.stderr).split("\n"));
  expect(lines.filter((line) => /"level":"(warn|error)"/.test(line))).toEqual([]);
});
