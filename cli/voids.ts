import { parseArgs } from "node:util";
import type { NewVoid } from "../client/index.ts";
import { SetupError } from "../src/platform/errors.ts";
import { checkAction, requireReason } from "./actions.ts";
import { operatorFromEnvironment } from "./environment.ts";
import { print } from "./operator-api.ts";
import { counted } from "./words.ts";

const text = { type: "string" } as const;
const options = {
  ir: text,
  duid: text,
  "import-id": text,
  "created-from": text,
  "source-reference": text,
  reason: text,
  "dry-run": { type: "boolean" },
} as const;

type Values = ReturnType<typeof parseArgs<{ options: typeof options }>>["values"];

function voidOf(values: Values): NewVoid {
  // An unset shell variable must not widen a void to all of a company's records.
  const empty = Object.entries(values).find(([, value]) => typeof value === "string" && !value.trim());
  if (empty) throw new SetupError(`--${empty[0]} is empty. Give it a value.`);
  const { ir, duid, "source-reference": source, "import-id": importId, "created-from": from } = values;
  if ([ir, duid, source].filter(Boolean).length !== 1)
    throw new SetupError("Say what to void, with exactly one of --ir, --duid and --source-reference.");
  if (!duid && (importId || from)) throw new SetupError("--import-id and --created-from narrow --duid. Give that too.");
  return { ...values, reason: requireReason(values.reason) } as NewVoid;
}

async function create(values: Values): Promise<number> {
  const wanted = voidOf(values);
  const operator = operatorFromEnvironment();
  // A dry run first, so that a void of nothing is never stored.
  const would = await operator.createVoid({ ...wanted, "dry-run": true });
  if (would.voided === 0) {
    print(would, "Nothing matches that is not void already, so nothing has changed. Check what you named.");
    return 1;
  }
  const reply = wanted["dry-run"] ? would : await operator.createVoid(wanted);
  const noun = "source-reference" in wanted ? "tenancy change" : "record";
  const what = `${counted(reply.voided, noun)} at ${counted(reply.meters, "meter")}, making ${counted(reply.restored, "other record")} current again`;
  const ended = counted(reply["requests-ended"], "open request");
  return print(
    reply,
    wanted["dry-run"]
      ? `Dry run: this would void ${what}. It would end ${ended}. Requests stay ended if a void is taken back. Nothing has changed.`
      : `Voided ${what}. That ended ${ended} for good. To take the void back: consent-id voids take-back ${reply.vid}`,
  );
}

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const [word, vid] = positionals;
  const action = checkAction("voids", { create: Object.keys(options), "take-back": [] }, word, values);
  if (action === "create") {
    if (vid) throw new SetupError(`"${vid}" belongs to no option. Put quotation marks around a value with spaces.`);
    return create(values);
  }
  if (!vid)
    throw new SetupError("Give the vid that `voids create` printed. The console lists them, at /console/voids.");
  return print(await operatorFromEnvironment().takeBackVoid(vid), `Took back ${vid}. What it voided counts again.`);
}
