import { once } from "node:events";
import type { ConsentId } from "../../client/index.ts";
import { LARGEST_BODY_OF_ROWS } from "../../src/api/body.ts";
import { MOST_ROWS } from "../../src/api/route.ts";
import { messageOf, SetupError } from "../../src/platform/errors.ts";
import { defineCommand, repeated } from "../command.ts";
import { clientFromEnvironment } from "../environment.ts";
import { parseMapping } from "../import/columns.ts";
import { openFile } from "../import/file.ts";
import { cellOf } from "../import/report.ts";
import { type Entry, readMeterFile } from "./reading.ts";

/** Refused entries travel with their neighbours, so that the report keeps the file's order. */
async function* batchesOf(entries: AsyncIterable<Entry>): AsyncGenerator<Entry[]> {
  let [batch, bytes]: [Entry[], number] = [[], 0];
  for await (const entry of entries) {
    batch.push(entry);
    bytes += Buffer.byteLength(JSON.stringify(entry));
    // No row that passes its check comes near the other half.
    if (batch.length < MOST_ROWS && bytes < LARGEST_BODY_OF_ROWS / 2) continue;
    yield batch;
    [batch, bytes] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}

async function sendAll(client: ConsentId, entries: AsyncIterable<Entry>): Promise<number> {
  const counts = { created: 0, updated: 0, unchanged: 0, refused: 0 };
  const summary = (): string =>
    Object.entries(counts)
      .map(([result, count]) => `${count} ${result}`)
      .join(", ");
  process.stdout.write("line,mpxn,result,message\n");
  async function send(batch: Entry[]): Promise<void> {
    const { results } = await client
      .putMeterPoints(batch.flatMap(({ point }) => point ?? []))
      .catch((error: unknown) => {
        throw new SetupError(`The import stopped: ${messageOf(error)}\n${summary()}. It is safe to run it again.`);
      });
    const lines = batch.map(({ line, mpxn, point, message }) => {
      const { result = "refused", errors } = (point && results.shift()) ?? {};
      counts[result] += 1;
      const said = errors?.map((error) => error.message).join(" ") ?? message ?? "";
      return `${line},${cellOf(mpxn.slice(0, 60))},${result},${cellOf(said)}\n`;
    });
    if (!process.stdout.write(lines.join(""))) await once(process.stdout, "drain");
    if (process.stderr.isTTY) process.stderr.write(`${summary()}\r`);
  }
  // One batch is at the service while the next is being read. No more, so that of two rows for a meter the later stands.
  let sending = Promise.resolve();
  try {
    for await (const batch of batchesOf(entries)) {
      await sending;
      sending = send(batch);
      sending.catch(() => {});
    }
  } finally {
    await sending;
  }
  console.error(`Done: ${summary()}.`);
  return counts.refused > 0 ? 1 : 0;
}

async function importFile(path: string, map: string[] = []): Promise<number> {
  const [client, mapping] = [clientFromEnvironment(), parseMapping(map)];
  const file = await openFile(path);
  try {
    const { absent, ignored, entries } = await readMeterFile(file.read, mapping);
    if (ignored.length > 0) console.error(`Ignoring the columns ${JSON.stringify(ignored)}.`);
    for (const name of absent) console.error(`No column is headed ${name}, so these meters will have none.`);
    return await sendAll(client, entries);
  } finally {
    await file.close();
  }
}

export const run = defineCommand("consent-id meters", (command, exitWith) =>
  command
    .description("Fill the directory of meters.")
    .addHelpText("afterAll", "\nNeeds CONSENT_ID_URL, and the CONSENT_ID_DUID and CONSENT_ID_SECRET of the role dcc.")
    .command("import")
    .description("Add or replace meters from a CSV file, and print a report. Exits 1 if any row is refused.")
    .argument("<file>", "with columns for mpxn, addressLine1, townCity and postcode, and perhaps uprn and supplier")
    .option(
      "--map <field=header>",
      "the column that holds the meter or a part of its address; repeat it for each",
      repeated,
    )
    .action(async (path: string, { map }: { map?: string[] }) => exitWith(await importFile(path, map))),
);
