import type { Job } from "./jobs.ts";

type Lanes<T> = Map<string, T[]>;

/** Bulk jobs get one start in this many while others wait, or one company's flood would stop every campaign. */
export const BULK_EVERY = 10;

/** The order in which claimed jobs start: lanes in turn, and bulk jobs behind the rest. */
export class Turns<T extends Pick<Job, "lane" | "bulk">> {
  readonly #awaited: Lanes<T> = new Map();
  readonly #bulk: Lanes<T> = new Map();
  #sinceBulk = 0;

  add(job: T): void {
    const lanes = job.bulk ? this.#bulk : this.#awaited;
    const waiting = lanes.get(job.lane) ?? [];
    waiting.push(job);
    lanes.set(job.lane, waiting);
  }

  next(mayBeBulk = true): T | undefined {
    if (!mayBeBulk) return takeFirst(this.#awaited);
    this.#sinceBulk += 1;
    // A company's own bulk never passes its awaited jobs.
    const isBulksTurn = this.#sinceBulk >= BULK_EVERY || this.#awaited.size === 0;
    const bulk = isBulksTurn ? takeFirst(this.#bulk, this.#awaited) : undefined;
    if (bulk || this.#bulk.size === 0) this.#sinceBulk = 0;
    return bulk ?? takeFirst(this.#awaited);
  }
}

/** A map keeps its keys in the order they were set, so setting a lane again sends it to the back. */
function takeFirst<T>(lanes: Lanes<T>, except?: Lanes<T>): T | undefined {
  for (const [lane, waiting] of lanes) {
    if (except?.has(lane)) continue;
    lanes.delete(lane);
    if (waiting.length > 1) lanes.set(lane, waiting);
    return waiting.shift();
  }
  return undefined;
}
