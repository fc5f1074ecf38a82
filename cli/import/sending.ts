import type { BatchResults, ConsentId } from "../../client/index.ts";
import { LARGEST_BODY } from "../../src/api/body.ts";
import { MOST_IN_A_BATCH } from "../../src/api/schemas/identity-records.ts";
import type { Entry } from "./record.ts";
import type { Report, ReportLine } from "./report.ts";

/** With no client, every record that can be read counts as created. */
export type Destination = { client?: ConsentId; importId: string; dryRun: boolean };

/** Room for the body's other keys. */
const ENVELOPE_BYTES = 1000;

/** Refused entries travel with their neighbours, so that the report keeps the file's order. No row is split. */
async function* batchesOf(rows: AsyncIterable<Entry[]>): AsyncGenerator<Entry[]> {
  let [batch, bytes]: [Entry[], number] = [[], 0];
  for await (const entries of rows) {
    const size = Buffer.byteLength(JSON.stringify(entries.map(({ record }) => record)));
    if (batch.length + entries.length > MOST_IN_A_BATCH || bytes + size > LARGEST_BODY - ENVELOPE_BYTES) {
      yield batch;
      [batch, bytes] = [[], 0];
    }
    batch.push(...entries);
    bytes += size;
  }
  if (batch.length > 0) yield batch;
}

function lineOf(entry: Entry, answer: BatchResults["results"][0] | undefined, dryRun: boolean): ReportLine {
  const { line, mpxn, reference, note, fault = "The service gave no result. Run the import again." } = entry;
  if (!answer) return { line, mpxn, reference, ir: "", result: "refused", message: fault };
  const { result, ir, errors = [] } = answer;
  const displaces = result === "created" && answer.displaces;
  const notes = [
    ...errors.map(({ message }) => message),
    note,
    displaces && `${dryRun ? "Would displace" : "Displaces"} another company's customer. Check the date.`,
    dryRun && result === "created" && "Dry run: nothing was stored.",
  ];
  return { line, mpxn, reference, ir: ir ?? "", result, displaces, message: notes.filter(Boolean).join(" ") };
}

async function send({ client, importId, dryRun }: Destination, batch: Entry[]): Promise<ReportLine[]> {
  const records = batch.flatMap(({ record }) => (record ? [record] : []));
  const results: BatchResults["results"] =
    client && records.length > 0
      ? (await client.importIdentityRecords(records, { dryRun, importId })).results
      : records.map(() => ({ result: "created", ir: null, displaces: false }));
  return batch.map((entry) => lineOf(entry, entry.record && results.shift(), dryRun));
}

export async function sendAll(rows: AsyncIterable<Entry[]>, destination: Destination, report: Report): Promise<void> {
  // One batch is at the service while the next is being read. No more, so that the first of two equal rows is the one created.
  let sending = Promise.resolve();
  for await (const batch of batchesOf(rows)) {
    await sending;
    sending = send(destination, batch).then((lines) => report.add(lines));
    sending.catch(() => {});
  }
  await sending;
}
