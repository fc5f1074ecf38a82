#!/usr/bin/env node
import { inspect } from "node:util";
import { ConsentIdError } from "../client/error.ts";
import manifest from "../package.json" with { type: "json" };
import { SetupError } from "../src/platform/errors.ts";

const usage = `Usage: consent-id COMMAND

  demo                       Try it on this machine, with an inbox and a sample Data User's site.
  serve                      Run the service. Settings come from the environment (docs/operating.md).
  migrate                    Apply new migrations, and exit. Needs DATABASE_URL.
  keys generate              Print a new key for SECRET_KEYS.
  keys rotate                Re-encrypt stored data under the first key. Needs SECRET_KEYS and DATABASE_URL.
  receipt verify FILE --keys JWKS_FILE [--issuer ORIGIN] [--audience DUID] [--json]
                             Check a receipt against saved public keys, and print what was agreed.

These need CONSENT_ID_URL, CONSENT_ID_DUID and CONSENT_ID_SECRET (docs/importing.md):

  import FILE                Create identity records from a CSV file.
         [--dry-run] [--map FIELD=HEADER]... [--dates day-first|month-first] [--no-email] [--import-id ID]
  import --undo ID           Void the records that an import created.

These need ADMIN_TOKEN, and CONSENT_ID_URL or PUBLIC_ORIGIN:

  data-users list
  data-users create --display-name NAME [--return-url URL]... [--contact-url URL] [--data-type TYPE]...
                    [--role data_user|dcc]
  data-users update DUID [--display-name NAME] [--return-url URL]... [--contact-url URL] [--data-type TYPE]...
                    [--status active|suspended|terminated]
  data-users rotate-secret DUID [--grace-seconds N]
  voids create --reason TEXT [--dry-run], with one of:
               --ir IR
               --duid DUID [--import-id ID] [--created-from TIME]
               --source-reference REFERENCE    (a tenancy change)
  voids take-back VID
  disputes list
  disputes dismiss DISPUTE_ID --reason TEXT
  erase EMAIL --reason TEXT [--dry-run]
                             Erase a person and withdraw their consents. It cannot be undone.
  staff list
  staff invite --email ADDRESS --role operator|support|data-user [--duid DUID]
  staff remove STAFF_ID
`;

/** Gives the exit status. */
export type Command = (args: string[]) => Promise<number>;

const commands: Record<string, () => Promise<{ run: Command }>> = {
  demo: () => import("./demo/index.ts"),
  serve: () => import("./serve.ts"),
  migrate: () => import("./migrate.ts"),
  import: () => import("./import/index.ts"),
  keys: () => import("./keys.ts"),
  receipt: () => import("./receipt.ts"),
  "data-users": () => import("./data-users.ts"),
  voids: () => import("./voids.ts"),
  disputes: () => import("./disputes.ts"),
  staff: () => import("./staff.ts"),
  erase: () => import("./erase.ts"),
};

async function main([name = "help", ...args]: string[]): Promise<number> {
  const asksFor = (...words: string[]): boolean => [name, ...args].some((word) => words.includes(word));
  if (name === "help" || asksFor("--help", "-h") || name === "--version") {
    console.log(name === "--version" ? manifest.version : usage);
    return 0;
  }
  const load = Object.hasOwn(commands, name) ? commands[name] : undefined;
  if (!load) throw new SetupError(`There is no command "${name}".\n\n${usage}`);
  return (await load()).run(args);
}

const status = await main(process.argv.slice(2)).catch((error: unknown) => {
  const isUsage = error instanceof Error && "code" in error && String(error.code).startsWith("ERR_PARSE_ARGS");
  const text =
    error instanceof SetupError || error instanceof ConsentIdError || isUsage ? error.message : inspect(error);
  // Not through the console, which a running service sends to its log.
  process.stderr.write(`${text}\n${isUsage ? "See `consent-id --help`.\n" : ""}`);
  return isUsage ? 2 : 1;
});
// Next and the mail pool keep handles open, so the process is ended here, once its output has drained.
process.stdout.write("", () => process.exit(status));
