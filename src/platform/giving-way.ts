// An instance has one thread, so bulk work that ran flat out would be in the way of each step of a customer's request.
import { setTimeout as sleep } from "node:timers/promises";
import { perService, type SqlContext } from "./context.ts";

/** About as long as a request takes. */
const QUIET_MS = 15;
/** So that steady traffic slows bulk work, and does not stop it. */
const LONGEST_WAIT_MS = 60;

const latestOf = perService(() => ({ arrivedAt: 0 }));

export function noteArrival(ctx: SqlContext): void {
  latestOf(ctx).arrivedAt = performance.now();
}

/** For between the slices of bulk work. It waits while other requests are arriving. */
export async function giveWay(ctx: SqlContext): Promise<void> {
  const [latest, deadline] = [latestOf(ctx), performance.now() + LONGEST_WAIT_MS];
  const left = (): number => Math.min(latest.arrivedAt + QUIET_MS, deadline) - performance.now();
  while (left() > 0) await sleep(left());
}
