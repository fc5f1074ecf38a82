import { parseArgs } from "node:util";
import { SetupError } from "../src/platform/errors.ts";
import { requireReason } from "./actions.ts";
import { operatorFromEnvironment } from "./environment.ts";
import { print } from "./operator-api.ts";
import { counted } from "./words.ts";

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args, options: { reason: { type: "string" } }, allowPositionals: true });
  const [email] = positionals;
  if (!email || positionals.length > 1)
    throw new SetupError('Give one address: consent-id erase name@example.com --reason "…"');
  const reason = requireReason(values.reason);
  const reply = await operatorFromEnvironment().erasePerson(email, reason);
  const [records, consents] = [reply["records-erased"], reply["consents-withdrawn"]];
  return print(reply, `Erased ${counted(records, "record")}, and withdrew ${counted(consents, "consent")}.`);
}
