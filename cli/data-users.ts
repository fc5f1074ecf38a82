import type { Command } from "commander";
import { defineCommand, repeated } from "./command.ts";
import { operatorNeeds } from "./environment.ts";
import { listAll, operatorApiFromEnvironment, print } from "./operator-api.ts";

type Details = Partial<Record<"displayName" | "contactUrl" | "role" | "status" | "requestsPerMinute", string>> &
  Partial<Record<"returnUrl" | "dataType", string[]>>;

function withDetails(command: Command): Command {
  return command
    .option("--display-name <name>", "the name that customers see")
    .option("--return-url <url>", "where customers may be sent back to; repeat it for each", repeated)
    .option("--contact-url <url>", "where customers can reach the company")
    .option("--data-type <type>", "a type of data that it uses; repeat it for each", repeated)
    .option("--requests-per-minute <number>", "its own limit, or `default` for the service's");
}

async function send(method: string, path: string, body: object): Promise<void> {
  print(await operatorApiFromEnvironment()(method, `/data-users${path}`, body));
}

/** Anything else is sent as it is, for the service to say what is wrong with it. */
const wholeNumber = (text?: string): number | string | undefined => (/^\d+$/.test(text ?? "") ? Number(text) : text);

function fieldsOf({ displayName, returnUrl, contactUrl, dataType, requestsPerMinute, ...others }: Details): object {
  return {
    "display-name": displayName,
    "return-urls": returnUrl,
    "contact-url": contactUrl,
    "data-types-supported": dataType,
    "requests-per-minute": requestsPerMinute === "default" ? null : wholeNumber(requestsPerMinute),
    ...others,
  };
}

const DUID = "as `data-users list` shows it";

export const run = defineCommand("consent-id data-users", (command) => {
  command.description("List, create and change Data Users.").addHelpText("afterAll", operatorNeeds);
  command
    .command("list")
    .description("Print every Data User.")
    .action(async () => print(await listAll(operatorApiFromEnvironment(), "/data-users", "data-users")));
  withDetails(command.command("create"))
    .description("Create one, and print its DUID and secret. Needs --display-name.")
    .option("--role <role>", "data_user, dcc or provider")
    .action((details: Details) => send("POST", "", fieldsOf({ returnUrl: [], ...details })));
  withDetails(command.command("update"))
    .description("Change what is given. A list replaces the one that is stored.")
    .argument("<duid>", DUID)
    .option("--status <status>", "active, suspended or terminated")
    .action((duid: string, details: Details) => send("PATCH", `/${encodeURIComponent(duid)}`, fieldsOf(details)));
  command
    .command("rotate-secret")
    .description("Print a new secret.")
    .argument("<duid>", DUID)
    .option("--grace-seconds <seconds>", "how long the old secret goes on working")
    .action((duid: string, { graceSeconds: grace }: { graceSeconds?: string }) =>
      send("POST", `/${encodeURIComponent(duid)}/rotate-secret`, {
        "grace-seconds": wholeNumber(grace),
      }),
    );
});
