import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { type AddressInfo, createServer, type Server } from "node:net";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { ConsentId } from "../../client/index.ts";
import { createSite } from "../../examples/data-user/site.ts";
import { readSettings } from "../../src/platform/settings.ts";
import { startServer } from "../../src/server/index.ts";
import { operatorApi } from "../operator-api.ts";
import { stopWithNpm, untilAskedToStop } from "../signals.ts";
import { startInbox } from "./inbox.ts";
import { inboxPage } from "./inbox-page.ts";
import { addSamples, sampleCustomers } from "./samples.ts";

const LOOPBACK = "127.0.0.1";

/** The port asked for, or any free one if that is taken. */
async function freePort(wanted: number): Promise<number> {
  const probe = createServer();
  await once(probe.listen(wanted, LOOPBACK), "listening").catch(() => once(probe.listen(0, LOOPBACK), "listening"));
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

async function listen(server: Server, origin: string): Promise<void> {
  await once(server.listen(Number(new URL(origin).port), LOOPBACK), "listening");
}

/** Made afresh for each folder, so there is no demo secret that could reach production. */
async function demoSecrets(folder: string): Promise<{ SECRET_KEYS: string; ADMIN_TOKEN: string }> {
  const path = join(folder, "keys.json");
  const fresh = { SECRET_KEYS: randomBytes(32).toString("base64"), ADMIN_TOKEN: randomBytes(24).toString("hex") };
  await mkdir(folder, { recursive: true, mode: 0o700 });
  await writeFile(path, JSON.stringify(fresh), { flag: "wx", mode: 0o600 }).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== "EEXIST") throw error;
  });
  return JSON.parse(await readFile(path, "utf8"));
}

export async function run(args: string[]): Promise<number> {
  const { dev = false } = parseArgs({ args, options: { dev: { type: "boolean" } } }).values;
  const asked = untilAskedToStop();
  stopWithNpm();
  const port = await freePort(Number(process.env.PORT) || 3000);
  const origin = `http://localhost:${port}`;
  const dataDir = join(process.env.DATA_DIR || ".data", "demo");
  const secrets = await demoSecrets(dataDir);
  const inbox = await startInbox();
  // Nothing else is taken from the environment, so the demo cannot reach a real database or relay.
  const settings = readSettings({
    ...secrets,
    PUBLIC_ORIGIN: origin,
    PORT: String(port),
    HOST: LOOPBACK,
    DATA_DIR: dataDir,
    SMTP_URL: `smtp://${LOOPBACK}:${inbox.port}`,
    MAIL_FROM: "Consent ID <no-reply@consent-id.example>",
    OPERATOR_NAME: "Sample Operator",
    WEBHOOK_ALLOWED_HOSTS: `localhost,${LOOPBACK}`,
    EMAILS_PER_QUARTER_HOUR: "100",
    LOG_LEVEL: process.env.LOG_LEVEL || "warn",
  });
  const server = await startServer(settings, { dev });
  try {
    const inboxUrl = `http://localhost:${await freePort(port + 2)}`;
    await listen(inboxPage(inbox.messages), inboxUrl);
    const siteUrl = `http://localhost:${await freePort(port + 1)}`;
    const credentials = await addSamples(operatorApi(origin, secrets.ADMIN_TOKEN), origin, siteUrl);
    const client = new ConsentId({ url: origin, ...credentials });
    await listen(await createSite({ client, origin: siteUrl, inboxUrl, meter: sampleCustomers[0]?.mpxn }), siteUrl);
    process.stdout.write(await welcome({ origin, siteUrl, inboxUrl, ...credentials, adminToken: secrets.ADMIN_TOKEN }));
    await asked;
  } finally {
    await server.stop();
  }
  return 0;
}

type Running = Record<"origin" | "siteUrl" | "inboxUrl" | "duid" | "secret" | "adminToken", string>;

async function welcome({ origin, siteUrl, inboxUrl, duid, secret, adminToken }: Running): Promise<string> {
  const reply = await fetch(`${origin}/v1/auth/token`, {
    headers: { Authorization: `Basic ${btoa(`${duid}:${secret}`)}` },
  });
  const token: string = (await reply.json())["bearer-token"];
  const body = JSON.stringify({
    mpxn: sampleCustomers[0]?.mpxn,
    method: "magic-link",
    "redirect-url": `${siteUrl}/return`,
  });
  return `
Consent ID is running, on this machine only. Start at the sample site.

  Sample site  ${siteUrl}
  Inbox        ${inboxUrl}
  Service      ${origin}  (the customer's account is at /account, and the API reference at /docs)

Sample customers:
${sampleCustomers.map(({ mpxn, email }) => `  meter ${mpxn.padEnd(13)}  ${email}`).join("\n")}

Or start a magic link yourself, then look in the inbox. This bearer token lasts two hours:

curl ${origin}/v1/identity-records/reidentify -H 'Content-Type: application/json' -d '${body}' -H 'Authorization: Bearer ${token}'

A GET of the reply's "resource", with the same token, reads its status.

For the client and the other commands:

export CONSENT_ID_URL=${origin} CONSENT_ID_DUID=${duid} CONSENT_ID_SECRET=${secret} ADMIN_TOKEN=${adminToken}

Ctrl-C stops everything.
`;
}
