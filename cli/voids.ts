import type { NewVoid, Void } from "../client/index.ts";
import { SetupError } from "../src/platform/errors.ts";
import { defineCommand, notBlank } from "./command.ts";
import { operatorFromEnvironment, operatorNeeds } from "./environment.ts";
import { print } from "./operator-api.ts";
import { counted } from "./words.ts";

type Options = Partial<Record<"ir" | "duid" | "importId" | "createdFrom" | "sourceReference", string>> & {
  reason: string;
  dryRun?: boolean;
};

function voidOf({ ir, duid, sourceReference: source, importId, createdFrom: from, reason, dryRun }: Options): NewVoid {
  const named = { ir, duid, "source-reference": source, "import-id": importId, "created-from": from };
  // An unset shell variable must not widen a void to all of a company's records.
  const empty = Object.entries(named).find(([, value]) => value?.trim() === "");
  if (empty) throw new SetupError(`--${empty[0]} is empty. Give it a value.`);
  if ([ir, duid, source].filter(Boolean).length !== 1)
    throw new SetupError("Say what to void, with exactly one of --ir, --duid and --source-reference.");
  if (!duid && (importId || from)) throw new SetupError("--import-id and --created-from narrow --duid. Give that too.");
  return { ...named, reason, "dry-run": dryRun } as NewVoid;
}

async function create(options: Options): Promise<number> {
  const wanted = voidOf(options);
  const operator = operatorFromEnvironment();
  // A dry run first, so that a void of nothing is never stored.
  const would = await operator.createVoid({ ...wanted, "dry-run": true });
  if (would.voided === 0) {
    print(would, "Nothing matches that is not void already, so nothing has changed. Check what you named.");
    return 1;
  }
  const reply = wanted["dry-run"] ? would : await operator.createVoid(wanted);
  if (reply.state && reply.state !== "void") {
    print(reply, `${reply.vid} was taken back while it ran.`);
    return 1;
  }
  const noun = options.sourceReference ? "tenancy change" : "record";
  const what = `${counted(reply.voided, noun)} at ${counted(reply.meters, "meter")}, making ${counted(reply.restored, "other record")} current again`;
  const ended = counted(reply["requests-ended"], "open request");
  print(
    reply,
    wanted["dry-run"]
      ? `Dry run: this would void ${what}. It would end ${ended}. Requests stay ended if a void is taken back. Nothing has changed.`
      : `Voided ${what}. That ended ${ended} for good. To take the void back: consent-id voids take-back ${reply.vid}`,
  );
  return 0;
}

export const run = defineCommand("consent-id voids", (command, exitWith) => {
  command.description("Void false records, list voids, or take one back.").addHelpText("afterAll", operatorNeeds);
  command
    .command("create")
    .description("Void what one of --ir, --duid and --source-reference names. Exits 1 if nothing matches.")
    .option("--ir <ir>", "one record")
    .option("--duid <duid>", "a company's records")
    .option("--import-id <id>", "with --duid, only those of this import")
    .option("--created-from <time>", "with --duid, only those created since, such as 2026-03-01T09:00:00Z")
    .option("--source-reference <reference>", "a tenancy change")
    .requiredOption("--reason <text>", "why; required, and kept with the change", notBlank)
    .option("--dry-run", "say what would change, and change nothing")
    .action(async (options: Options) => exitWith(await create(options)));
  command
    .command("list")
    .description("Print every void, with its state and progress.")
    .action(async () => {
      const voids: Void[] = [];
      for await (const made of operatorFromEnvironment().listVoids()) voids.push(made);
      print({ voids });
    });
  command
    .command("take-back")
    .description("Make what a void covered count again, even if it is still running.")
    .argument("<vid>", "as `voids list` shows it")
    .action(async (vid: string) =>
      print(await operatorFromEnvironment().takeBackVoid(vid), `Took back ${vid}. What it voided counts again.`),
    );
});
