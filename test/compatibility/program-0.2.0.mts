// A Data User's program, written from the docs of 0.2.0. It is frozen: if a change breaks it, the change is wrong.
// CUSTOMER_URL stands for the customer, who does whatever is asked of them.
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
  ConsentIdOperator,
  type Terms,
  verifyReceipt,
  verifyWebhook,
  type WebhookEvent,
} from "consent-id/client";

const {
  ADMIN_TOKEN: adminToken = "",
  COMMAND = "",
  CONSENT_ID_URL: url = "",
  CUSTOMER_URL,
  MPXN: mpxn = "",
  OTHER_MPXN: otherMpxn = "",
} = process.env;
const returnUrl = "https://app.example/done";
const [email, nextEmail] = [`sample.${mpxn}@example.com`, `sample.next.${mpxn}@example.com`];

function command(args: string[], env: Record<string, string> = {}): string {
  return execFileSync(process.execPath, [COMMAND, ...args], { env: { ...process.env, ...env }, encoding: "utf8" });
}

async function customer(does: string, at: string): Promise<URLSearchParams> {
  const reply = await fetch(`${CUSTOMER_URL}/?${new URLSearchParams({ does, at })}`);
  return new URL(await reply.text()).searchParams;
}

function terms(expiry: string): Terms {
  return {
    "record-metadata": {
      "schema-version": "1.0",
      "controller-arrangement": {
        "arrangement-type": "sole",
        controllers: [{ name: "Sample Energy Ltd", role: "sole", "contact-url": "https://app.example/contact" }],
      },
    },
    processing: { "legal-basis": "uk-consent", purpose: "To suggest a tariff", "data-types": ["HH-CONSUMPTION"] },
    notice: { "shared-notice": { "terms-url": "https://app.example/terms", "notice-version": "3" } },
    "access-event": {
      "registered-at": "2026-03-01T09:30:00Z",
      expiry,
      "controller-reference": "customer-1",
      consent: { "consent-type": "expressed-consent" },
    },
  };
}

const refusedWith = (status: number) => (error: unknown) => error instanceof ConsentIdError && error.status === status;

// Two companies, and the operator.
function newCompany(name: string): { duid: string; secret: string } {
  return JSON.parse(command(["data-users", "create", "--display-name", name, "--return-url", returnUrl]));
}
const [supplierLogin, login] = [newCompany("Sample Supplier"), newCompany("Sample Energy")];
const [supplier, client] = [new ConsentId({ url, ...supplierLogin }), new ConsentId({ url, ...login })];
const operator = new ConsentIdOperator({ url, adminToken });
const asSupplier = { CONSENT_ID_DUID: supplierLogin.duid, CONSENT_ID_SECRET: supplierLogin.secret };
const check = (ak: string, meter = mpxn) => supplier.checkAccess(ak, { mpxn: meter, "data-type": "HH-CONSUMPTION" });

writeFileSync(
  "customers.csv",
  `mpan,move-in-date,email\n${mpxn},01/06/2021,${email}\n${otherMpxn},01/06/2021,${email}\n`,
);
const ir =
  command(["import", "customers.csv", "--import-id", "first"], asSupplier).split(/\r?\n/)[1]?.split(",")[2] ?? "";
assert.equal((await supplier.getIdentityRecord(ir))["identity-record"].standing, "current");

const events: WebhookEvent[] = [];
const receiver = createServer(async (request, response) => {
  events.push(verifyWebhook(webhook["signing-secret"], await buffer(request), request.headers));
  response.end();
});
await once(receiver.listen(0, "127.0.0.1"), "listening");
const webhook = await client.createWebhook({
  "callback-url": `http://127.0.0.1:${(receiver.address() as AddressInfo).port}/`,
  "event-types": ["reidentification.expired", "consent.withdrawal"],
});

// One press agrees at two meters.
const start = { mpxn, method: "magic-link", "redirect-url": returnUrl, "also-mpxns": [otherMpxn] as string[] } as const;
const asking = { ...start, "expected-email": email, "access-record": terms("2097-01-01T00:00:00Z") };
await assert.rejects(client.reidentify({ ...asking, "expected-email": nextEmail }), refusedWith(404));
const first = (await client.reidentify(asking))["magic-link"]["token-ref"];
await customer("confirm", email);
const agreed = await client.getStatus(first, { wait: 5 });
assert.match(agreed.subject ?? "", /^sub_[0-9a-f]{24}$/);
assert.equal(agreed.occupancy, "claimed");
assert.deepEqual(agreed["access-keys"].map((key) => key.mpxn).sort(), [mpxn, otherMpxn].sort());
const keys = agreed["access-keys"].map((key) => key.ak);
const ak = agreed["access-keys"].find((key) => key.mpxn === mpxn)?.ak ?? "";
const covered = await check(ak);
assert.deepEqual([covered.covers, covered.duid, covered["customer-confirmed"]], [true, login.duid, "agreed"]);
assert.equal((await check(ak, otherMpxn)).reason, "wrong-meter");

// The receipt, for an auditor.
const receiptKeys = await client.getReceiptKeys();
const receipt = await verifyReceipt(agreed.receipt, receiptKeys);
assert.deepEqual([receipt.subject, receipt.agreed?.language], [agreed.subject, "en"]);
writeFileSync("receipt.jwt", agreed.receipt ?? "");
writeFileSync("jwks.json", JSON.stringify(receiptKeys));
assert.match(command(["receipt", "verify", "receipt.jwt", "--keys", "jwks.json"]), /To suggest a tariff/);

// Widening on the company's own word, then a campaign that is refused once and renews both keys.
await client.replaceAccessRecord(ak, terms("2098-01-01T00:00:00Z"));
assert.equal((await check(ak)).reason, "unconfirmed");
const due: string[] = [];
for await (const record of client.listAccessRecords({ state: "ACTIVE", "expires-before": "2099-01-01" }))
  if (record["controller-reference"] === "customer-1") due.push(record.ak);
assert.deepEqual(due.sort(), [...keys].sort());
const renewal = { ...asking, campaign: "spring", "expires-in": 7 * 86_400, renews: due };
renewal["access-record"] = terms("2099-06-01T00:00:00Z");
await client.reidentify(renewal, { idempotencyKey: "spring first" });
assert.equal((await customer("refuse", email)).get("dar-error"), "refused");
const reminder = (await client.reidentify(renewal, { idempotencyKey: "spring reminder" }))["magic-link"]["token-ref"];
await customer("confirm", email);
const renewed = await client.waitForResult(reminder);
assert.deepEqual([renewed.subject, renewed["access-keys"].map((key) => key.ak).sort()], [agreed.subject, due]);
assert.equal((await check(ak))["customer-confirmed"], "agreed");
const { campaign } = await client.getCampaign("spring");
assert.deepEqual([campaign.started, campaign.confirmed, campaign.reasons], [2, 1, { refused: 1 }]);
const outcomes: string[] = [];
for await (const { status, reason } of client.listReidentifications({ campaign: "spring" }))
  outcomes.push(reason ?? status);
assert.deepEqual(outcomes, ["confirmed", "refused"]);

// A person's passkey answers at their other meter, with the same subject.
const enrolment = await client.reidentify({ mpxn, method: "passkey-register", "passkey-return-url": returnUrl });
await customer(`enrol ${email}`, enrolment.passkey["redirect-url"]);
const { passkey } = await client.reidentify({
  mpxn: otherMpxn,
  method: "passkey-assert",
  "passkey-return-url": returnUrl,
});
await customer("assert", passkey["redirect-url"]);
const asserted = await client.getStatus(passkey["token-ref"]);
assert.deepEqual([asserted.subject, asserted.evidence?.factor], [agreed.subject, "passkey"]);

// Someone else is said to have moved in. They are unsettled, and undoing the import brings the customer back.
writeFileSync("next.csv", `mpan,move-in-date,email\n${mpxn},01/06/2024,${nextEmail}\n`);
const asClient = { CONSENT_ID_DUID: login.duid, CONSENT_ID_SECRET: login.secret };
command(["import", "next.csv", "--import-id", "next"], asClient);
assert.equal((await check(ak)).reason, "occupant-left");
const newcomer = (await client.reidentify({ mpxn, method: "magic-link", "redirect-url": returnUrl }))["magic-link"];
await customer("confirm", nextEmail);
const unsettled = await client.getStatus(newcomer["token-ref"]);
assert.equal(unsettled.occupancy, "unsettled");
assert.notEqual(unsettled.subject, agreed.subject);
assert.equal((await client.undoImport("next")).voided, 1);
assert.equal((await check(ak)).covers, true);

// The operator's routes.
const { vid, voided } = await operator.createVoid({ ir, reason: "A sample reason" });
assert.deepEqual([voided, (await supplier.getIdentityRecord(ir))["identity-record"].standing], [1, "void"]);
assert.equal((await operator.takeBackVoid(vid ?? ""))["taken-back"], 1);
assert.deepEqual((await operator.listDisputes()).disputes, []);
const erased = await operator.erasePerson(email, "A sample reason");
assert.deepEqual([erased["records-erased"], erased["consents-withdrawn"]], [2, 2]);
assert.equal((await check(ak)).reason, "revoked");

const withdrawals = () =>
  events.flatMap((event) => (event["event-type"] === "consent.withdrawal" ? event.payload : []));
while (withdrawals().length < 2 || !events.some((event) => event["event-type"] === "reidentification.expired"))
  await sleep(50);
assert.deepEqual(
  withdrawals().map(({ reason }) => reason),
  ["erasure", "erasure"],
);
await client.removeWebhook(webhook.wid);
receiver.close();
console.log("done");
