import { PDF_DAYS } from "../../letters/limits.ts";
import { countWaiting, runsSince } from "../../letters/store.ts";
import { addSeconds, type Context, DAY } from "../../platform/index.ts";

export async function letters(ctx: Context) {
  const runs = await runsSince(ctx, addSeconds(ctx.clock.now(), -PDF_DAYS * DAY));
  return {
    subjects: [],
    waiting: await countWaiting(ctx),
    perDay: ctx.settings.lettersPerDay,
    runs: runs.map((run) => ({ ...run, until: addSeconds(run.printedAt, PDF_DAYS * DAY) })),
  };
}
