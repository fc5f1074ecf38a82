import { typedDigits } from "../mail/codes.ts";
import type { SqlContext } from "../platform/context.ts";
import { sameSecret } from "../platform/ids.ts";
import { openSealed } from "./row.ts";
import { confirmWith, type Outcome, press, type Session, type Visitor, wrongAnswer } from "./session.ts";

const MOST_WRONG_NUMBERS = 2;

/** The refusal, if this request has a match code and `typed` is not it. */
export async function checkNumber(ctx: SqlContext, session: Session, typed: string): Promise<Outcome | undefined> {
  const { matchCode } = openSealed(ctx, session);
  if (!matchCode) return undefined;
  const number = typedDigits(typed, 2);
  if (!number) return { problem: "number-format" };
  return sameSecret(number, matchCode) ? undefined : wrongAnswer(ctx, session, MOST_WRONG_NUMBERS, "wrong-number");
}

/** "Confirm it's me". Holding the link is the proof. */
export function confirmByLink(outer: SqlContext, visitor: Visitor, number: string): Promise<Outcome> {
  return press(outer, visitor, async (ctx, session) => {
    if (session.method !== "magic-link") return {};
    return (await checkNumber(ctx, session, number)) ?? confirmWith(ctx, session, session.mailedProof);
  });
}
