// Runs the sample site against any service: npx tsx examples/data-user/main.ts
// The operator must have registered http://localhost:$SITE_PORT/return, and put localhost in WEBHOOK_ALLOWED_HOSTS.
import { createServer } from "node:http";
import { ConsentId } from "consent-id-client";
import { createSite } from "./site.ts";

const {
  CONSENT_ID_URL: url = "",
  CONSENT_ID_DUID: duid = "",
  CONSENT_ID_SECRET: secret = "",
  SITE_PORT = "3001",
} = process.env;
const origin = `http://localhost:${SITE_PORT}`;
const site = await createSite({ client: new ConsentId({ url, duid, secret }), origin });
createServer(site).listen(Number(SITE_PORT), "127.0.0.1", () => console.log(`The sample site is at ${origin}`));
