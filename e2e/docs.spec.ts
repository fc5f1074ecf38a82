import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "@playwright/test";
import { connectApi, newEmail, newMeter, recordBody, type Send } from "../test/support/api.ts";
import { SoftPasskey } from "../test/support/authenticator.ts";
import { httpCustomer } from "../test/support/http-customer.ts";
import { freePort, until } from "../test/support/ports.ts";
import { startDemo } from "../test/support/processes.ts";
import { startReceiver } from "../test/support/receiver.ts";

const shell = async (script: string, env = {}) =>
  (await promisify(execFile)("sh", ["-euc", script], { env: { PATH: process.env.PATH, ...env }, maxBuffer: 2 ** 24 }))
    .stdout;

/** Makes afresh, on the demo, each thing that a command names by a variable. */
async function variablesOn(demo, printed: Record<string, string>, callbackUrl: string) {
  const send: Send = (path, init) => fetch(demo.service + path, init);
  const api = await connectApi(send, { messages: [] });
  const own = await api.signIn(printed.CONSENT_ID_DUID, printed.CONSENT_ID_SECRET);
  const admin = async (method: string, path: string, body?: object) =>
    (await api.as(printed.ADMIN_TOKEN)(method, `/v1/admin/${path}`, body)).body;
  const addDataUser = (more = {}) =>
    admin("POST", "data-users", { "display-name": "Sample", "return-urls": [], ...more });

  return async (command: string) => {
    const [browser, passkey] = [httpCustomer(demo.service, send), new SoftPasskey(demo.service)];
    const enrolling = { "initiate-passkey-registration": true, "passkey-return-url": `${demo.site}/return` };
    const record = /\$(IR|AK|TOKEN_REF|CAMPAIGN|VID)\b/.test(command) ? await own.addRecord(enrolling) : undefined;
    if (record) await (await browser.open(record.enrolment["redirect-url"])).passkey("create", passkey);
    const makers = {
      IR: () => record.ir,
      AK: async () => (await own.spend(record.enrolment["token-ref"])).body["access-token"].key,
      CREDENTIAL_ID: async () =>
        (await own.ok("GET", `/v1/identity-records/${record.ir}`))["identity-record"].credentials[0]["credential-id"],
      async TOKEN_REF() {
        const { url, tokenRef } = await own.start(record, "passkey-assert", { own: command.includes("$IR") });
        if (command.includes("reidentification-token")) await (await browser.open(url)).passkey("get", passkey);
        return tokenRef;
      },
      async CAMPAIGN() {
        await own.ok("POST", "/v1/identity-records/reidentify", {
          mpxn: record.mpxn,
          method: "magic-link",
          campaign: "spring",
        });
        return "spring";
      },
      async IMPORT_ID() {
        await own.ok("POST", "/v1/identity-records/batch", {
          "identity-records": [recordBody(newMeter())],
          "import-id": "trial",
        });
        return "trial";
      },
      CALLBACK_URL: () => `${callbackUrl}/${newMeter()}`,
      WID: async () => (await own.ok("POST", "/v1/webhooks", { "callback-url": makers.CALLBACK_URL() })).wid,
      DUID: async () => (await addDataUser()).duid,
      DCC_TOKEN: () =>
        addDataUser({ role: "dcc" }).then(async ({ duid, secret }) => (await api.signIn(duid, secret)).token),
      PROVIDER_TOKEN: () =>
        addDataUser({ role: "provider" }).then(async ({ duid, secret }) => (await api.signIn(duid, secret)).token),
      STAFF_ID: async () => (await admin("POST", "staff", { email: newEmail(), role: "support" }))["staff-id"],
      PRINT_RUN_ID: async () =>
        (await admin("GET", "audit-events?actor=operator&limit=500"))["audit-events"].find(
          ({ action }) => action === "print-run.taken",
        ).subject,
      VID: async () => (await admin("POST", "voids", { ir: record.ir, reason: "A trial" })).vid,
      async DISPUTE_ID() {
        const { mpxn, email } = await own.addRecord();
        await own.addRecord({ mpxn, moveIn: "2024-01-01" });
        const mail = async () =>
          (await (await fetch(`${demo.inbox}/messages.json`)).json()).find(({ to }) => to === email);
        await browser.signIn(email, async () => /\b\d{6}\b/.exec((await until("a code", mail)).text)?.[0] ?? "");
        const question = (await browser.request("/account")).text;
        await browser.request("/account/press", {
          press: "still-here",
          meter: /name="meter" value="(.*?)"/.exec(question)?.[1] ?? "",
        });
        return (await admin("GET", "disputes")).disputes[0]["dispute-id"];
      },
    };
    const variables = { ...printed };
    for (const [, name] of command.matchAll(/\$([A-Z_]+)/g)) variables[name] ??= await makers[name]?.();
    return variables;
  };
}

test("every command in /docs works against the demo, and the page marks what can be null", async ({ page }) => {
  test.setTimeout(240_000);
  const DATA_DIR = mkdtempSync(join(tmpdir(), "consent-id-docs-"));
  const [demo, receiver] = [await startDemo({ PORT: String(await freePort()), DATA_DIR }), await startReceiver()];
  try {
    await page.goto(`${demo.service}/docs`);
    const field = (id: string, name: string) =>
      page.locator(`#${id} li:has(> code:text-is("${name}")) > .note`).first();
    await expect(field("getStatus", "spent-on")).toContainText("or null");
    await expect(field("getStatus", "state")).toContainText("or null");
    await expect(field("getStatus", "token-ref")).not.toContainText("or null");
    await expect(field("importIdentityRecords", "move-in-date")).toHaveText("date, required");

    const exported = /^export .*$/m.exec(demo.output.stdout)?.[0] ?? "";
    const printed = Object.fromEntries([...exported.matchAll(/(\w+)=(\S+)/g)].map((match) => match.slice(1)));
    printed.TOKEN = await shell(`${await page.locator("#token-command").textContent()}\nprintf %s "$TOKEN"`, printed);
    const variablesFor = await variablesOn(demo, printed, receiver.url);
    const commands = await page.locator("pre.curl").allTextContents();
    const { paths } = await (await fetch(`${demo.service}/v1/openapi.json`)).json();
    expect(commands).toHaveLength(Object.values(paths).flatMap(Object.keys).length);
    // A change of tenancy ends the sample customer's record, which other commands need.
    const isLast = (command: string) => Number(command.includes("/cot-events"));
    for (const command of commands.toSorted((a, b) => isLast(a) - isLast(b))) {
      const output = await shell(`cd ${DATA_DIR} && ${command} -s -w ' %{http_code}'`, await variablesFor(command));
      expect.soft(output.slice(-500), command).toMatch(/ 20\d$/);
    }
  } finally {
    receiver.stop();
    await demo.stop();
    rmSync(DATA_DIR, { recursive: true });
  }
});
