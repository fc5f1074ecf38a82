import type { ConsentId, SyncedIdentityRecord } from "../../client/index.ts";
import { LARGEST_BODY, LARGEST_BODY_OF_ROWS } from "../../src/api/body.ts";
import { MOST_ROWS } from "../../src/api/route.ts";
import { MOST_IN_A_BATCH } from "../../src/api/schemas/identity-records.ts";
import type { Entry } from "./record.ts";
import { type Answer, type Answered, type Mode, wouldWrite } from "./report.ts";

/** With no client, every record that can be read counts as created. */
export type Destination = Mode & { client?: ConsentId; importId: string };

/** Room for the body's other keys. */
const ENVELOPE_BYTES = 1000;

/** Refused entries travel with their neighbours, so that the report keeps the file's order. No row is split. */
export async function* batchesOf(rows: AsyncIterable<Entry[]>, sync: boolean): AsyncGenerator<Entry[]> {
  const [most, largest] = sync ? [MOST_ROWS, LARGEST_BODY_OF_ROWS] : [MOST_IN_A_BATCH, LARGEST_BODY];
  let [batch, bytes]: [Entry[], number] = [[], 0];
  for await (const entries of rows) {
    const size = Buffer.byteLength(JSON.stringify(entries.map(({ record }) => record)));
    if (batch.length + entries.length > most || bytes + size > largest - ENVELOPE_BYTES) {
      yield batch;
      [batch, bytes] = [[], 0];
    }
    batch.push(...entries);
    bytes += size;
  }
  if (batch.length > 0) yield batch;
}

/** A rehearsal's answer stands if it found a stored record, and nothing to do to it. */
function isOpen(entry: Answered): boolean {
  return entry.record !== undefined && (!entry.answer?.ir || wouldWrite(entry));
}

async function answersTo(entries: Entry[], { client, sync, ...options }: Destination): Promise<Answer[]> {
  const records = entries.flatMap(({ record }) => record ?? []);
  if (!client || records.length === 0) return records.map(() => ({ result: "created", ir: null, displaces: false }));
  const reply = sync
    ? await client.syncIdentityRecords(records as SyncedIdentityRecord[], options)
    : await client.importIdentityRecords(records, options);
  return reply.results;
}

async function send(batch: Answered[], destination: Destination): Promise<Answered[]> {
  const answers = await answersTo(batch.filter(isOpen), destination);
  return batch.map((entry) => (isOpen(entry) ? { ...entry, answer: answers.shift() } : entry));
}

export async function sendAll(
  batches: AsyncIterable<Answered[]>,
  destination: Destination,
  take: (batch: Answered[]) => Promise<void>,
): Promise<void> {
  // One batch is at the service while the next is being read. No more, so that the first of two equal rows is the one created.
  let sending = Promise.resolve();
  for await (const batch of batches) {
    await sending;
    sending = send(batch, destination).then(take);
    sending.catch(() => {});
  }
  await sending;
}
