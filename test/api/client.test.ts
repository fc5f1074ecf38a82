// The client, against the built service.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { ConsentId, ConsentIdError, verifyWebhook } from "../../client/index.ts";
import { newEmail, newMeter, recordBody } from "../support/api.ts";
import { openBuiltService } from "../support/built-service.ts";
import { runCommand } from "../support/processes.ts";
import { startReceiver } from "../support/receiver.ts";

const { url, api, owner, env, confirmMailTo } = await openBuiltService();

test("a list gives one page when awaited, and every page when iterated", async () => {
  const client = new ConsentId({ url, ...owner });
  const email = newEmail();
  const { results } = await client.importIdentityRecords(
    Array.from({ length: 5 }, () => recordBody(newMeter(), "2021-06-01", { email })),
  );
  expect((await client.findIdentityRecords({ email, limit: 2 }))["identity-records"]).toHaveLength(2);
  const seen: string[] = [];
  for await (const { ir } of client.findIdentityRecords({ email, limit: 2 })) seen.push(ir);
  expect(seen.sort()).toEqual(results.map(({ ir }) => ir).sort());
});

test("waitForResult holds one request open, outlasts an outage, and gives up on a refusal or a long one", async () => {
  const { mpxn, email } = await owner.addRecord();
  const asked: string[] = [];
  let failuresLeft = 3;
  const patchy = (target, init) => {
    if (failuresLeft-- > 0) return Promise.reject(new TypeError("fetch failed"));
    if (target.includes("mlr_")) asked.push(target);
    return fetch(target, init);
  };
  const client = new ConsentId({ url, ...owner, fetch: patchy, retries: 0 });
  const started = await new ConsentId({ url, ...owner }).reidentify({ mpxn, method: "magic-link" });
  const tokenRef = started["magic-link"]["token-ref"];
  const waiting = client.waitForResult(tokenRef, { intervalSeconds: 0.01 });
  await expect.poll(() => asked).toHaveLength(1);
  await confirmMailTo(email);
  expect([(await waiting).status, asked]).toEqual(["confirmed", [expect.stringMatching(/\?wait=25$/)]]);

  await expect(client.waitForResult(`mlr_${"0".repeat(24)}`)).rejects.toMatchObject({ status: 404 });
  failuresLeft = Number.POSITIVE_INFINITY;
  await expect(client.waitForResult(tokenRef, { intervalSeconds: 0.01, outageSeconds: 0.05 })).rejects.toThrow(
    /fetch failed/,
  );
});

test("the README's journey runs as printed", async () => {
  const record = await owner.addRecord({ email: "sample.one@example.com" });
  const snippet = /```js\n([\s\S]*?)```/.exec(readFileSync("README.md", "utf8"))?.[1] ?? "";
  // Inside the package, so that it can import the package by name.
  const command = join("dist", "readme-journey.mjs");
  writeFileSync(command, snippet);
  onTestFinished(() => rmSync(command));
  const running = runCommand([], env, { command });
  await confirmMailTo(record.email);
  expect(await running).toMatchObject({ status: 0, stderr: "", stdout: expect.stringMatching(/ak_[0-9a-f]{24}/) });
});

test("a lost answer and a 503 are retried with no second effect, and a stale token is renewed", async () => {
  const troubles = ["lost", "503", "stale"];
  let tokensBought = 0;
  const flaky = async (target, init) => {
    if (target.endsWith("/auth/token")) tokensBought += 1;
    const trouble = init.method === "POST" ? troubles.shift() : undefined;
    if (trouble === "503") return new Response(null, { status: 503, headers: { "Retry-After": "1" } });
    const response = await fetch(
      target,
      trouble === "stale" ? { ...init, headers: { Authorization: "Bearer stale" } } : init,
    );
    if (trouble === "lost") throw new TypeError("fetch failed");
    return response;
  };
  const client = new ConsentId({ url, ...owner, fetch: flaky });
  const mpxn = newMeter();
  await Promise.all([client.exists(mpxn), client.exists(mpxn)]);
  const { ir } = await client.createIdentityRecord(recordBody(mpxn));
  expect([
    (await client.findIdentityRecords({ mpxn }))["identity-records"].map((each) => each.ir),
    troubles,
    tokensBought,
  ]).toEqual([[ir], [], 2]);
});

test("a long Retry-After is thrown, and webhooks and receipts are checked", async () => {
  const client = new ConsentId({ url, ...owner });
  const receiver = await startReceiver();
  onTestFinished(receiver.stop);
  const hook = await client.createWebhook({
    "callback-url": receiver.url,
    "event-types": ["reidentification.confirmed"],
  });
  const { mpxn, email } = await owner.addRecord();
  const start = async () => (await client.reidentify({ mpxn, method: "magic-link" }))["magic-link"]["token-ref"];
  const tokenRef = await start();
  await confirmMailTo(email);
  await expect(client.waitForResult(await start(), { signal: AbortSignal.timeout(200) })).rejects.toThrow(/timeout/);
  const refusal = await start().catch((error) => error);
  expect([refusal instanceof ConsentIdError, refusal.code, refusal.retryAfter > 60]).toEqual([true, "RATE001", true]);

  await receiver.event("reidentification.confirmed");
  const [{ body, headers }] = receiver.received;
  expect(verifyWebhook(hook["signing-secret"], body, new Headers(headers)).payload).toMatchObject({
    "token-ref": tokenRef,
  });
  expect(() => verifyWebhook(hook["signing-secret"], `${body} `, headers)).toThrow(/signature/);
  const { receipt } = await client.getStatus(tokenRef);
  expect((await client.verifyReceipt(receipt)).jti).toBe(tokenRef);
  const away = (times: number) => {
    let left = times;
    const patchy = async (target, init) =>
      left-- > 0 ? new Response(null, { status: 503, headers: { "Retry-After": "0" } }) : fetch(target, init);
    return new ConsentId({ url, ...owner, fetch: patchy, retries: 1 }).verifyReceipt(receipt);
  };
  expect((await away(1)).jti).toBe(tokenRef);
  await expect(away(2)).rejects.toMatchObject({ status: 503 });
  await expect(new ConsentId({ url, ...(await api.addDataUser()) }).verifyReceipt(receipt)).rejects.toThrow(/aud/);
});
