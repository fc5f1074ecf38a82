import { homesOf } from "../directory/homes.ts";
import {
  type Actor,
  audit,
  type Context,
  DAY,
  draw,
  inSlices,
  inTransaction,
  londonDate,
  newId,
} from "../platform/index.ts";
import { newLetterCode } from "./codes.ts";
import { homeToPostTo } from "./home-now.ts";
import { MOST_IN_A_RUN } from "./limits.ts";
import { type Letter, lockDue, markPrinted } from "./store.ts";

/** Each look-up opens whole postcodes, so a run makes several small ones and lets other callers in between. */
const HOMES_AT_ONCE = 25;

/** Gives each a code, and the address that the directory has today. */
async function madeReady(ctx: Context, letters: Letter[]): Promise<Letter[]> {
  const ready: Letter[] = [];
  for (const some of inSlices(letters, HOMES_AT_ONCE)) {
    const mpxns = some.flatMap(({ home }) => home.mpxns);
    const homes = await homesOf(ctx, mpxns);
    for (const letter of some) {
      const home = await homeToPostTo(ctx, letter, homes);
      ready.push({ ...letter, home, code: newLetterCode() });
    }
  }
  return ready;
}

export type Taken = { printRunId: string | null; letters: number };

/** Takes the letters that have waited longest. From here on they count as printed. */
export function takePrintRun(outer: Context, actor: Actor = "operator"): Promise<Taken> {
  return inTransaction(outer, async (ctx) => {
    const today = `letters ${londonDate(ctx.clock.now())}`;
    // Drawing nothing locks the day's count, so runs take turns.
    const left = ctx.settings.lettersPerDay - (await draw(ctx, today, 0, 2 * DAY)).used;
    const due = await lockDue(ctx, Math.max(0, Math.min(left, MOST_IN_A_RUN)));
    if (due.length === 0) return { printRunId: null, letters: 0 };
    const printRunId = newId("run");
    await markPrinted(ctx, printRunId, await madeReady(ctx, due));
    await draw(ctx, today, due.length, 2 * DAY);
    await audit(ctx, actor, "print-run.taken", printRunId);
    return { printRunId, letters: due.length };
  });
}
