import { parseArgs } from "node:util";
import { SetupError } from "../src/platform/errors.ts";
import { requireReason } from "./actions.ts";
import { operatorFromEnvironment } from "./environment.ts";
import { print } from "./operator-api.ts";
import { counted } from "./words.ts";

const options = { reason: { type: "string" }, "dry-run": { type: "boolean" } } as const;

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const [email] = positionals;
  if (!email || positionals.length > 1)
    throw new SetupError('Give one address: consent-id erase name@example.com --reason "…"');
  const reason = requireReason(values.reason);
  const reply = await operatorFromEnvironment().erasePerson(email, reason, { dryRun: values["dry-run"] });
  const [records, consents] = [
    counted(reply["records-erased"], "record"),
    counted(reply["consents-withdrawn"], "consent"),
  ];
  return print(
    reply,
    values["dry-run"]
      ? `Dry run: this would erase ${records}, and withdraw ${consents}. Nothing has changed.`
      : `Erased ${records}, and withdrew ${consents}.`,
  );
}
