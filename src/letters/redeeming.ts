// Entering a code has two halves. `checkLetterCode` counts the try, so it goes before the transaction that makes the
// proof, whose rollback would forget it. `spendLetterCode` goes inside, so that a proof which fails spends nothing.

import type { Home } from "../directory/homes.ts";
import { addSeconds, audit, type Context, DAY, refund, sameSecret, spend } from "../platform/index.ts";
import { readLetterCode } from "./codes.ts";
import { homeProvedBy } from "./home-now.ts";
import { CODE_DAYS, MOST_PROOFS_BY_A_LETTER, WRONG_CODES_PER_DAY } from "./limits.ts";
import { type Letter, markUsed, printedFor, type StoredAsk, storedAsksOf } from "./store.ts";

/** A code that is someone else's is `wrong`, like one that is nobody's. `moved`: the directory now has its meters elsewhere. */
export type CodeProblem = "format" | "wrong" | "too-many-tries" | "expired" | "used" | "moved";

export type GoodCode = {
  home: Home;
  moveInDate: string;
  printedAt: Date;
  personId: string;
  askId: string;
  letterId: string;
};
export type Redeemed =
  | (GoodCode & { problem?: undefined })
  | { problem: "used"; home: Home }
  | { problem: Exclude<CodeProblem, "used">; home?: undefined };

const expiryOf = ({ printAt }: Letter): Date => addSeconds(printAt, CODE_DAYS * DAY);

/** An ask is served by its own letter, and by any that goes to the same home while that one's code lasts. */
function serves(letter: Letter, { letter: own }: StoredAsk): boolean {
  const isSameHome = own.printRunId !== null && own.home.key === letter.home.key;
  return isSameHome && own.printAt <= letter.printAt && letter.printAt < expiryOf(own);
}

/** The try is counted first and given back if it was no guess, so guesses made in parallel all count. */
export async function checkLetterCode(ctx: Context, personId: string, typed: string): Promise<Redeemed> {
  const code = readLetterCode(typed);
  if (!code) return { problem: "format" };
  const budget = { ids: [`wrong-letter-codes ${personId}`], limit: WRONG_CODES_PER_DAY, periodSeconds: DAY };
  if (!(await spend(ctx, budget))) return { problem: "too-many-tries" };

  const asks = await storedAsksOf(ctx, personId);
  const homes = asks.map(({ letter }) => letter.home);
  const letter = (await printedFor(ctx, homes)).find((each) => sameSecret(each.code ?? "", code));
  const ask = letter && asks.find((each) => serves(letter, each));
  if (!letter || !ask) return { problem: "wrong" };
  await refund(ctx, budget);

  if (asks.some(({ usedLetters }) => usedLetters.includes(letter.id))) return { problem: "used", home: letter.home };
  if (expiryOf(letter) <= ctx.clock.now()) return { problem: "expired" };
  const home = await homeProvedBy(ctx, letter);
  if (!home) return { problem: "moved" };
  // Their latest word stands, since someone who gave a wrong date can only mend it by asking again.
  const { moveInDate } = asks.find((each) => each.letter.home.key === letter.home.key) ?? ask;
  return { home, moveInDate, printedAt: letter.printAt, personId, askId: ask.id, letterId: letter.id };
}

/** They spent it meanwhile, or it has worked for as many people as one letter may. */
export type Unspent = "used" | "full";

export async function spendLetterCode(
  ctx: Context,
  { personId, askId, letterId }: GoodCode,
): Promise<Unspent | undefined> {
  const budget = { ids: [`proofs ${letterId}`], limit: MOST_PROOFS_BY_A_LETTER, periodSeconds: CODE_DAYS * DAY };
  if (!(await spend(ctx, budget))) return "full";
  if (!(await markUsed(ctx, askId, letterId))) {
    await refund(ctx, budget);
    return "used";
  }
  await audit(ctx, "customer", "letter.code-entered", personId);
  return undefined;
}
