import { open } from "node:fs/promises";
import { parseArgs } from "node:util";
import { type BatchResults, ConsentId } from "../../client/index.ts";
import { LARGEST_BODY } from "../../src/api/body.ts";
import { MOST_IN_A_BATCH } from "../../src/api/schemas/identity-records.ts";
import { messageOf, SetupError } from "../../src/platform/errors.ts";
import type { Header } from "./header.ts";
import { linesOf } from "./lines.ts";
import { type Entry, entryOf } from "./record.ts";
import { Report, type ReportLine } from "./report.ts";
import { findHeader, type Row, rowsOf } from "./rows.ts";

/** A dry run without credentials checks the file alone. */
function connect(dryRun: boolean): ConsentId | undefined {
  const names = ["CONSENT_ID_URL", "CONSENT_ID_DUID", "CONSENT_ID_SECRET"];
  const [url, duid, secret] = names.map((name) => process.env[name]?.trim());
  if (url && !/^https?:$/.test(URL.parse(url)?.protocol ?? ""))
    throw new SetupError("CONSENT_ID_URL is not valid. Give a URL such as https://id.central.consent.");
  if (url && duid && secret) return new ConsentId({ url, duid, secret });
  if (dryRun) return undefined;
  throw new SetupError(
    `Set ${names.filter((name) => !process.env[name]?.trim()).join(", ")}. The service's operator gives you all three.`,
  );
}

/** Refused rows travel with their neighbours, so that the report keeps the file's order. */
async function* batchesOf(rows: AsyncIterable<Row>, header: Header): AsyncGenerator<Entry[]> {
  let [batch, bytes]: [Entry[], number] = [[], 0];
  for await (const row of rows) {
    const entry = entryOf(row, header);
    const size = Buffer.byteLength(JSON.stringify(entry.record ?? null)) + 1;
    if (batch.length === MOST_IN_A_BATCH || bytes + size > LARGEST_BODY - 100) {
      yield batch;
      [batch, bytes] = [[], 0];
    }
    batch.push(entry);
    bytes += size;
  }
  if (batch.length > 0) yield batch;
}

async function send(client: ConsentId | undefined, batch: Entry[], dryRun: boolean): Promise<ReportLine[]> {
  const records = batch.flatMap(({ record }) => (record ? [record] : []));
  const results: BatchResults["results"] =
    client && records.length > 0
      ? (await client.importIdentityRecords(records, { dryRun })).results
      : records.map(() => ({ result: "created", ir: null }));
  return batch.map(({ line, mpxn, fault }) => {
    const answer = fault ? undefined : results.shift();
    if (!answer)
      return {
        line,
        mpxn,
        ir: "",
        result: "refused",
        message: fault ?? "The service gave no result. Run the import again.",
      };
    const note = dryRun && answer.result === "created" ? "Dry run: nothing was stored." : "";
    return {
      line,
      mpxn,
      ir: answer.ir ?? "",
      result: answer.result,
      message: answer.errors?.map(({ message }) => message).join(" ") ?? note,
    };
  });
}

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({
    args,
    options: { "dry-run": { type: "boolean" } },
    allowPositionals: true,
  });
  const [path] = positionals;
  if (!path || positionals.length > 1) throw new SetupError("Give one file: consent-id import customers.csv");
  const dryRun = values["dry-run"] === true;
  const client = connect(dryRun);
  const file = await open(path).catch((error: unknown) => {
    throw new SetupError(`Cannot open ${path} (${messageOf(error)}). Check its name.`);
  });
  const facts = await file.stat();
  if (facts.isDirectory()) throw new SetupError(`${path} is a folder. Give a CSV file.`);
  const stream = file.createReadStream();
  const lines = linesOf(stream);
  const header = await findHeader(lines);
  if (header.ignored.length > 0) console.error(`Ignoring the columns ${JSON.stringify(header.ignored)}.`);
  if (!header.fields.has("email"))
    console.error("No column is headed email, so these customers cannot be sent links or codes.");

  const report = new Report(dryRun);
  try {
    // One batch is at the service while the next is being read. No more, so that the first of two equal rows is the one created.
    let sending = Promise.resolve();
    for await (const batch of batchesOf(rowsOf(lines, header), header)) {
      await sending;
      sending = send(client, batch, dryRun).then((done) =>
        report.add(done, facts.size ? stream.bytesRead / facts.size : undefined),
      );
      sending.catch(() => {});
    }
    await sending;
  } catch (error) {
    const cause = error instanceof Error && error.cause ? ` (${messageOf(error.cause)}). Check CONSENT_ID_URL.` : "";
    throw new SetupError(
      `The import stopped: ${messageOf(error)}${cause}\n${report.summary()}. Run it again to carry on; nothing will be duplicated.`,
    );
  }
  console.error(`Done: ${report.summary()}.`);
  return report.counts.refused > 0 ? 1 : 0;
}
