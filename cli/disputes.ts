import type { Dispute } from "../client/index.ts";
import { defineCommand, notBlank } from "./command.ts";
import { operatorFromEnvironment, operatorNeeds } from "./environment.ts";
import { print } from "./operator-api.ts";
import { counted } from "./words.ts";

export const run = defineCommand("consent-id disputes", (command) => {
  command
    .description("List, uphold and dismiss disputes over who lives at a meter.")
    .addHelpText("afterAll", operatorNeeds);
  command
    .command("list")
    .description("Print the open disputes.")
    .action(async () => {
      const disputes: Dispute[] = [];
      for await (const dispute of operatorFromEnvironment().listDisputes()) disputes.push(dispute);
      print({ disputes });
    });
  command
    .command("uphold")
    .description("Uphold one, by voiding all of its disputed-irs.")
    .argument("<dispute-id>", "as `disputes list` shows it")
    .requiredOption("--reason <text>", "why; required, and kept with the change", notBlank)
    .action(async (disputeId: string, { reason }: { reason: string }) => {
      const reply = await operatorFromEnvironment().upholdDispute(disputeId, reason);
      print(
        reply,
        `Voided ${counted(reply.voided, "record")}. To take that back: consent-id voids take-back ${reply.vid}`,
      );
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
