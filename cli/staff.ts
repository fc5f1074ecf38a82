import { parseArgs } from "node:util";
import type { NewStaff, Staff } from "../client/index.ts";
import { SetupError } from "../src/platform/errors.ts";
import { checkAction } from "./actions.ts";
import { operatorFromEnvironment } from "./environment.ts";
import { print } from "./operator-api.ts";

const text = { type: "string" } as const;
const options = { email: text, role: text, duid: text };

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const [word, staffId, extra] = positionals;
  const action = checkAction("staff", { list: [], invite: Object.keys(options), remove: [] }, word, values);
  const stray = action === "remove" ? extra : staffId;
  if (stray) throw new SetupError(`\`staff ${action}\` does not take ${stray}. See \`consent-id --help\`.`);

  if (action === "list") {
    const staff: Staff[] = [];
    for await (const member of operatorFromEnvironment().listStaff()) staff.push(member);
    return print({ staff });
  }
  if (action === "invite") {
    const invited = await operatorFromEnvironment().inviteStaff(values as NewStaff);
    return print(invited, `An invitation is on its way to ${values.email}.`);
  }
  if (!staffId) throw new SetupError("Give a staff id after `remove`. `staff list` shows them.");
  await operatorFromEnvironment().removeStaff(staffId);
  return print({ "staff-id": staffId }, "They are removed, and their sessions have ended.");
}
