import { open, rm, stat } from "node:fs/promises";
import type { ConsentIdOperator } from "../client/index.ts";
import { MOST_IN_A_RUN, PDF_DAYS } from "../src/letters/limits.ts";
import { messageOf, SetupError } from "../src/platform/errors.ts";
import { defineCommand } from "./command.ts";
import { operatorFromEnvironment, operatorNeeds } from "./environment.ts";
import { print } from "./operator-api.ts";
import { counted } from "./words.ts";

/** Gives the bytes to a file that is known to be writable, and that was new or empty. A file left empty is removed. */
async function intoNewFile(path: string, fill: (write: (bytes: Uint8Array) => Promise<void>) => Promise<void>) {
  const existing = await stat(path).catch(() => undefined);
  if (existing?.isFile() && existing.size > 0)
    throw new SetupError(
      `${path} exists, and may hold letters that are not posted yet. Give another name, or delete it.`,
    );
  const file = await open(path, "a", 0o600).catch((error: unknown) => {
    throw new SetupError(`Cannot write ${path} (${messageOf(error)}). No letters were taken.`);
  });
  let isWritten = false;
  try {
    await fill(async (bytes) => {
      await file.writeFile(bytes);
      isWritten = true;
    });
  } finally {
    await file.close();
    if (!isWritten && !existing) await rm(path);
  }
}

async function takeRun(operator: ConsentIdOperator, write: (bytes: Uint8Array) => Promise<void>): Promise<void> {
  const reply = await operator.takePrintRun();
  const { "print-run-id": id, letters } = reply;
  if (!id)
    return print(reply, "No letter is waiting, or today's LETTERS_PER_DAY have been taken. Nothing was written.");
  // Said first, so that it is there even if this is killed.
  print(
    reply,
    `Took ${counted(letters, "letter")}. For ${PDF_DAYS} days you can get them again: consent-id letters print FILE --run ${id}`,
  );
  try {
    await write(await operator.getPrintRunPdf(id));
  } catch (error) {
    throw new SetupError(`The letters were not saved (${messageOf(error)}). Get them with --run ${id}`);
  }
  if (letters === MOST_IN_A_RUN) console.error("That is a full run, so more may be waiting. Run this again.");
}

async function printLetters(path: string, { run: id }: { run?: string }): Promise<void> {
  if (id?.trim() === "") throw new SetupError("--run is empty. Give it a value.");
  const operator = operatorFromEnvironment();
  await intoNewFile(path, async (write) => {
    if (!id) return takeRun(operator, write);
    await write(await operator.getPrintRunPdf(id));
    print({ "print-run-id": id }, `Wrote ${path}.`);
  });
}

export const run = defineCommand("consent-id letters", (command) =>
  command
    .description("Print the letters that prove a home.")
    .addHelpText("afterAll", operatorNeeds)
    .command("print")
    .description(`Take up to ${MOST_IN_A_RUN} waiting letters, and write them as a PDF. With none, no file is written.`)
    .argument("<file>", "a new file, such as letters.pdf")
    .option("--run <print-run-id>", `take nothing, and write a run of the last ${PDF_DAYS} days again`)
    .action(printLetters),
);
