import { setTimeout as sleep } from "node:timers/promises";
import { isLockTimeout } from "./database-errors.ts";

/** How long PostgreSQL lets a statement wait for a lock. The rest of the wait is made here, without a connection. */
export const LOCK_TIMEOUT_MS = 100;
const PATIENCE_MS = 3000;
/** Patience is renewed while other waiters are getting through, which tells a crowd from a stall. */
const LONGEST_WAIT_MS = 7000;
const MOST_RETRYING = 2;

export type Retry = <T>(attempt: () => Promise<T>) => Promise<T>;

/**
 * Runs work again when it has timed out on a lock, and so was rolled back. Few may try again at once, so however many
 * callers want a lock that a frozen instance holds, the pool stays free for everyone else.
 */
export function retryOnLockTimeout(): Retry {
  let retrying = 0;
  let progressAt = 0;
  return async (attempt) => {
    const began = performance.now();
    let timeout: unknown;
    try {
      return await attempt();
    } catch (error) {
      if (!isLockTimeout(error)) throw error;
      timeout = error;
    }
    const deadline = (): number => Math.min(Math.max(began, progressAt) + PATIENCE_MS, began + LONGEST_WAIT_MS);
    while (performance.now() < deadline()) {
      await sleep(5 + Math.random() * 45);
      if (retrying >= MOST_RETRYING) continue;
      retrying += 1;
      try {
        const result = await attempt();
        progressAt = performance.now();
        return result;
      } catch (error) {
        if (isLockTimeout(error)) continue;
        progressAt = performance.now();
        throw error;
      } finally {
        retrying -= 1;
      }
    }
    throw timeout;
  };
}
