import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer, type RequestListener } from "node:http";
import { join } from "node:path";
import { createSite } from "../../examples/data-user/site.ts";
import { DAY } from "../../src/platform/clock.ts";
import { defineCommand } from "../command.ts";
import { freePort, LOOPBACK } from "../local/ports.ts";
import { type LocalService, startLocalService } from "../local/service.ts";
import { stopWithNpm, untilAskedToStop } from "../signals.ts";
import { addSampleActivity } from "./activity.ts";
import { inboxPage } from "./inbox-page.ts";
import { type Post, startPost } from "./post.ts";
import { addSamples, SAMPLE_POSTCODE, sampleCustomers } from "./samples.ts";

async function listen(listener: RequestListener, origin: string): Promise<void> {
  await once(createServer(listener).listen(Number(new URL(origin).port), LOOPBACK), "listening");
}

/** A fresh invitation at every start, since the last one may be spent or too old. */
async function inviteOperator(service: LocalService): Promise<string> {
  const email = "sample.operator@example.com";
  await service.admin("POST", "/staff", { email, role: "operator" });
  return service.linkFor(email);
}

async function demo({ dev = false }: { dev?: boolean }): Promise<void> {
  const asked = untilAskedToStop();
  stopWithNpm();
  const { PORT, DATA_DIR, LOG_LEVEL: logLevel } = process.env;
  const dataDir = join(DATA_DIR || ".data", "demo");
  const isNew = !existsSync(dataDir);
  // The sample activity is of the last three days, and the service must see time run forwards through them.
  const clockOffset = isNew ? -3 * DAY : 0;
  const service = await startLocalService({ dataDir, port: Number(PORT) || 3000, clockOffset, dev, logLevel });
  let post: Post | undefined;
  try {
    if (isNew) await addSampleActivity(service);
    const invitation = await inviteOperator(service);
    const { url: origin, adminToken, mailEventsToken } = service;
    const port = Number(new URL(origin).port);
    const inboxUrl = `http://localhost:${await freePort(port + 2)}`;
    post = startPost(service.ctx);
    await listen(inboxPage(service.inbox.messages, post), inboxUrl);
    const siteUrl = `http://localhost:${await freePort(port + 1)}`;
    const { client, duid, secret } = await addSamples(service, siteUrl);
    const meters = [...sampleCustomers[0].meters];
    await listen(await createSite({ client, origin: siteUrl, inboxUrl, meters, postcode: SAMPLE_POSTCODE }), siteUrl);
    service.inbox.messages.length = 0;
    process.stdout.write(
      await welcome({ origin, siteUrl, inboxUrl, invitation, duid, secret, adminToken, mailEventsToken }),
    );
    await asked;
  } finally {
    post?.stop();
    await service.stop();
  }
}

export const run = defineCommand("consent-id demo", (command) =>
  command
    .description("Try it on this machine, with an inbox and a sample Data User's site.")
    .option("--dev", "in a clone of the source, compile pages as they change")
    .addHelpText("after", "\nPORT (3000), DATA_DIR (.data) and LOG_LEVEL are read if they are set.")
    .action(demo),
);

type Running = Record<
  "origin" | "siteUrl" | "inboxUrl" | "invitation" | "duid" | "secret" | "adminToken" | "mailEventsToken",
  string
>;

async function welcome({
  origin,
  siteUrl,
  inboxUrl,
  invitation,
  duid,
  secret,
  adminToken,
  mailEventsToken,
}: Running): Promise<string> {
  const reply = await fetch(`${origin}/v1/auth/token`, {
    headers: { Authorization: `Basic ${btoa(`${duid}:${secret}`)}` },
  });
  const token: string = (await reply.json())["bearer-token"];
  const body = JSON.stringify({
    mpxn: sampleCustomers[0].meters[0],
    method: "magic-link",
    "redirect-url": `${siteUrl}/return`,
  });
  return `
Consent ID is running, on this machine only. Start at the sample site.

  Sample site  ${siteUrl}
  Inbox        ${inboxUrl}
  Service      ${origin}  (the customer's account is at /account, and the API reference at /docs)

To see the operator's console, take this invitation and create a passkey:

  ${invitation}

Give the sample site any email address, and choose a home at the postcode ${SAMPLE_POSTCODE}. Its letter comes to the inbox.

Sample customers, whose homes are known already:
${sampleCustomers.flatMap(({ meters, email }) => meters.map((mpxn) => `  meter ${mpxn.padEnd(13)}  ${email}`)).join("\n")}

Or start a magic link yourself, then look in the inbox. This bearer token lasts two hours:

curl ${origin}/v1/identity-records/reidentify -H 'Content-Type: application/json' -d '${body}' -H 'Authorization: Bearer ${token}'

A GET of the reply's "resource", with the same token, reads its status.

For the client and the other commands:

export CONSENT_ID_URL=${origin} CONSENT_ID_DUID=${duid} CONSENT_ID_SECRET=${secret} ADMIN_TOKEN=${adminToken} MAIL_EVENTS_TOKEN=${mailEventsToken}

Ctrl-C stops everything.
`;
}
