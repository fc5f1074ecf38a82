// An instance has one thread, so bulk work that ran flat out would be in the way of each step of a customer's request.
import { setTimeout as sleep } from "node:timers/promises";
import { perService, type SqlContext } from "./context.ts";

/** Longer than a request takes, so that it also covers the next that follows from it. */
const QUIET_MS = 25;
/** So that steady traffic slows bulk work, and does not stop it. */
const LONGEST_WAIT_MS = 60;

const latestOf = perService(() => ({ arrivedAt: 0 }));

export function noteArrival(ctx: SqlContext): void {
  latestOf(ctx).arrivedAt = performance.now();
}

/** Gives bulk work something to await between its slices, which waits while requests later than its own are arriving. */
export function givingWay(ctx: SqlContext): () => Promise<void> {
  const [latest, began] = [latestOf(ctx), performance.now()];
  return async () => {
    const deadline = performance.now() + LONGEST_WAIT_MS;
    const left = (): number => Math.min(latest.arrivedAt + QUIET_MS, deadline) - performance.now();
    while (latest.arrivedAt > began && left() > 0) await sleep(left());
  };
}
