// What the demo and the test kit share: the real service on the embedded database, with an inbox, on loopback only.
import { randomBytes } from "node:crypto";
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { ConsentId, ConsentIdOperator } from "../../client/index.ts";
import { addSeconds, systemClock } from "../../src/platform/clock.ts";
import { sha256 } from "../../src/platform/ids.ts";
import { readSettings } from "../../src/platform/settings.ts";
import { readRequest } from "../../src/reidentification/journey/request.ts";
import { type RunningServer, startServer } from "../../src/server/index.ts";
import { type Inbox, startInbox } from "../demo/inbox.ts";
import { listAll, type OperatorApi, operatorApi } from "../operator-api.ts";
import { type Customer, customerOf } from "./customer.ts";
import { freePort, LOOPBACK } from "./ports.ts";

/** `clockOffset` is how many seconds the service's clock starts ahead of the real one. */
export type LocalOptions = { dataDir: string; port?: number; clockOffset?: number; dev?: boolean; logLevel?: string };
export type LocalDataUser = { duid: string; secret: string; client: ConsentId };

export type LocalService = Customer &
  RunningServer & {
    url: string;
    adminToken: string;
    mailEventsToken: string;
    admin: OperatorApi;
    inbox: Inbox;
    now(): Date;
    setClockOffset(seconds: number): void;
    /** A name that the data folder already has gets these fields, and a new secret that lives only in memory. */
    addDataUser(name: string, fields?: object): Promise<LocalDataUser>;
  };

/** Made afresh for each folder, so there is no demo secret that could reach production. */
async function secretsIn(folder: string): Promise<{ SECRET_KEYS: string; ADMIN_TOKEN: string }> {
  const path = join(folder, "keys.json");
  const fresh = { SECRET_KEYS: randomBytes(32).toString("base64"), ADMIN_TOKEN: randomBytes(24).toString("hex") };
  await mkdir(folder, { recursive: true, mode: 0o700 });
  await writeFile(path, JSON.stringify(fresh), { flag: "wx", mode: 0o600 }).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== "EEXIST") throw error;
  });
  return JSON.parse(await readFile(path, "utf8"));
}

async function credentialsOf(
  admin: OperatorApi,
  name: string,
  fields: object,
): Promise<{ duid: string; secret: string }> {
  const all = await listAll<"data-users", Record<"duid" | "display-name", string>>(admin, "/data-users", "data-users");
  const known = all["data-users"].find((dataUser) => dataUser["display-name"] === name);
  if (!known) return admin("POST", "/data-users", { "display-name": name, "return-urls": [], ...fields });
  await admin("PATCH", `/data-users/${known.duid}`, { ...fields, status: "active" });
  return admin("POST", `/data-users/${known.duid}/rotate-secret`);
}

export async function startLocalService({ dataDir, dev, ...options }: LocalOptions): Promise<LocalService> {
  const port = await freePort(options.port);
  const url = `http://localhost:${port}`;
  const secrets = await secretsIn(dataDir);
  const inbox = await startInbox();
  const mailEventsToken = sha256(`mail-events ${secrets.ADMIN_TOKEN}`);
  // Nothing is taken from the environment, so this cannot reach a real database or relay.
  const settings = readSettings({
    ...secrets,
    MAIL_EVENTS_TOKEN: mailEventsToken,
    PUBLIC_ORIGIN: url,
    PORT: String(port),
    HOST: LOOPBACK,
    DATA_DIR: dataDir,
    SMTP_URL: `smtp://${LOOPBACK}:${inbox.port}`,
    MAIL_FROM: "Consent ID <no-reply@consent-id.example>",
    OPERATOR_NAME: "Sample Operator",
    OPERATOR_CONTACT_URL: "https://sample-operator.example/contact",
    WEBHOOK_ALLOWED_HOSTS: `localhost,${LOOPBACK}`,
    EMAILS_PER_QUARTER_HOUR: "100",
    LOG_LEVEL: options.logLevel || "warn",
  });
  let offset = options.clockOffset ?? 0;
  // Callers' clocks do not move, so bearer tokens and webhooks' timestamps keep to the real one.
  const clock = { now: () => addSeconds(new Date(), offset), callers: systemClock };
  const server = await startServer(settings, { dev, clock });
  const admin = operatorApi(new ConsentIdOperator({ url, adminToken: secrets.ADMIN_TOKEN }));
  return {
    ...server,
    ...customerOf(inbox, async (secret) => (await readRequest(server.ctx, { method: "magic-link", secret }))?.tokenRef),
    url,
    adminToken: secrets.ADMIN_TOKEN,
    mailEventsToken,
    admin,
    inbox,
    now: clock.now,
    setClockOffset(seconds) {
      offset = seconds;
    },
    async addDataUser(name, fields = {}) {
      const { duid, secret } = await credentialsOf(admin, name, fields);
      return { duid, secret, client: new ConsentId({ url, duid, secret }) };
    },
    stop: () => server.stop().finally(inbox.stop),
  };
}
