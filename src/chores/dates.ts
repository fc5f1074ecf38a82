import { changeHome } from "../operations/home.ts";
import { addSeconds, type Context, DAY, HOUR } from "../platform/index.ts";
import { metersDueToday } from "../reidentification/store.ts";

/** The longest that a link can last. */
const OPEN_SECONDS = 7 * DAY;

/** Ends the requests that were open over midnight and lost their occupant to a date that has now come. */
export async function applyTodaysDates(ctx: Context): Promise<void> {
  const now = ctx.clock.now();
  const failures: unknown[] = [];
  // An hour's requests at a time, or a large campaign would outlast the limit on a statement.
  for (let to = now; to > addSeconds(now, -OPEN_SECONDS); to = addSeconds(to, -HOUR)) {
    for (const mpxn of await metersDueToday(ctx, addSeconds(to, -HOUR), to))
      await changeHome(ctx, [mpxn], async () => {}).catch((error: unknown) => failures.push(error));
  }
  // Only now, so that one meter holds up no other.
  if (failures.length > 0) throw failures[0];
}
