// A Data User's program, written against the client and the command of 0.1.0. It is frozen: if a change breaks it, the
// change is wrong. CUSTOMER_URL stands for the customer, who does whatever is asked of them.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import {
  ConsentId,
  ConsentIdError,
  type NewAccessRecord,
  type Status,
  verifyWebhook,
  type WebhookEvent,
} from "consent-id/client";

const {
  COMMAND = "",
  CONSENT_ID_URL: url = "",
  CUSTOMER_URL,
  MPXN: mpxn = "",
  OTHER_MPXN: otherMpxn = "",
} = process.env;
const returnUrl = "https://app.example/done";
const email = `sample.${mpxn}@example.com`;

function command(args: string[], env: Record<string, string> = {}): string {
  return execFileSync(process.execPath, [COMMAND, ...args], { env: { ...process.env, ...env }, encoding: "utf8" });
}

async function customer(does: string, at: string): Promise<URLSearchParams> {
  const reply = await fetch(`${CUSTOMER_URL}/?${new URLSearchParams({ does, at })}`);
  return new URL(await reply.text()).searchParams;
}

function terms(tokenRef: string, expiry: string): NewAccessRecord {
  return {
    "reidentification-token": tokenRef,
    "record-metadata": {
      "schema-version": "1.0",
      "controller-arrangement": {
        "arrangement-type": "sole",
        controllers: [{ name: "Sample Energy Ltd", role: "sole", "contact-url": "https://app.example/contact" }],
      },
    },
    processing: { "legal-basis": "uk-consent", purpose: "To suggest a tariff", "data-types": ["HH-CONSUMPTION"] },
    notice: { "shared-notice": { "terms-url": "https://app.example/terms", "notice-version": "1" } },
    "access-event": {
      "registered-at": "2026-01-01T00:00:00Z",
      expiry,
      consent: { "consent-type": "expressed-consent" },
    },
  };
}

// The operator's commands.
type Credentials = { duid: string; secret: string };
assert.equal(Buffer.from(command(["keys", "generate"]).trim(), "base64").length, 32);
assert.match(command(["--version"]), /^\d+\.\d+\.\d+/);
const made: Credentials = JSON.parse(
  command(["data-users", "create", "--display-name", "Sample", "--return-url", returnUrl]),
);
command([
  "data-users",
  "update",
  made.duid,
  "--display-name",
  "Sample Energy",
  "--contact-url",
  "https://app.example/",
]);
const { duid, secret }: Credentials = JSON.parse(
  command(["data-users", "rotate-secret", made.duid, "--grace-seconds", "60"]),
);
assert.ok(JSON.parse(command(["data-users", "list"]))["data-users"].some((each: Credentials) => each.duid === duid));
const dcc: Credentials = JSON.parse(command(["data-users", "create", "--display-name", "Sample DCC", "--role", "dcc"]));
const client = new ConsentId({ url, duid, secret });
assert.equal((await client.getDataUser(duid))["data-user"]["display-name"], "Sample Energy");

// Importing.
writeFileSync("customers.csv", `mpan,move-in-date,email\n${mpxn},01/06/2021,${email}\n`);
const importing = (...flags: string[]): string[][] =>
  command(["import", "customers.csv", ...flags], { CONSENT_ID_DUID: duid, CONSENT_ID_SECRET: secret })
    .split(/\r?\n/)
    .map((line) => line.split(","));
const [header, tried] = importing("--dry-run");
assert.deepEqual(header?.slice(0, 5), ["line", "mpxn", "ir", "result", "message"]);
assert.deepEqual(tried?.slice(0, 4), ["2", mpxn, "", "created"]);
const ir = importing()[1]?.[2] ?? "";
assert.deepEqual(importing()[1]?.slice(0, 4), ["2", mpxn, ir, "exists"]);
assert.deepEqual((await client.exists(mpxn))["available-methods"], ["magic-link", "passkey-register"]);

// Webhooks.
const events: WebhookEvent[] = [];
const receiver = createServer(async (request, response) => {
  events.push(verifyWebhook(webhook["signing-secret"], await buffer(request), request.headers));
  response.end();
});
await once(receiver.listen(0, "127.0.0.1"), "listening");
const callback = `http://127.0.0.1:${(receiver.address() as AddressInfo).port}/`;
const webhook = await client.createWebhook({ "callback-url": callback, "event-types": ["reidentification.confirmed"] });
await client.changeWebhook(webhook.wid, { "event-types": ["reidentification.confirmed", "tenancy.change"] });
assert.deepEqual(
  (await client.listWebhooks({ limit: 10 })).webhooks.map(({ wid }) => wid),
  [webhook.wid],
);

// A magic link, spent on a consent.
const link = await client.reidentify({ mpxn, method: "magic-link", "redirect-url": returnUrl, state: "a b" });
const tokenRef: string = link["magic-link"]["token-ref"];
const back = await customer("confirm", email);
assert.deepEqual(
  [back.get("dar-reid-token"), back.get("dar-passkey-token"), back.get("dar-state")],
  [tokenRef, tokenRef, "a b"],
);
const status: Status = await client.waitForResult(tokenRef, { intervalSeconds: 0.2 });
assert.deepEqual(status.evidence, { factor: "email", "record-verification": "none", "own-record": true });
assert.equal((await client.verifyReceipt(status.receipt)).mpxn, mpxn);
const ak = (await client.createAccessRecord(terms(tokenRef, "2098-01-01T00:00:00Z")))["access-token"].key;
assert.equal((await client.getStatus(tokenRef))["spent-on"], ak);
await assert.rejects(
  client.createAccessRecord(terms(tokenRef, "2098-01-01T00:00:00Z")),
  (error) =>
    error instanceof ConsentIdError && error.status === 409 && error.code === "CON001" && !!error.transactionId,
);

// A passkey, which then renews it.
const enrolment = await client.reidentifyOwnRecord(ir, { method: "passkey-register", "passkey-return-url": returnUrl });
await customer(`enrol ${email}`, enrolment.passkey["redirect-url"]);
const { passkey } = await client.reidentify({ mpxn, method: "passkey-assert", "passkey-return-url": returnUrl });
assert.equal((await customer("assert", passkey["redirect-url"])).get("dar-passkey-token"), passkey["token-ref"]);
const renewed = await client.replaceAccessRecord(ak, terms(passkey["token-ref"], "2099-01-01T00:00:00Z"));
assert.deepEqual([renewed["access-token"].key, renewed["access-token"].expiry], [ak, "2099-01-01T00:00:00Z"]);
assert.equal((await client.getAccessRecord(ak))["access-record"].state, "ACTIVE");
assert.equal((await client.listAccessRecords({ state: "ACTIVE" })).total, 1);
assert.equal((await client.listAccessRecordsAtMeter(mpxn, { limit: 5 }))["access-records"][0]?.ak, ak);
const unwanted = await client.reidentify({ mpxn, method: "passkey-assert" });
assert.equal((await client.cancel(unwanted.passkey["token-ref"])).reason, "cancelled");

// Records.
const [credential] = (await client.getIdentityRecord(ir))["identity-record"].credentials;
await client.removeCredential(ir, credential?.["credential-id"] ?? "");
const other = {
  "pii-principal": { mpxn: otherMpxn, "move-in-date": "2020-01-01" },
  "expressed-by": "data-subject",
} as const;
assert.equal((await client.importIdentityRecords([other], { dryRun: true })).results[0]?.result, "created");
const created = await client.createIdentityRecord(other);
assert.equal((await client.changeIdentityRecord(created.ir, { email }))["identity-record"]["has-email"], true);
assert.equal((await client.findIdentityRecords({ email }))["identity-records"].length, 2);
assert.equal((await client.eraseIdentityRecord(created.ir, { reason: "created-in-error" })).ir, created.ir);

// The tenancy ends.
const change = { mpxn, "effective-date": "2025-01-01", "source-reference": `sample ${mpxn}` };
assert.equal((await new ConsentId({ url, ...dcc }).reportTenancyChange(change))["data-users-notified"], 1);
while (!events.some((event) => event["event-type"] === "tenancy.change" && event.payload["affected-aks"].includes(ak)))
  await sleep(50);
while (
  !events.some(
    (event) => event["event-type"] === "reidentification.confirmed" && event.payload["token-ref"] === tokenRef,
  )
)
  await sleep(50);
while ((await client.listDeliveries(webhook.wid)).deliveries[0]?.outcome !== "delivered") await sleep(50);
assert.equal((await client.revokeAccessRecord(ak)).ak, ak);
await client.removeWebhook(webhook.wid);
receiver.close();
console.log("done");
