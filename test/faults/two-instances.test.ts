import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { request } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { ADMIN_TOKEN, newKey, newMeter, RETURN_URL, recordBody, verification } from "../support/api.ts";
import { SoftPasskey } from "../support/authenticator.ts";
import { httpCustomer } from "../support/http-customer.ts";
import { until } from "../support/ports.ts";
import { postgresProgram, query } from "../support/postgres.ts";
import { runCommand, startCommand } from "../support/processes.ts";
import { startReceiver } from "../support/receiver.ts";
import { skewedBy, startCluster } from "./cluster.ts";
import { startPgBouncer } from "./pgbouncer.ts";

const cluster = await startCluster({ REQUESTS_PER_MINUTE: "400", LOG_LEVEL: "debug" });
afterAll(cluster.stop);
const { origin, env } = cluster;
const dump = (...args: string[]) =>
  execFileSync(postgresProgram("pg_dump"), [...args, env.DATABASE_URL], { maxBuffer: 2 ** 28 });

/** Every journey, with each step on the other instance from the one before. Gives all that should stay secret. */
async function everyJourney() {
  const [owner, asker] = [await cluster.addDataUser(), await cluster.addDataUser()];
  const [mpxn, passkey, customer] = [newMeter(), new SoftPasskey(origin), httpCustomer(origin, cluster.send)];
  const address = { addressLine1: "12 Privet Sample Row", townCity: "Sampleton", postcode: "ZZ99 9ZZ" };
  const personal = {
    "pii-principal": { mpxn, "move-in-date": "2021-06-01", address },
    "principal-verification": { ...verification("verified"), reference: "passport-ref-77" },
  };
  const record = await owner.addRecord({ mpxn, ...personal });
  const back = { "redirect-url": RETURN_URL, "passkey-return-url": RETURN_URL, state: "private-state-value" };
  const [link, enrolment] = [
    await asker.start(record, "magic-link", back),
    await asker.start(record, "passkey-register", back),
  ];
  expect((await (await customer.open(link.url)).press("confirm")).location).toContain(link.tokenRef);

  const codes: string[] = [];
  const readCode = async (subject: RegExp) => codes[codes.push((await cluster.mailTo(record.email, subject)).code) - 1];
  const page = await customer.open(enrolment.url);
  await page.press("send-code");
  await page.press("check-code", { code: await readCode(/Your code for/) });
  expect((await page.passkey("create", passkey)).location).toContain(enrolment.tokenRef);
  const assertion = await asker.start(record, "passkey-assert", back);
  expect((await (await customer.open(assertion.url)).passkey("get", passkey)).location).toContain(assertion.tokenRef);
  const ak = (await asker.spend(assertion.tokenRef)).body["access-token"].key;
  await customer.signIn(record.email, () => readCode(/sign in/));
  expect((await customer.request("/account/press", { press: "withdraw", ak })).location).toContain("done=withdrawn");

  const tokens = [link, enrolment, assertion].map(({ url }) => url.split("=")[1]);
  const secrets = [
    record.email,
    ...Object.values(address),
    "passport-ref-77",
    back.state,
    ...tokens,
    ...codes,
    owner.secret,
    asker.secret,
    asker.token,
    ...customer.jar.values(),
  ];
  return { owner, asker, record, passkey, secrets: secrets.filter((secret) => secret && !secret.startsWith("http")) };
}

test("every step works on the other instance, and neither a dump nor the logs hold a secret", async () => {
  const { asker, record, secrets } = await everyJourney();
  const receiver = await startReceiver();
  onTestFinished(receiver.stop);
  const hook = {
    "callback-url": `${receiver.url}/secret-path`,
    "event-types": ["tenancy.change"],
    "alert-email": "on-call@app.example",
  };
  const { body } = await asker.call("POST", "/v1/webhooks", hook, { "Idempotency-Key": "stored-reply" });
  await asker.ok("GET", `/v1/identity-records?email=${record.email}`);
  await cluster.relay.become("stopped");
  await asker.ok("POST", "/v1/identity-records/reidentify", { mpxn: record.mpxn, method: "magic-link" });
  const stored = dump().toString();
  await cluster.relay.become("working");
  const queuedToken = (await cluster.mailTo(record.email, /confirm it's you/)).link.split("=")[1];

  expect(stored).toMatch(/^job_\w+\tmail/m);
  expect(cluster.logs()).toContain(asker.duid);
  for (const secret of [
    ...secrets,
    queuedToken,
    body["signing-secret"].slice(6),
    "secret-path",
    hook["alert-email"],
    ADMIN_TOKEN,
    env.SECRET_KEYS,
  ]) {
    const forms = [
      secret,
      encodeURIComponent(secret),
      Buffer.from(secret).toString("hex"),
      Buffer.from(secret).toString("base64url").slice(0, -2),
    ];
    const holds = (text: string) =>
      /^\d{6}$/.test(secret)
        ? new RegExp(`(?<![\\w.-])${secret}(?![\\w-])`).test(text)
        : forms.some((form) => text.includes(form));
    expect({ secret, inDump: holds(stored), inLogs: holds(cluster.logs()) }).toEqual({
      secret,
      inDump: false,
      inLogs: false,
    });
  }
  expect(cluster.logs()).not.toContain(record.mpxn);
});

test("limits, spending and suspension hold across instances", async () => {
  const dataUser = await cluster.addDataUser();
  const record = await dataUser.addRecord();
  const many = async (count: number, call) =>
    (await Promise.all(Array.from({ length: count }, call))).filter(({ status }) => status < 300).length;
  expect(
    await many(12, () =>
      dataUser.call("POST", "/v1/identity-records/reidentify", { mpxn: record.mpxn, method: "magic-link" }),
    ),
  ).toBe(5);
  const { location } = await (
    await httpCustomer(origin, cluster.send).open(
      (
        await dataUser.start(await dataUser.addRecord(), "magic-link", { "redirect-url": RETURN_URL })
      ).url,
    )
  ).press("confirm");
  expect(await many(50, () => dataUser.spend(new URL(location).searchParams.get("dar-passkey-token") ?? ""))).toBe(1);

  const busy = await cluster.addDataUser();
  const served = await many(450, () => busy.call("GET", `/v1/data-users/${busy.duid}`));
  expect([served <= 400, served >= 396]).toEqual([true, true]);
  await cluster.admin("PATCH", `/v1/admin/data-users/${dataUser.duid}`, { status: "suspended" });
  await expect.poll(() => many(4, () => dataUser.call("GET", "/v1/records")), { timeout: 5000, interval: 200 }).toBe(0);
});

test("SIGTERM lets a request in flight finish", async () => {
  const { token } = await cluster.addDataUser();
  const headers = { Authorization: `Bearer ${token}`, "Content-Type": "application/json", Expect: "100-continue" };
  const slow = request(`${cluster.instances[0].url}/v1/identity-records`, { method: "POST", headers });
  await once(slow, "continue");
  const [stopping, restarted] = [cluster.instances[0], cluster.restart(0)];
  await stopping.printed(/"stopping"/);
  const [response] = await once(slow.end(JSON.stringify(recordBody(newMeter()))), "response");
  expect([response.resume().statusCode, (await restarted).status]).toEqual([201, 0]);
});

test("a database that stops answering gets callers a 503, not a wait without end", async () => {
  const dataUser = await cluster.addDataUser();
  const holding = query(env.DATABASE_URL, "BEGIN; LOCK access_records; SELECT pg_sleep(8); COMMIT");
  await sleep(500);
  expect((await dataUser.call("GET", "/v1/records")).outcome).toBe("503 SRV001");
  await holding;
  for (const _ of cluster.instances) expect((await dataUser.call("GET", "/v1/records")).status).toBe(200);
});

test("with clocks a minute apart and a relay that takes 22 seconds, a mail goes once and both agree on a deadline", async () => {
  await cluster.restart(0, "SIGTERM", { MAGIC_LINK_TTL_SECONDS: "55" });
  await cluster.restart(1, "SIGTERM", { MAGIC_LINK_TTL_SECONDS: "55", ...skewedBy(60) });
  expect(cluster.instances[1].output.stdout).toMatch(/"seconds-ahead":(59|60)/);
  const dataUser = await cluster.addDataUser();
  const { tokenRef } = await dataUser.start(await dataUser.addRecord());
  const [one, other] = [await dataUser.status(tokenRef), await dataUser.status(tokenRef)];
  expect([one.status, other.status]).toEqual(["pending", "pending"]);
  expect(Date.parse(one["expires-at"]) - Date.now()).toBeLessThanOrEqual(55_000);

  await cluster.relay.become({ secondsAfterDot: 22 });
  onTestFinished(() => cluster.relay.become("working"));
  const records = await Promise.all(Array.from({ length: 8 }, () => dataUser.addRecord()));
  for (const { mpxn } of records)
    await dataUser.ok("POST", "/v1/identity-records/reidentify", { mpxn, method: "magic-link" });
  await until(
    "the mail to go",
    async () => (await query(env.DATABASE_URL, "SELECT FROM outbox WHERE kind = 'mail'")).length === 0,
    50,
  );
  expect(cluster.relay.slowlyTaken.toSorted()).toEqual(records.map(({ email }) => email).sort());
});

test("keys rotate while the service runs, one instance at a time, and a stopped rotation resumes", async () => {
  const { owner, record } = await everyJourney();
  for (let batch = 0; batch < 30; batch += 1) {
    await owner.ok("POST", "/v1/identity-records/batch", {
      "identity-records": Array.from({ length: 100 }, () => recordBody(newMeter())),
    });
  }
  const [oldKey, freshKey] = [env.SECRET_KEYS, newKey()];
  const rollOut = async (SECRET_KEYS: string) => {
    env.SECRET_KEYS = SECRET_KEYS;
    await cluster.restart(0);
    await everyJourney();
    await cluster.restart(1);
  };
  await rollOut(`${oldKey},${freshKey}`);
  await rollOut(`${freshKey},${oldKey}`);
  const underOldKey = async () =>
    (
      await query(
        env.DATABASE_URL,
        "SELECT count(*)::int AS n FROM identity_records GROUP BY left(sealed, 8) ORDER BY min(created_at)",
      )
    )[0].n;
  const before = await underOldKey();
  const stopped = startCommand(["keys", "rotate"], env);
  await until("a batch to be re-encrypted", async () => (await underOldKey()) !== before);
  await stopped.stop("SIGKILL");
  const [rotation] = await Promise.all([runCommand(["keys", "rotate"], env), everyJourney()]);
  expect(rotation).toMatchObject({ status: 0, stdout: expect.stringContaining("can be removed after") });
  env.SECRET_KEYS = freshKey;
  for (const index of [0, 1]) await cluster.restart(index);
  const again = await cluster.signIn(owner.duid, owner.secret);
  expect((await again.ok("GET", `/v1/identity-records?email=${record.email}`))["identity-records"]).toHaveLength(1);
});

test("a backup restores as docs/operating.md says, and serves through PgBouncer's transaction pooling", async () => {
  const { asker, record, passkey } = await everyJourney();
  const { url } = cluster.postgres;
  await query(url, "CREATE DATABASE restored");
  execFileSync(
    postgresProgram("pg_restore"),
    ["--no-owner", "--single-transaction", "--dbname", new URL("/restored", url).href],
    { input: dump("--format=custom") },
  );
  await query(url, "ALTER DATABASE restored SET timezone = 'Pacific/Auckland'");

  const pgbouncer = await startPgBouncer(cluster.postgres, 3);
  onTestFinished(pgbouncer.stop);
  const DATABASE_URL = pgbouncer.through(new URL("/restored", url).href);
  for (const index of [0, 1]) await cluster.restart(index, "SIGTERM", { DATABASE_URL });

  const { url: page, tokenRef } = await asker.start(record, "passkey-assert");
  await (await httpCustomer(origin, cluster.send).open(page)).passkey("get", passkey);
  expect(Math.abs(Date.parse((await asker.status(tokenRef))["confirmed-at"]) - Date.now())).toBeLessThan(600_000);
  await Promise.all([everyJourney(), everyJourney(), everyJourney()]);
});
