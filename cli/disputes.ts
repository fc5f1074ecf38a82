import type { Dispute } from "../client/index.ts";
import { defineCommand, notBlank } from "./command.ts";
import { operatorFromEnvironment, operatorNeeds } from "./environment.ts";
import { print } from "./operator-api.ts";

export const run = defineCommand("consent-id disputes", (command) => {
  command.description("List and dismiss disputes over who lives at a meter.").addHelpText("afterAll", operatorNeeds);
  command
    .command("list")
    .description("Print the open disputes.")
    .action(async () => {
      const disputes: Dispute[] = [];
      for await (const dispute of operatorFromEnvironment().listDisputes()) disputes.push(dispute);
      print({ disputes });
    });
  command
    .command("dismiss")
    .description("Dismiss one.")
    .argument("<dispute-id>", "as `disputes list` shows it")
    .requiredOption("--reason <text>", "why; required, and kept with the change", notBlank)
    .action(async (disputeId: string, { reason }: { reason: string }) =>
      print(await operatorFromEnvironment().dismissDispute(disputeId, reason), `Dismissed ${disputeId}.`),
    );
});
