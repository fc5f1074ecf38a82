import { setTimeout as sleep } from "node:timers/promises";
import { sendExpiryNotices } from "../access/expiry-notices.ts";
import { applyTodaysDates } from "../lifecycle/tenancy.ts";
import { londonDate } from "../platform/clock.ts";
import type { Context } from "../platform/context.ts";
import { noteWritingKey } from "./keys.ts";
import { sweep } from "./retention.ts";

/** Every instance runs every chore, and they are safe to run at once, so there is no leader to elect or lose. */
export function startHousekeeping(ctx: Context): () => Promise<void> {
  let settledDate = "";
  const settleToday = async (): Promise<void> => {
    const today = londonDate(ctx.clock.now());
    if (today !== settledDate) await applyTodaysDates(ctx);
    settledDate = today;
  };
  const chores = [
    { seconds: 10, run: sendExpiryNotices },
    { seconds: 10, run: settleToday },
    { seconds: 30, run: noteWritingKey },
    { seconds: 300, run: sweep },
  ];
  const stopping = new AbortController();
  const loops = chores.map(async ({ seconds, run }) => {
    while (!stopping.signal.aborted) {
      await run(ctx).catch((error: unknown) =>
        ctx.log.warn({ error, chore: run.name }, "a chore failed, and will run again"),
      );
      await sleep(seconds * 1000, undefined, { signal: stopping.signal }).catch(() => {});
    }
  });
  return async () => {
    stopping.abort();
    // A long sweep need not hold up a shutdown: each of its batches stands alone.
    await Promise.race([Promise.all(loops), sleep(3000, undefined, { ref: false })]);
  };
}
