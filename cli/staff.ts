import { parseArgs } from "node:util";
import { SetupError } from "../src/platform/errors.ts";
import { listAll, operatorApiFromEnvironment, print } from "./operator-api.ts";

export const usage = `  staff list
  staff invite --email ADDRESS --role operator|support|data-user [--duid DUID]
  staff remove STAFF-ID`;

const text = { type: "string" } as const;

export async function run(args: string[]): Promise<number> {
  const options = { email: text, role: text, duid: text };
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const [action = "", staffId, ...rest] = positionals;
  if (!["list", "invite", "remove"].includes(action))
    throw new SetupError("Give one of: list, invite, remove. See `consent-id --help`.");
  const strayFlag = action === "invite" ? undefined : Object.keys(values)[0];
  const stray = strayFlag ? `--${strayFlag}` : action === "remove" ? rest[0] : staffId;
  if (stray) throw new SetupError(`\`staff ${action}\` does not take ${stray}. See \`consent-id --help\`.`);
  if (action === "remove" && !staffId) throw new SetupError("Give a staff id after `remove`. `staff list` shows them.");

  const api = operatorApiFromEnvironment();
  if (action === "list") return print(await listAll(api, "/staff", "staff"));
  if (action === "invite")
    return print(await api("POST", "/staff", values), `An invitation is on its way to ${values.email}.`);
  await api("DELETE", `/staff/${encodeURIComponent(staffId ?? "")}`);
  return print({ "staff-id": staffId }, "They are removed, and their sessions have ended.");
}
