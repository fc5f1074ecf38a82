import { ConsentIdError } from "./error.ts";
import { pause } from "./transport.ts";
import type { Status } from "./types/index.ts";

export type WaitOptions = {
  signal?: AbortSignal;
  /** The least time between two requests. The default is 2. */
  intervalSeconds?: number;
  /** How long the service may be away before its error is thrown. The default is 120. */
  outageSeconds?: number;
};

/** The longest that the service holds a pending status. */
export const LONGEST_HOLD_SECONDS = 25;

function mayPass(error: unknown): boolean {
  return !(error instanceof ConsentIdError) || error.status >= 500 || error.status === 429;
}

export async function untilFinal(
  getStatus: () => Promise<Status>,
  { signal, intervalSeconds = 2, outageSeconds = 120 }: WaitOptions,
): Promise<Status> {
  for (let awaySince: number | undefined; ; ) {
    const askedAt = Date.now();
    // Outside the `try`, so that a mistake in the call itself is thrown at once.
    const asking = getStatus();
    let seconds = intervalSeconds;
    try {
      const status = await asking;
      if (status.status !== "pending") return status;
      awaySince = undefined;
      seconds -= (Date.now() - askedAt) / 1000;
    } catch (error) {
      awaySince ??= Date.now();
      if (signal?.aborted || !mayPass(error) || Date.now() - awaySince >= outageSeconds * 1000) throw error;
    }
    await pause(Math.max(seconds, 0), signal);
  }
}
