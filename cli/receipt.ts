import { createReadStream } from "node:fs";
import { text } from "node:stream/consumers";
import { type Receipt, type ReceiptKeys, verifyReceipt } from "../client/index.ts";
import { timestamp } from "../src/platform/clock.ts";
import { messageOf, SetupError } from "../src/platform/errors.ts";
import { defineCommand } from "./command.ts";
import { textOf } from "./text.ts";

/** An ES256 signature has 86 characters, which is how a receipt is told from the words after it. */
const JWT = /eyJ[\w-]+\.[\w-]+\.[\w-]{0,86}/;

/** Mail and terminals break long lines. */
const unwrapped = (text: string): string => text.replace(/\s+/g, "");

const faults: Record<string, string> = {
  ERR_JWS_SIGNATURE_VERIFICATION_FAILED: "its signature does not match, so it has been changed or forged",
  ERR_JWKS_NO_MATCHING_KEY: "none of these keys signed it. If it is newer than your copy of the keys, save them again",
};

function read(path: string): Promise<string> {
  return text(textOf(path === "-" ? process.stdin : createReadStream(path))).catch((error: unknown) => {
    throw new SetupError(`Cannot open ${path} (${messageOf(error)}). Check its name.`);
  });
}

/** The argument is the receipt itself, or a file that holds it, alone or in a saved status. */
async function readReceipt(source: string): Promise<string> {
  if (JWT.exec(unwrapped(source))?.[0] === unwrapped(source)) return unwrapped(source);
  const content = unwrapped(await read(source));
  const receipt = /"receipt":"([^"]+)"/.exec(content)?.[1] ?? JWT.exec(content)?.[0];
  if (receipt) return receipt;
  throw new SetupError(`${source} holds no receipt. Give the \`receipt\` of a confirmed status.`);
}

async function readKeys(path: string): Promise<ReceiptKeys> {
  const content = await read(path);
  try {
    const saved = JSON.parse(content.trim());
    if (Array.isArray(saved.keys)) return saved;
  } catch {}
  throw new SetupError(`${path} is not a key set. Save the service's /.well-known/jwks.json.`);
}

type Facts = [label: string, value: string | null | undefined][];

function agreement({ agreed }: Receipt): Facts {
  if (!agreed) return [["Agreed", "No terms were shown. This proves only who answered."]];
  const { "record-metadata": metadata, processing, notice, "access-event": event } = agreed["access-record"];
  const notices = notice?.["shared-notice"] ? [notice["shared-notice"]] : (notice?.notices ?? []);
  return [
    ["Purpose", processing.purpose],
    ["Data", processing["data-types"].join(", ")],
    ["Legal basis", processing["legal-basis"]],
    ["Until", event.expiry ?? "No end date"],
    ...metadata["controller-arrangement"].controllers.map(({ name, role }): Facts[0] => [
      "Controller",
      `${name} (${role})`,
    ]),
    ...(processing.recipients ?? []).map(({ name }): Facts[0] => ["Recipient", name ?? "Not named"]),
    ...notices.map((each): Facts[0] => ["Terms", `${each["terms-url"]} (version ${each["notice-version"]})`]),
    ["Shown in", agreed.language === "cy" ? "Welsh" : "English"],
  ];
}

function describe(receipt: Receipt): string {
  const facts: Facts = [
    ["Issued by", receipt.iss],
    ["Issued to", receipt.aud],
    ["Request", receipt.jti],
    ["Confirmed", timestamp(new Date(receipt.iat * 1000))],
    ["Meter", receipt.mpxn],
    ...(receipt["access-keys"] ?? []).map(({ ak, mpxn }): Facts[0] => ["Access key", `${ak} (meter ${mpxn})`]),
    ["Proved by", `${receipt.evidence.factor} (${receipt.method})`],
    ["Subject", receipt.subject],
    ["Occupancy", receipt.occupancy],
    ...agreement(receipt),
  ];
  // A company wrote some of these, and must not be able to add a line of its own.
  const plain = (value: string): string => value.replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]+/gu, " ");
  const lines = facts.flatMap(([label, value]) => (value ? [`  ${label.padEnd(12)} ${plain(value)}`] : []));
  return `The receipt is valid.\n\n${lines.join("\n")}`;
}

type Options = { keys: string; issuer?: string; audience?: string; json?: boolean };

async function verify(source: string, { keys, json, ...expected }: Options): Promise<void> {
  const receipt = await verifyReceipt(await readReceipt(source), await readKeys(keys), expected).catch(
    (error: Error & { code?: string }) => {
      throw new SetupError(`The receipt is NOT valid: ${faults[error.code ?? ""] ?? error.message}.`);
    },
  );
  console.log(json ? JSON.stringify(receipt, null, 2) : describe(receipt));
}

export const run = defineCommand("consent-id receipt", (command) =>
  command
    .description("Check a receipt. It needs no settings, and no running service.")
    .command("verify")
    .description("Check a receipt against saved public keys, and print what was agreed. Exits 1 if it is not valid.")
    .argument("<file>", "holds the receipt, or a saved status; - for standard input")
    .requiredOption("--keys <file>", "a saved copy of the service's /.well-known/jwks.json; required")
    .option("--issuer <origin>", "the service that must have issued it")
    .option("--audience <duid>", "the Data User that it must have been issued to")
    .option("--json", "print its claims as JSON")
    .action(verify),
);
