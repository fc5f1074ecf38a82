import { setTimeout as sleep } from "node:timers/promises";
import { perService, type SqlContext, sql } from "../platform/index.ts";
import { isOpenSql } from "./states-sql.ts";

/** An ending on another instance must be noticed, and its status read, within a second. */
const POLL_MS = 500;

type Waiters = { byTokenRef: Map<string, Set<() => void>>; polling: boolean };

const waitersOf = perService((): Waiters => ({ byTokenRef: new Map(), polling: false }));

export function wakeWaiters(ctx: SqlContext, tokenRef: string): void {
  for (const wake of waitersOf(ctx).byTokenRef.get(tokenRef) ?? []) wake();
}

/** One statement looks on behalf of everyone who is waiting here, and none runs while nobody is. */
async function poll(ctx: SqlContext, waiters: Waiters): Promise<void> {
  waiters.polling = true;
  for (await sleep(POLL_MS); waiters.byTokenRef.size > 0; await sleep(POLL_MS)) {
    try {
      const ended = await ctx.db.rows<{ key: string }>(sql`
        SELECT r.token_ref AS key FROM reidentifications r
        WHERE r.token_ref = ANY (string_to_array(${[...waiters.byTokenRef.keys()].join()}, ','))
          AND NOT ${isOpenSql(ctx.clock.now())}`);
      for (const { key } of ended) wakeWaiters(ctx, key);
    } catch (error) {
      ctx.log.warn({ error }, "waiting statuses could not be checked, and will be again");
    }
  }
  waiters.polling = false;
}

/** Resolves when the request ends, the seconds pass or the signal aborts. It holds no connection meanwhile. */
export function waitForEnding(ctx: SqlContext, tokenRef: string, seconds: number, signal: AbortSignal): Promise<void> {
  if (signal.aborted) return Promise.resolve();
  const waiters = waitersOf(ctx);
  return new Promise((resolve) => {
    const others = waiters.byTokenRef.get(tokenRef) ?? new Set();
    const wake = (): void => {
      clearTimeout(timer);
      signal.removeEventListener("abort", wake);
      others.delete(wake);
      if (others.size === 0) waiters.byTokenRef.delete(tokenRef);
      resolve();
    };
    const timer = setTimeout(wake, seconds * 1000);
    signal.addEventListener("abort", wake);
    waiters.byTokenRef.set(tokenRef, others.add(wake));
    if (!waiters.polling) void poll(ctx, waiters);
  });
}
