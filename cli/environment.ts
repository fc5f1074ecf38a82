import { ConsentId, ConsentIdOperator } from "../client/index.ts";
import { messageOf, SetupError } from "../src/platform/errors.ts";

const dataUserSettings = ["CONSENT_ID_URL", "CONSENT_ID_DUID", "CONSENT_ID_SECRET"];

function checkedUrl(url: string): string {
  if (/^https?:$/.test(URL.parse(url)?.protocol ?? "")) return url;
  throw new SetupError("CONSENT_ID_URL is not valid. Give a URL such as https://id.central.consent.");
}

/** `fetch`, with a failure that says what to check. */
export const explainedFetch: typeof fetch = (url, init) =>
  fetch(url, init).catch((error: Error) => {
    const origin = new URL(String(url)).origin;
    throw new SetupError(
      `Cannot reach ${origin} (${messageOf(error.cause ?? error)}). Check CONSENT_ID_URL, and that the service is running.`,
    );
  });

export function clientIfConfigured(): ConsentId | undefined {
  const [url, duid, secret] = dataUserSettings.map((name) => process.env[name]?.trim());
  if (url) checkedUrl(url);
  return url && duid && secret ? new ConsentId({ url, duid, secret, fetch: explainedFetch }) : undefined;
}

export function clientFromEnvironment(): ConsentId {
  const client = clientIfConfigured();
  if (client) return client;
  const missing = dataUserSettings.filter((name) => !process.env[name]?.trim());
  throw new SetupError(`Set ${missing.join(", ")}. The service's operator gives you all three.`);
}

/** For the help of each command that calls `operatorFromEnvironment`. */
export const operatorNeeds = "\nNeeds ADMIN_TOKEN, and CONSENT_ID_URL or PUBLIC_ORIGIN. Prints JSON.";

export function serviceUrl(): string {
  const { CONSENT_ID_URL, PUBLIC_ORIGIN, PORT } = process.env;
  return checkedUrl(CONSENT_ID_URL || PUBLIC_ORIGIN || `http://localhost:${PORT || 3000}`);
}

export function operatorFromEnvironment(): ConsentIdOperator {
  const { ADMIN_TOKEN } = process.env;
  if (!ADMIN_TOKEN) throw new SetupError("ADMIN_TOKEN is missing. Set it to the service's own.");
  return new ConsentIdOperator({ url: serviceUrl(), adminToken: ADMIN_TOKEN.trim(), fetch: explainedFetch });
}
