#!/usr/bin/env node
import { inspect } from "node:util";
import manifest from "../package.json" with { type: "json" };
import { SetupError } from "../src/platform/errors.ts";

const usage = `Usage: consent-id COMMAND

  demo                       Try it on this machine, with an inbox and a sample Data User's site.
  serve                      Run the service. Settings come from the environment (docs/operating.md).
  import FILE [--dry-run]    Create identity records from a CSV file (docs/importing.md).
                             Needs CONSENT_ID_URL, CONSENT_ID_DUID and CONSENT_ID_SECRET.
  keys generate              Print a new key for SECRET_KEYS.
  keys rotate                Re-encrypt stored data under the first key. Needs SECRET_KEYS and DATABASE_URL.

These need ADMIN_TOKEN, and CONSENT_ID_URL or PUBLIC_ORIGIN:

  data-users list
  data-users create --display-name NAME [--return-url URL]... [--contact-url URL] [--role data_user|dcc]
  data-users update DUID [--display-name NAME] [--return-url URL]... [--contact-url URL]
                         [--status active|suspended|terminated]
  data-users rotate-secret DUID [--grace-seconds N]
`;

/** Gives the exit status. */
export type Command = (args: string[]) => Promise<number>;

const commands: Record<string, () => Promise<{ run: Command }>> = {
  demo: () => import("./demo/index.ts"),
  serve: () => import("./serve.ts"),
  import: () => import("./import/index.ts"),
  keys: () => import("./keys.ts"),
  "data-users": () => import("./data-users.ts"),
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
  const text = error instanceof SetupError || isUsage ? error.message : inspect(error);
  // Not through the console, which a running service sends to its log.
  process.stderr.write(`${text}\n${isUsage ? "See `consent-id --help`.\n" : ""}`);
  return isUsage ? 2 : 1;
});
// Next and the mail pool keep handles open, so the process is ended here, once its output has drained.
process.stdout.write("", () => process.exit(status));
