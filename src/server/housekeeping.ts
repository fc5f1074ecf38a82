import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { sendExpiryNotices } from "../access/expiry-notices.ts";
import { dropEndedHeldMail } from "../campaigns/holds.ts";
import { applyTodaysDates } from "../chores/dates.ts";
import { resumeJobs } from "../chores/jobs.ts";
import { tellOfPauses } from "../chores/pauses.ts";
import { sweepPeople } from "../chores/people.ts";
import { reviewDataUsers, reviewMeters } from "../chores/reviews.ts";
import { makeDueAddressChanges } from "../operations/address.ts";
import { type Context, londonDate, perService } from "../platform/index.ts";
import { recordTimeouts } from "../reidentification/timeouts.ts";
import { rollUpCounts } from "../staff/counts.ts";
import { noteWritingKey } from "./keys.ts";
import { sweep } from "./retention.ts";

type Chore = { seconds: number; run(ctx: Context): Promise<unknown> };

const settledDateOf = perService(() => ({ date: "" }));

async function settleToday(ctx: Context): Promise<void> {
  const today = londonDate(ctx.clock.now());
  if (today !== settledDateOf(ctx).date) await applyTodaysDates(ctx);
  settledDateOf(ctx).date = today;
}

/** Every instance runs every chore, and they are safe to run at once, so there is no leader to elect or lose. */
const chores: Chore[] = [
  { seconds: 10, run: sendExpiryNotices },
  { seconds: 10, run: settleToday },
  { seconds: 10, run: recordTimeouts },

  { seconds: 30, run: reviewDataUsers },
  { seconds: 5, run: reviewMeters },
  { seconds: 3, run: resumeJobs },
  { seconds: 10, run: tellOfPauses },
  { seconds: 15, run: rollUpCounts },
  { seconds: 30, run: noteWritingKey },
  { seconds: 300, run: sweep },
  { seconds: 10, run: makeDueAddressChanges },
  { seconds: 30, run: dropEndedHeldMail },
  { seconds: 60, run: sweepPeople },
];

/** Each chore once, for when the clock has been moved. */
export async function runChores(ctx: Context): Promise<void> {
  for (const { run } of chores) await run(ctx);
}

/** Gives the function that stops it. */
export function startHousekeeping(ctx: Context): () => Promise<void> {
  const stopping = new AbortController();
  setMaxListeners(chores.length, stopping.signal);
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
