import { createHash } from "node:crypto";
import { Option } from "commander";
import { messageOf, SetupError } from "../../src/platform/errors.ts";
import { defineCommand, repeated } from "../command.ts";
import { clientFromEnvironment, clientIfConfigured } from "../environment.ts";
import { counted } from "../words.ts";
import { type Mapping, parseMapping } from "./columns.ts";
import { type DateOrder, dateOrders } from "./dates.ts";
import { type InputFile, openFile } from "./file.ts";
import { type Header, ignoredColumns } from "./header.ts";
import { type Entry, entriesOf } from "./record.ts";
import { displacesTooMany, rehearse } from "./rehearsal.ts";
import { refuseRepeats } from "./repeats.ts";
import { Report } from "./report.ts";
import { batchesOf, type Destination, sendAll } from "./sending.ts";
import { type Choices, survey } from "./survey.ts";
import { readTable } from "./table.ts";

type Options = {
  dryRun?: boolean;
  sync?: boolean;
  displace?: boolean;
  sharedEmail?: string[];
  map?: string[];
  dates?: DateOrder;
  email: boolean;
  importId?: string;
  undo?: string;
};

/** A file always gets the same id, so a stopped import and its second run are undone together. */
async function importIdOf(given: string | undefined, file: InputFile): Promise<string> {
  if (given === undefined) {
    const digest = createHash("sha256");
    for await (const chunk of file.read()) digest.update(chunk);
    return `import-${digest.digest("hex").slice(0, 12)}`;
  }
  if (/^\w[\w.-]{0,99}$/.test(given)) return given;
  throw new SetupError("--import-id takes up to 100 letters, digits, dots, hyphens and underscores.");
}

function describeColumns(header: Header): void {
  const ignored = ignoredColumns(header).flatMap((index) => header.cells[index] || []);
  if (ignored.length > 0) console.error(`Ignoring the columns ${JSON.stringify(ignored)}.`);
  const moveOut = header.cells[header.fields.get("moveOutDate") ?? -1];
  if (moveOut) console.error(`Each record ends on its date under ${JSON.stringify(moveOut)}, if it has one.`);
  if (header.hasPartialAddress)
    console.error(
      "Postal addresses are left out. They need columns for addressLine1, townCity and postcode: see --map.",
    );
  if (!header.fields.has("email"))
    console.error("No column is headed email, so these customers cannot be sent links or codes.");
}

async function importFile(
  { read }: InputFile,
  mapping: Mapping,
  choices: Choices & { displace?: boolean },
  destination: Destination,
): Promise<number> {
  const { client, importId, dryRun, sync } = destination;
  const { header, rows } = await readTable(read(), mapping);
  const { count, isEven, doubt } = await survey(rows, header, choices);
  describeColumns(header);
  if (doubt) console.error(doubt);
  if (!dryRun) console.error(`import-id: ${importId}`);

  async function* entries(): AsyncGenerator<Entry[]> {
    const [reading, once] = [{ ...choices, isEven }, sync ? refuseRepeats() : (entry: Entry): Entry => entry];
    for await (const row of (await readTable(read(), mapping)).rows) yield entriesOf(row, header, reading).map(once);
  }
  const fresh = batchesOf(entries(), sync);
  const batches = dryRun || choices.displace ? fresh : await rehearse(fresh, destination, count);
  const report = new Report(count, destination);
  await sendAll(batches, destination, (batch) => report.add(batch)).catch((error: unknown) => {
    report.progress.clear();
    const cure = dryRun ? "" : " Run it again to carry on; nothing will be duplicated.";
    throw new SetupError(`The import stopped: ${messageOf(error)}\n${report.summary()}.${cure}`);
  });
  if (!client)
    console.error("Only the file was checked. With credentials, a dry run also says whom it would displace.");
  else if (dryRun || report.counts.displacing > 0) console.error(report.displacement());
  const { displacing, ...results } = report.counts;
  const meters = Object.values(results).reduce((sum, each) => sum + each) - results.refused;
  if (dryRun && !choices.displace && displacesTooMany(displacing, meters))
    console.error("That is so many that the import itself needs --displace.");
  if (!dryRun && results.created > 0)
    console.error(`To take ${sync ? "back what it created" : "it back"}: consent-id import --undo ${importId}`);
  console.error(`Done: ${report.summary()}.`);
  return report.counts.refused > 0 ? 1 : 0;
}

async function undo(importId: string): Promise<number> {
  const { voided } = await clientFromEnvironment().undoImport(importId);
  if (voided === 0)
    throw new SetupError(`No record of yours is left from ${importId}. Check the id; it may be undone already.`);
  console.log(`Voided ${counted(voided, "record")} from ${importId}.`);
  console.error("Now import the corrected file, even if you already have: the rows that the two shared are void too.");
  return 0;
}

async function importOrUndo(path: string | undefined, options: Options): Promise<number> {
  if (options.undo && path === undefined) return undo(options.undo);
  if (!path || options.undo !== undefined)
    throw new SetupError("Give one file, or one import to undo: consent-id import customers.csv, or import --undo ID");
  const { dryRun = false, sync = false, map = [], dates, email, displace, sharedEmail } = options;
  // A dry run without credentials checks the file alone.
  const client = dryRun ? clientIfConfigured() : clientFromEnvironment();
  const mapping = parseMapping(map);
  const file = await openFile(path);
  try {
    const destination = { client, importId: await importIdOf(options.importId, file), dryRun, sync };
    const choices = { dates, noEmail: !email, sync, displace, sharedEmails: sharedEmail };
    return await importFile(file, mapping, choices, destination);
  } finally {
    await file.close();
  }
}

export const run = defineCommand("consent-id import", (command, exitWith) =>
  command
    .description("Create identity records from a CSV file, and print a report. Exits 1 if any row is refused.")
    .argument("[file]", "with columns for mpxn, move-in-date and email (docs/importing.md)")
    .option("--dry-run", "check the file, and store nothing")
    .option("--sync", "also change the records that have a row's meter and customer-reference")
    .option("--displace", "go on even if many of other companies' customers would be displaced")
    .option("--shared-email <address>", "let many customers have this address; repeat it for each", repeated)
    .option("--map <field=header>", "the column that holds a field; repeat it for each", repeated)
    .addOption(new Option("--dates <order>", "how to read 1/12/2021").choices(dateOrders))
    .option("--no-email", "go on without email addresses")
    .option("--import-id <id>", "your own name for it, in place of one made from the file")
    .addOption(
      new Option("--undo <id>", "void the records that an import created").conflicts([
        "dryRun",
        "sync",
        "displace",
        "sharedEmail",
        "map",
        "dates",
        "email",
        "importId",
      ]),
    )
    .addHelpText("after", "\nNeeds CONSENT_ID_URL, CONSENT_ID_DUID and CONSENT_ID_SECRET, except for a dry run.")
    .action(async (path: string | undefined, options: Options) => exitWith(await importOrUndo(path, options))),
);
