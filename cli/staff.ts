import type { NewStaff, Staff } from "../client/index.ts";
import { defineCommand } from "./command.ts";
import { operatorFromEnvironment, operatorNeeds } from "./environment.ts";
import { print } from "./operator-api.ts";

export const run = defineCommand("consent-id staff", (command) => {
  command.description("List, invite and remove the console's staff.").addHelpText("afterAll", operatorNeeds);
  command
    .command("list")
    .description("Print every member of staff.")
    .action(async () => {
      const staff: Staff[] = [];
      for await (const member of operatorFromEnvironment().listStaff()) staff.push(member);
      print({ staff });
    });
  command
    .command("invite")
    .description("Mail someone an invitation to the console.")
    .requiredOption("--email <address>", "where to send it; required")
    .requiredOption("--role <role>", "operator, support or data-user; required")
    .option("--duid <duid>", "their company, for the role data-user")
    .action(async (member: NewStaff) =>
      print(await operatorFromEnvironment().inviteStaff(member), `An invitation is on its way to ${member.email}.`),
    );
  command
    .command("remove")
    .description("Remove someone, and end their sessions.")
    .argument("<staff-id>", "as `staff list` shows it")
    .action(async (staffId: string) => {
      await operatorFromEnvironment().removeStaff(staffId);
      print({ "staff-id": staffId }, "They are removed, and their sessions have ended.");
    });
});
