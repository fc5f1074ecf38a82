import { defineCommand, notBlank } from "./command.ts";
import { operatorFromEnvironment, operatorNeeds } from "./environment.ts";
import { print } from "./operator-api.ts";
import { counted } from "./words.ts";

async function erase(email: string, { reason, dryRun }: { reason: string; dryRun?: boolean }): Promise<void> {
  const reply = await operatorFromEnvironment().erasePerson(email, reason, { dryRun });
  const records = counted(reply["records-erased"], "record");
  const consents = counted(reply["consents-withdrawn"], "consent");
  print(
    reply,
    dryRun
      ? `Dry run: this would erase ${records}, and withdraw ${consents}. Nothing has changed.`
      : `Erased ${records}, and withdrew ${consents}.`,
  );
}

export const run = defineCommand("consent-id erase", (command) =>
  command
    .description("Erase a person, and withdraw their consents. It cannot be undone.")
    .argument("<email>", "the person's address")
    .requiredOption("--reason <text>", "why; required, and kept with the change", notBlank)
    .option("--dry-run", "say what would change, and change nothing")
    .addHelpText("after", operatorNeeds)
    .action(erase),
);
