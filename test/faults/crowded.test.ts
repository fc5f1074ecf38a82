// One company has stored far more at a meter than the API now allows, and the service has a heap of 256 MiB.
import { afterAll, expect, test } from "vitest";
import { Keyring } from "../../src/platform/keyring.ts";
import { accessBody } from "../support/api.ts";
import { copyTools } from "../support/copies.ts";
import { httpCustomer } from "../support/http-customer.ts";
import { query } from "../support/postgres.ts";
import { startCluster } from "./cluster.ts";

const cluster = await startCluster({ NODE_OPTIONS: "--max-old-space-size=256" });
afterAll(() => cluster.stop());
const run = (text: string, values?: unknown[]) => query(cluster.env.DATABASE_URL, text, values);
const { copyAccess, copyRequest } = copyTools(run, new Keyring([Buffer.from(cluster.env.SECRET_KEYS, "base64")]));
const send = cluster.sendTo(0);

/** A customer with 1,500 consents of 61 kB to one company, which has 11,500 open requests at the meter too. */
async function crowdedHome() {
  const [owner, company] = [await cluster.addDataUser(), await cluster.addDataUser()];
  const record = await owner.addRecord();
  const terms = accessBody({});
  const { url, tokenRef } = await company.start(record, "magic-link", { "access-record": terms });
  const customer = httpCustomer(cluster.origin, send);
  await (await customer.open(url)).press("confirm");
  const ak = (await company.status(tokenRef))["spent-on"];
  await copyRequest((await company.start(record, "passkey-register")).tokenRef, 11_499);
  await copyAccess(ak, 1499, { terms: { ...terms, padding: "x".repeat(61_000) } });
  await customer.signIn(record.email, async () => (await cluster.mailTo(record.email, /sign in/)).code);
  const active = async () =>
    (await run("SELECT 1 FROM access_records WHERE mpxn = $1 AND revoked_at IS NULL", [record.mpxn])).length;
  expect(await active()).toBe(1500);
  return { owner, company, record, customer, ak, active };
}

function expectUnharmed() {
  expect(cluster.instances.map(({ child }) => [child.exitCode, child.signalCode])).toEqual(Array(2).fill([null, null]));
  expect(cluster.logs().match(/.*(heap|"level":"error"|a chore failed).*/g)).toBeNull();
}

test("a review, ten full pages at once, the account and its download all fit, and the customer withdraws", async () => {
  const { owner, company, record, customer, ak, active } = await crowdedHome();
  await owner.addRecord({ mpxn: record.mpxn, moveIn: "2025-01-01" });
  const told = "SELECT 1 FROM access_records WHERE mpxn = $1 AND told_occupancy = 'not-current'";
  await expect.poll(async () => (await run(told, [record.mpxn])).length, { timeout: 60_000, interval: 500 }).toBe(1500);

  const headers = { Authorization: `Bearer ${company.token}` };
  const page = async () => (await (await send("/v1/records?limit=500", { headers })).json()).total;
  expect(await Promise.all(Array.from({ length: 10 }, page))).toEqual(Array(10).fill(1500));
  for (const path of ["/account", "/account/download"]) expect((await customer.request(path)).status).toBe(200);
  expect((await customer.request("/account/press", { press: "withdraw", ak })).location).toMatch(/done=withdrawn/);
  expect(await active()).toBe(0);
  expectUnharmed();
});

test("the customer moves out, and the next tenant is recorded", async () => {
  const { owner, record, customer, active } = await crowdedHome();
  const meter = /name="meter" value="([^"]+)"/.exec((await customer.request("/account")).text)?.[1] ?? "";
  expect((await customer.request("/account/press", { press: "moved-out", meter })).location).toMatch(/done=moved-out/);
  expect(await active()).toBe(0);
  await owner.addRecord({ mpxn: record.mpxn, moveIn: "2025-01-01" });
  expectUnharmed();
});

test("the operator erases the customer", async () => {
  const { record, active } = await crowdedHome();
  expect((await cluster.admin("POST", "/v1/admin/erasures", { email: record.email, reason: "Asked" })).status).toBe(
    200,
  );
  expect(await active()).toBe(0);
  expectUnharmed();
});
