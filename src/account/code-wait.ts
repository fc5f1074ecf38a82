// One browser, or one session, waiting for a mailed code. The caller has locked its challenge.
import { type CodeSession, checkCode, MOST_WRONG_CODES, type SentCode } from "../mail/codes.ts";
import { addSeconds, type Context } from "../platform/index.ts";
import { type Challenge, saveChallenge, untried } from "../sessions/challenges.ts";
import type { Problem } from "../text/index.ts";

/** The browser drops the answer to the first tap of a double tap, session cookie and all. */
export const SECOND_TAP_SECONDS = 3;

/** The address that a code is expected at, and how many were sent for this browser. */
export type Awaited = { email: string; sent: "one" | "several" | "none" };

export function awaitedOf({ email, codes, waitsOn }: Challenge): Awaited | undefined {
  if (!email || (codes.length === 0 && !waitsOn)) return undefined;
  return { email, sent: waitsOn ? "none" : codes.length > 1 ? "several" : "one" };
}

/** Starts or lengthens the wait. Wrong tries survive a resend. */
export function storeWait(ctx: Context, wait: Challenge, email: string, changes: Partial<Challenge>): Promise<void> {
  const goesOn = wait.email === email && wait.wrongTries < MOST_WRONG_CODES;
  return saveChallenge(ctx, { ...wait, ...(!goesOn && untried), waitsOn: null, ...changes, email });
}

/** The same code, as it is once used. */
export function usedUp(ctx: Context, sent: SentCode): SentCode {
  return { ...sent, until: Math.min(sent.until, addSeconds(ctx.clock.now(), SECOND_TAP_SECONDS).getTime()) };
}

/** Counts a wrong code, or ends the wait on a right one. `against` has the codes, if they are not the wait's own. */
export async function enterCode(
  ctx: Context,
  wait: Challenge,
  { typed, form, against = wait }: { typed: string; form?: string; against?: CodeSession },
): Promise<Problem | undefined> {
  if (wait.wrongTries >= MOST_WRONG_CODES) return "too-many-codes";
  const { problem, changes } = await checkCode(ctx, against, typed, form);
  const soon = addSeconds(ctx.clock.now(), SECOND_TAP_SECONDS);
  const ended = problem === "too-many-codes" && { codes: [], waitsOn: null };
  const used = { codes: wait.codes.map((sent) => usedUp(ctx, sent)), wrongTries: 0, expiresAt: soon };
  if (changes) await saveChallenge(ctx, { ...wait, ...changes, ...ended });
  else if (!problem && wait.expiresAt > soon) await saveChallenge(ctx, { ...wait, ...used });
  return problem;
}
