import { randomBytes } from "node:crypto";
import { Option } from "commander";
import { messageOf, SetupError } from "../../src/platform/errors.ts";
import { defineCommand, repeated } from "../command.ts";
import { clientFromEnvironment, clientIfConfigured } from "../environment.ts";
import { counted } from "../words.ts";
import { type Mapping, parseMapping } from "./columns.ts";
import { type DateOrder, dateOrders } from "./dates.ts";
import { type InputFile, openFile } from "./file.ts";
import { findHeader, type Header, ignoredColumns } from "./header.ts";
import { linesOf } from "./lines.ts";
import { type Entry, entriesOf } from "./record.ts";
import { Report } from "./report.ts";
import { type Row, rowsOf } from "./rows.ts";
import { type Destination, sendAll } from "./sending.ts";
import { type Choices, survey } from "./survey.ts";

type Options = {
  dryRun?: boolean;
  map?: string[];
  dates?: DateOrder;
  email: boolean;
  importId?: string;
  undo?: string;
};

function importIdOf(given: string | undefined): string {
  if (given === undefined) return `import-${new Date().toISOString().slice(0, 10)}-${randomBytes(4).toString("hex")}`;
  if (/^\w[\w.-]{0,99}$/.test(given)) return given;
  throw new SetupError("--import-id takes up to 100 letters, digits, dots, hyphens and underscores.");
}

async function readTable(
  chunks: AsyncIterable<Buffer>,
  mapping: Mapping,
): Promise<{ header: Header; rows: AsyncIterable<Row> }> {
  const lines = linesOf(chunks);
  const header = await findHeader(lines, mapping);
  return { header, rows: rowsOf(lines, header) };
}

function describeColumns(header: Header): void {
  const ignored = ignoredColumns(header).flatMap((index) => header.cells[index] || []);
  if (ignored.length > 0) console.error(`Ignoring the columns ${JSON.stringify(ignored)}.`);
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
  choices: Choices,
  destination: Destination,
): Promise<number> {
  const { client, importId, dryRun } = destination;
  const { header, rows } = await readTable(read(), mapping);
  const count = await survey(rows, header, choices);
  describeColumns(header);
  if (!dryRun) console.error(`import-id: ${importId}`);

  async function* entries(): AsyncGenerator<Entry[]> {
    for await (const row of (await readTable(read(), mapping)).rows) yield entriesOf(row, header, choices.dates);
  }
  const report = new Report(count, dryRun);
  await sendAll(entries(), destination, report).catch((error: unknown) => {
    const cure = dryRun ? "" : ` Run it again with --import-id ${importId} to carry on; nothing will be duplicated.`;
    throw new SetupError(`The import stopped: ${messageOf(error)}\n${report.summary()}.${cure}`);
  });
  if (!client)
    console.error("Only the file was checked. With credentials, a dry run also says whom it would displace.");
  else if (dryRun || report.counts.displacing > 0) console.error(report.displacement());
  if (!dryRun && report.counts.created > 0) console.error(`To take it back: consent-id import --undo ${importId}`);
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
  const { dryRun = false, map = [], dates, email } = options;
  // A dry run without credentials checks the file alone.
  const client = dryRun ? clientIfConfigured() : clientFromEnvironment();
  const destination = { client, importId: importIdOf(options.importId), dryRun };
  const mapping = parseMapping(map);
  const file = await openFile(path);
  return importFile(file, mapping, { dates, noEmail: !email }, destination).finally(file.close);
}

export const run = defineCommand("consent-id import", (command, exitWith) =>
  command
    .description("Create identity records from a CSV file, and print a report. Exits 1 if any row is refused.")
    .argument("[file]", "with columns for mpxn, move-in-date and email (docs/importing.md)")
    .option("--dry-run", "check the file, and store nothing")
    .option("--map <field=header>", "the column that holds a field; repeat it for each", repeated)
    .addOption(new Option("--dates <order>", "how to read 1/12/2021").choices(dateOrders))
    .option("--no-email", "go on without email addresses")
    .option("--import-id <id>", "carry on a stopped import under its own id")
    .addOption(
      new Option("--undo <id>", "void the records that an import created").conflicts([
        "dryRun",
        "map",
        "dates",
        "email",
        "importId",
      ]),
    )
    .addHelpText("after", "\nNeeds CONSENT_ID_URL, CONSENT_ID_DUID and CONSENT_ID_SECRET, except for a dry run.")
    .action(async (path: string | undefined, options: Options) => exitWith(await importOrUndo(path, options))),
);
