// A void or an erasure is a row, and a run of short transactions that each note their progress in it. Any number may
// work on one at once, so a repeat never waits for a request that has crashed. The lease only keeps the chore away.

import { addSeconds, type Context } from "../platform/index.ts";

const LEASE_SECONDS = 10;

export function leaseFrom(ctx: Context): Date {
  return addSeconds(ctx.clock.now(), LEASE_SECONDS);
}

/** Stores a job, and gives its id. Under an Idempotency-Key, a repeat gets the first one's id instead. */
export type Begin = (store: (ctx: Context) => Promise<string>) => Promise<string>;

/** Takes a job's steps. False if `seconds` ran out first. */
export async function work(steps: AsyncIterable<void>, seconds = Number.POSITIVE_INFINITY): Promise<boolean> {
  const deadline = performance.now() + seconds * 1000;
  for await (const _ of steps) if (performance.now() > deadline) return false;
  return true;
}

/** Whoever takes a step, the audit trail puts it down to the request that asked for it, and so gives its reason. */
export function onBehalfOf(ctx: Context, { transactionId }: { transactionId: string | null }): Context {
  return { ...ctx, transactionId: transactionId ?? undefined };
}
