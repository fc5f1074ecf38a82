import type { Home } from "../directory/homes.ts";
import { lockPerson } from "../people/store.ts";
import { addSeconds, audit, type Context, DAY, inTransaction, newId } from "../platform/index.ts";
import { ASK_DAYS, CODE_DAYS, DAYS_BETWEEN_LETTERS, MOST_ASKS } from "./limits.ts";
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

function describe(now: Date, { letter, moveInDate, tokenRef, askedAt, usedLetters }: StoredAsk): Ask {
  const printedAt = letter.printRunId ? letter.printAt : null;
  const dueAt = printedAt ?? later(letter.printAt, now);
  const until = addSeconds(dueAt, CODE_DAYS * DAY);
  const unused = until <= now ? "expired" : printedAt ? "printed" : "waiting";
  const state = usedLetters.length > 0 ? "used" : unused;
  return { home: letter.home, moveInDate, tokenRef, askedAt, dueAt, printedAt, until, state };
}

/** The newest first. */
export async function asksOf(ctx: Context, personId: string): Promise<Ask[]> {
  return (await storedAsksOf(ctx, personId)).map((ask) => describe(ctx.clock.now(), ask));
}

/** A used ask counts too, or being swept would give them three more. */
export async function hasLiveAsk(ctx: Context, personId: string): Promise<boolean> {
  return (await asksOf(ctx, personId)).some(({ until }) => until > ctx.clock.now());
}

export type Asking = { personId: string; home: Home; moveInDate: string; tokenRef?: string | null };
export type Asked = (Ask & { problem?: undefined }) | { problem: "too-many-asks"; retryAt: Date };

/** Asking again before the letter is printed, as a double tap does, only replaces what they said. The caller checks the date. */
export function askForLetter(outer: Context, { personId, home, moveInDate, tokenRef }: Asking): Promise<Asked> {
  return inTransaction(outer, async (ctx) => {
    await lockPerson(ctx, personId);
    const now = ctx.clock.now();
    let letter = await lockWaitingFor(ctx, home);
    const asks = await storedAsksOf(ctx, personId);
    const same = asks.find((ask) => ask.letter.id === letter?.id);
    const counted = asks[MOST_ASKS - 1];
    const retryAt = counted && addSeconds(counted.askedAt, ASK_DAYS * DAY);
    if (!same && retryAt && retryAt > now) return { problem: "too-many-asks", retryAt };

    if (!letter) {
      const [last] = await printedFor(ctx, [home]);
      letter = await addLetter(
        ctx,
        home,
        last ? later(addSeconds(last.printAt, DAYS_BETWEEN_LETTERS * DAY), now) : now,
      );
    }
    const said = { moveInDate, tokenRef: tokenRef ?? same?.tokenRef ?? null };
    const ask = { id: newId("ask"), askedAt: now, usedLetters: [], ...same, letter, ...said };
    await putAsk(ctx, personId, ask);
    if (!same) await audit(ctx, "customer", "letter.asked", personId);
    return describe(now, ask);
  });
}
