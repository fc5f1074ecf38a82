import type { Home } from "../directory/homes.ts";
import { lockPerson } from "../people/store.ts";
import { addSeconds, audit, type Context, DAY, inTransaction, MINUTE, newId } from "../platform/index.ts";
import { ASK_DAYS, CODE_DAYS, DAYS_BETWEEN_LETTERS, LONGEST_WAIT_DAYS, MOST_ASKS } from "./limits.ts";
import { addLetter, lockWaitingFor, printedFor, putAsk, type Said, type StoredAsk, storedAsksOf } from "./store.ts";

export type Ask = Said & {
  home: Home;
  askedAt: Date;
  /** When its letter went, or should go. */
  dueAt: Date;
  printedAt: Date | null;
  /** When that letter's code stops working. While the letter waits, this is the earliest that it could. */
  until: Date;
  state: "waiting" | "printed" | "used" | "expired";
};

const later = (a: Date, b: Date): Date => (a > b ? a : b);

const REPEAT_SECONDS = 2 * MINUTE;

function describe(now: Date, { id: _, letter, usedLetters, ...said }: StoredAsk, all: StoredAsk[] = []): Ask {
  const printedAt = letter.printRunId ? letter.printAt : null;
  const dueAt = printedAt ?? later(letter.printAt, now);
  const until = addSeconds(dueAt, CODE_DAYS * DAY);
  const unused = until <= now ? "expired" : printedAt ? "printed" : "waiting";
  const isUsed = usedLetters.length > 0 || all.some((other) => other.usedLetters.includes(letter.id));
  return { ...said, home: letter.home, dueAt, printedAt, until, state: isUsed ? "used" : unused };
}

/** The newest first. */
export async function asksOf(ctx: Context, personId: string): Promise<Ask[]> {
  return (await storedAsksOf(ctx, personId)).map((ask, _, all) => describe(ctx.clock.now(), ask, all));
}

/** Those that they may be shown. */
export async function countedAsksOf(ctx: Context, personId: string): Promise<Ask[]> {
  return (await asksOf(ctx, personId)).filter(({ isRepeat }) => !isRepeat);
}

/** A used ask counts too, or being swept would give them three more. */
export async function hasLiveAsk(ctx: Context, personId: string): Promise<boolean> {
  return (await asksOf(ctx, personId)).some(
    ({ until, askedAt }) => later(until, addSeconds(askedAt, LONGEST_WAIT_DAYS * DAY)) > ctx.clock.now(),
  );
}

export type Asking = Omit<Said, "picked" | "isRepeat"> & { personId: string; home: Home };
export type Asked = (Ask & { problem?: undefined }) | { problem: "too-many-asks" };

/**
 * Asking again at once in the same way, as a double tap does, only replaces what they said. Asks by meter and by address
 * stay apart, or their count would show which belong together. The caller checks the date.
 */
export function askForLetter(outer: Context, { personId, home, moveInDate, mpxn, link }: Asking): Promise<Asked> {
  return inTransaction(outer, async (ctx) => {
    await lockPerson(ctx, personId);
    const now = ctx.clock.now();
    let letter = await lockWaitingFor(ctx, home);
    const asks = await storedAsksOf(ctx, personId);
    const counted = asks.filter(({ isRepeat }) => !isRepeat);
    const first = counted.find(
      (ask) => ask.mpxn === mpxn && ask.letter.home.key === home.key && now < addSeconds(ask.askedAt, REPEAT_SECONDS),
    );
    const oldest = counted[MOST_ASKS - 1];
    if (!first && oldest && addSeconds(oldest.askedAt, ASK_DAYS * DAY) > now) return { problem: "too-many-asks" };

    if (!letter) {
      const [last] = await printedFor(ctx, [home]);
      letter = await addLetter(
        ctx,
        home,
        last ? later(addSeconds(last.printAt, DAYS_BETWEEN_LETTERS * DAY), now) : now,
      );
    }
    const said = { moveInDate, mpxn, picked: mpxn ? undefined : home.address, link: link ?? first?.link };
    if (first) await putAsk(ctx, personId, { ...first, ...said });
    else await audit(ctx, "customer", "letter.asked", personId);
    const letterId = letter.id;
    const same = first && asks.find((ask) => ask.letter.id === letterId && ask.mpxn === mpxn);
    const fresh = { id: newId("ask"), askedAt: now, usedLetters: [], isRepeat: first && (true as const) };
    const ask = { ...(same ?? fresh), letter, ...said };
    await putAsk(ctx, personId, ask);
    return describe(now, ask);
  });
}
