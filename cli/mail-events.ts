import { ConsentIdError, reportMailEvent } from "../client/index.ts";
import { readEvent } from "../src/api/body.ts";
import { isApiError } from "../src/api/errors.ts";
import { messageOf, SetupError } from "../src/platform/errors.ts";
import { defineCommand } from "./command.ts";
import { explainedFetch, serviceUrl } from "./environment.ts";
import { print } from "./operator-api.ts";

/** sysexits.h's EX_TEMPFAIL. A mail server that is given it keeps the mail, and tries again. */
const TRY_LATER = 75;

async function report(): Promise<void> {
  const token = process.env.MAIL_EVENTS_TOKEN?.trim();
  if (!token) throw new SetupError("MAIL_EVENTS_TOKEN is missing. Set it to the service's own.");
  if (process.stdin.isTTY) throw new SetupError("Pipe a mail in, as in `consent-id mail-events < bounce.eml`.");
  print(await reportMailEvent(await readEvent(process.stdin), { url: serviceUrl(), token, fetch: explainedFetch }));
}

export const run = defineCommand("consent-id mail-events", (command, exitWith) =>
  command
    .description("Pass on a bounce or a complaint: one raw mail, from standard input. Any other mail changes nothing.")
    .addHelpText(
      "after",
      `\nNeeds MAIL_EVENTS_TOKEN, and CONSENT_ID_URL or PUBLIC_ORIGIN. Prints JSON.
Exits with 1 if the mail is malformed, and with ${TRY_LATER} for any other failure, so that a mail server tries again.`,
    )
    .action(() =>
      report().catch((error: unknown) => {
        console.error(messageOf(error));
        const isRefusal = error instanceof ConsentIdError || isApiError(error);
        exitWith(isRefusal && error.status === 400 ? 1 : TRY_LATER);
      }),
    ),
);
