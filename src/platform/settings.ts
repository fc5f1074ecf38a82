import { isIP } from "node:net";
import addressparser from "nodemailer/lib/addressparser";
import { getDomain } from "tldts";
import { SetupError } from "./errors.ts";
import { unusableOptions } from "./smtp-url.ts";

export type Environment = Record<string, string | undefined>;

export type Settings = ReturnType<typeof describe>;
export type StorageSettings = ReturnType<typeof describeStorage>;

/** Reads one setting, noting a problem instead of stopping, so that one start names them all. */
class Reader {
  readonly problems: string[] = [];
  readonly #env: Environment;

  constructor(env: Environment) {
    this.#env = env;
  }

  optional<T>(name: string, cure: string, parse: (text: string) => T | undefined): T | undefined {
    const text = this.#env[name]?.trim();
    if (!text) return undefined;
    const value = parse(text);
    if (value === undefined) this.problems.push(`${name} is not valid. ${cure}`);
    return value;
  }

  required<T>(name: string, cure: string, parse: (text: string) => T | undefined): T {
    if (!this.#env[name]?.trim()) this.problems.push(`${name} is missing. ${cure}`);
    // Undefined only alongside a problem, and then `finish` throws.
    return this.optional(name, cure, parse) as T;
  }

  text(name: string): string | undefined {
    return this.optional(name, "", (text) => text);
  }

  integer(name: string, fallback: number, least: number, most: number): number {
    const parse = (text: string): number | undefined =>
      /^\d+$/.test(text) && Number(text) >= least && Number(text) <= most ? Number(text) : undefined;
    return this.optional(name, `Give a whole number from ${least} to ${most}.`, parse) ?? fallback;
  }

  finish<T>(settings: T): T {
    if (this.problems.length === 0) return settings;
    throw new SetupError(`These settings need attention:\n${this.problems.map((line) => `  - ${line}`).join("\n")}`);
  }
}

function urlWith(...protocols: string[]): (text: string) => string | undefined {
  return (text) => (protocols.includes(URL.parse(text)?.protocol ?? "") ? text : undefined);
}

function parseOrigin(text: string): URL | undefined {
  const url = URL.parse(text);
  if (!url || url.href !== `${url.origin}/` || isIP(url.hostname.replace(/[[\]]/g, ""))) return undefined;
  return url.protocol === "https:" || (url.protocol === "http:" && url.hostname === "localhost") ? url : undefined;
}

export const ENCODE_PASSWORD = "In a password, percent-encode / ? # and % as %2F %3F %23 and %25.";

function parseSmtpUrl(text: string): string | undefined {
  const url = URL.parse(text);
  // With a bare "/" after digits, a password still parses: as a port, and a path that holds the real host.
  if (!url?.hostname || `${url.pathname}${url.search.split("=")[0]}${url.hash}`.includes("@")) return undefined;
  return urlWith("smtp:", "smtps:")(text);
}

function parseKeys(text: string): Buffer[] | undefined {
  const keys = text.split(",").map((key) => key.trim());
  return keys.every((key) => /^[\w+/-]{43}=?$/.test(key)) && new Set(keys).size === keys.length
    ? keys.map((key) => Buffer.from(key, "base64"))
    : undefined;
}

function parseSender(text: string): { name: string; address: string } | undefined {
  const [sender, ...others] = addressparser(text, { flatten: true });
  if (!sender?.address || others.length > 0 || !/^[^@\s]+@[^@\s]+$/.test(sender.address)) return undefined;
  return { name: sender.name, address: sender.address };
}

function parseToken(text: string): string | undefined {
  return text.length >= 32 ? text : undefined;
}

/** As browsers judge an RP ID: a parent may go no higher than the domain that someone registered. */
function isHostOrParent(name: string, host: string): boolean {
  const registered = getDomain(host, { allowPrivateDomains: true }) ?? host;
  return `.${host}`.endsWith(`.${name}`) && `.${name}`.endsWith(`.${registered}`);
}

function describeStorage(read: Reader, needsServer: boolean) {
  const databaseCure = "Give a URL such as postgresql://user:password@host/database.";
  const parseDatabaseUrl = (text: string): string | undefined => (/^postgres(ql)?:\/\//.test(text) ? text : undefined);
  return {
    databaseUrl: needsServer
      ? read.required("DATABASE_URL", `${databaseCure} Only a localhost origin can do without.`, parseDatabaseUrl)
      : read.optional("DATABASE_URL", databaseCure, parseDatabaseUrl),
    databasePoolSize: read.integer("DATABASE_POOL_SIZE", 10, 1, 1000),
    dataDir: read.text("DATA_DIR") ?? ".data",
    secretKeys: read.required(
      "SECRET_KEYS",
      "Give distinct base64 keys of 32 bytes, separated by commas. `consent-id keys generate` makes one.",
      parseKeys,
    ),
  };
}

function describeMail(read: Reader) {
  const urlCure = `Give a URL such as smtp://user:password@relay.example:587. ${ENCODE_PASSWORD}`;
  const senderCure = 'Give one sender, such as "Consent ID <no-reply@id.example>".';
  const smtpUrl = read.required("SMTP_URL", urlCure, parseSmtpUrl);
  const campaignSmtpUrl = read.optional("CAMPAIGN_SMTP_URL", urlCure, parseSmtpUrl);
  for (const [name, url] of Object.entries({ SMTP_URL: smtpUrl, CAMPAIGN_SMTP_URL: campaignSmtpUrl }))
    if (url) read.problems.push(...unusableOptions(url).map((problem) => `${name} ${problem}`));
  return {
    smtpUrl,
    mailFrom: read.required("MAIL_FROM", senderCure, parseSender),
    // One relay has one limit, however often it is named.
    campaignSmtpUrl: campaignSmtpUrl === smtpUrl ? undefined : campaignSmtpUrl,
    campaignMailFrom: read.optional("CAMPAIGN_MAIL_FROM", senderCure, parseSender),
    mailsPerSecond: read.optional(
      "MAILS_PER_SECOND",
      "Give a number from 0.001 to 100000, such as 14 or 0.5.",
      (text) =>
        /^\d*\.?\d+$/.test(text) && Number(text) >= 0.001 && Number(text) <= 100_000 ? Number(text) : undefined,
    ),
  };
}

const TOKEN_CURE = "Give at least 32 random characters. `consent-id keys generate` makes a suitable value.";

/** One that opens a single route, and is given to someone who must not have the operator's. */
function lesserToken(read: Reader, name: string): string | undefined {
  return read.optional(name, `${TOKEN_CURE} It must differ from ADMIN_TOKEN.`, (text) =>
    text === read.text("ADMIN_TOKEN") ? undefined : parseToken(text),
  );
}

const PROXY_VARIABLES = ["HTTPS_PROXY", "HTTP_PROXY", "ALL_PROXY"].flatMap((name) => [name, name.toLowerCase()]);
const LOG_LEVELS = ["debug", "info", "warn", "error", "silent"];

function describe(read: Reader) {
  const origin: URL | undefined = read.required(
    "PUBLIC_ORIGIN",
    "Give the origin that customers see, such as https://id.central.consent: no path, no IP address, and http only for localhost.",
    parseOrigin,
  );
  const host = origin?.hostname ?? "";
  const parseRpId = (text: string): string | undefined => {
    const rpId = text.toLowerCase();
    return !origin || isHostOrParent(rpId, host) ? rpId : undefined;
  };
  return {
    publicOrigin: origin?.origin ?? "",
    port: read.integer("PORT", 3000, 0, 65535),
    host: read.text("HOST") ?? "0.0.0.0",
    rpId:
      read.optional(
        "RP_ID",
        "Give the host of PUBLIC_ORIGIN, or a parent domain of it that is not a public suffix, as co.uk is.",
        parseRpId,
      ) ?? host,
    ...describeStorage(read, origin !== undefined && host !== "localhost"),
    ...describeMail(read),
    adminToken: read.required("ADMIN_TOKEN", TOKEN_CURE, parseToken),
    metricsToken: lesserToken(read, "METRICS_TOKEN"),
    mailEventsToken: lesserToken(read, "MAIL_EVENTS_TOKEN"),
    proxyVariable: PROXY_VARIABLES.find((name) => read.text(name)),
    magicLinkTtlSeconds: read.integer("MAGIC_LINK_TTL_SECONDS", 900, 1, 86_400),
    passkeyTtlSeconds: read.integer("PASSKEY_TTL_SECONDS", 300, 1, 86_400),
    requestsPerMinute: read.integer("REQUESTS_PER_MINUTE", 6000, 1, 2_000_000_000),
    maxRequestsInFlight: read.integer("MAX_REQUESTS_IN_FLIGHT", 512, 1, 1_000_000),
    emailsPerQuarterHour: read.integer("EMAILS_PER_QUARTER_HOUR", 5, 1, 2_000_000_000),
    lettersPerDay: read.integer("LETTERS_PER_DAY", 1000, 0, 1_000_000),
    webhookAllowedHosts: (read.text("WEBHOOK_ALLOWED_HOSTS") ?? "")
      .toLowerCase()
      .split(/[\s,]+/)
      .filter(Boolean),
    operatorName: read.text("OPERATOR_NAME") ?? host,
    operatorContactUrl: read.optional(
      "OPERATOR_CONTACT_URL",
      "Give an https, mailto or tel URL.",
      urlWith("https:", "http:", "mailto:", "tel:"),
    ),
    logLevel:
      read.optional("LOG_LEVEL", `Give one of ${LOG_LEVELS.join(", ")}.`, (text) =>
        LOG_LEVELS.find((level) => level === text),
      ) ?? "info",
  };
}

export function readSettings(env: Environment): Settings {
  const read = new Reader(env);
  return read.finish(describe(read));
}

/** What a command needs to open the database, and nothing more. */
export function readStorageSettings(env: Environment): StorageSettings {
  const read = new Reader(env);
  return read.finish(describeStorage(read, false));
}
