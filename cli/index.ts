#!/usr/bin/env node
import { inspect } from "node:util";
import { ConsentIdError } from "../client/error.ts";
import manifest from "../package.json" with { type: "json" };
import { SetupError } from "../src/platform/errors.ts";
import { defineCommand, type Run, UsageError } from "./command.ts";

const [first = "help", ...rest] = process.argv.slice(2);
const words = first === "help" ? [...rest, "--help"] : [first, ...rest];

const main = defineCommand("consent-id", (program, exitWith) => {
  /** A command's own file has its options and its help, and is loaded only when it is named. */
  const add = (name: string, summary: string, load: () => Promise<{ run: Run }>): void => {
    program
      .command(name)
      .summary(summary)
      .helpOption(false)
      .allowUnknownOption()
      .allowExcessArguments()
      .action(async () => exitWith(await (await load()).run(words.slice(1))));
  };
  program
    .version(manifest.version, "--version")
    .enablePositionalOptions()
    .helpCommand(false)
    .addHelpText("after", "\n`consent-id COMMAND --help` gives a command's options, and the settings it needs.");

  program.commandsGroup("Running the service (docs/operating.md):");
  add("demo", "Try it on this machine, with an inbox and a sample site", () => import("./demo/index.ts"));
  add("serve", "Run the service", () => import("./serve.ts"));
  add("migrate", "Bring the database up to date, and exit", () => import("./migrate.ts"));
  add("keys", "Make a key, or re-encrypt stored data under a new one", () => import("./keys.ts"));

  program.commandsGroup("For a Data User:");
  add("import", "Create identity records from a CSV file, or undo that", () => import("./import/index.ts"));
  add("receipt", "Check a receipt, and print what was agreed", () => import("./receipt.ts"));

  program.commandsGroup("For the role dcc:");
  add("meters", "Fill the directory of meters from a CSV file", () => import("./meters/index.ts"));

  program.commandsGroup("For the operator:");
  add("data-users", "List, create and change Data Users", () => import("./data-users.ts"));
  add("voids", "Void false records, or take a void back", () => import("./voids.ts"));
  add("disputes", "List, uphold and dismiss disputes", () => import("./disputes.ts"));
  add("letters", "Print the letters that prove a home", () => import("./letters.ts"));
  add("erase", "Erase a person, and withdraw their consents", () => import("./erase.ts"));
  add("mail-events", "Pass on a bounce or a complaint, from standard input", () => import("./mail-events.ts"));
  add("staff", "List, invite and remove the console's staff", () => import("./staff.ts"));
});

const status = await main(words).catch((error: unknown) => {
  const isExplained = error instanceof SetupError || error instanceof ConsentIdError;
  // Not through the console, which a running service sends to its log.
  process.stderr.write(`${isExplained ? error.message : inspect(error)}\n`);
  return error instanceof UsageError ? error.status : 1;
});
// Next and the mail pool keep handles open, so the process is ended here, once its output has drained.
process.stdout.write("", () => process.exit(status));
