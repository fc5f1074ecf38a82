// A dry run of the whole file before anything is stored, to see whom it would displace.
import { messageOf, SetupError } from "../../src/platform/errors.ts";
import { scratchFile } from "./file.ts";
import { Progress } from "./progress.ts";
import type { Entry } from "./record.ts";
import type { Answered } from "./report.ts";
import { type Destination, sendAll } from "./sending.ts";

export function displacesTooMany(displaced: number, meters: number): boolean {
  return displaced > 20 && displaced * 20 > meters;
}

/** Gives the batches back with their answers, so that what needs no change is not sent again. They wait on disk. */
export async function rehearse(
  batches: AsyncIterable<Entry[]>,
  destination: Destination,
  rows: number,
): Promise<AsyncIterable<Answered[]>> {
  const [scratch, progress] = [await scratchFile(), new Progress("Checking ", rows)];
  const [sizes, displaced]: [number[], Set<string>] = [[], new Set()];
  let [meters, revived] = [0, 0];
  try {
    await sendAll(batches, { ...destination, dryRun: true }, async (batch) => {
      meters += batch.filter(({ record }) => record).length;
      // An answer that was withheld counts too, or trying a file often enough would let it through.
      for (const { mpxn, answer } of batch) if (answer && answer.displaces !== false) displaced.add(mpxn);
      revived += batch.filter(isRevived).length;
      const bytes = Buffer.from(JSON.stringify(batch));
      await scratch.appendFile(bytes);
      sizes.push(bytes.length);
      progress.advance(batch);
    });
    if (displacesTooMany(revived, meters))
      throw new Error(
        `It would remove the move-out date of ${revived} of ${meters} customers, so that column may have been left empty. If they have come back, give --displace.`,
      );
    if (displacesTooMany(displaced.size, meters))
      throw new Error(
        `It may displace other companies' customers at ${displaced.size} of ${meters} meters. The date column may hold something other than the day of moving in. --dry-run marks each one. If the dates are right, give --displace.`,
      );
  } catch (error) {
    progress.clear();
    await scratch.close();
    throw new SetupError(`The import stopped, and nothing was stored. ${messageOf(error)}`);
  }

  async function* answered(): AsyncGenerator<Answered[]> {
    let position = 0;
    try {
      for (const size of sizes) {
        const { buffer } = await scratch.read(Buffer.alloc(size), 0, size, position);
        position += size;
        yield JSON.parse(buffer.toString());
      }
    } finally {
      await scratch.close();
    }
  }
  return answered();
}

function isRevived({ record, answer }: Answered): boolean {
  const isCleared = record?.["pii-principal"]["move-out-date"] === null;
  return isCleared && answer?.result === "updated" && "changed" in answer && answer.changed.includes("move-out-date");
}
