// Anyone can ask for codes to my address, and use up its mail budget. Those codes reach me all the same, so a browser
// that asks at the limit may enter them. Strangers can then neither flood the mailbox nor lock its owner out.

import { findCode, hashCode, MOST_LIVE_CODES } from "../mail/codes.ts";
import { mailBudget } from "../mail/queue.ts";
import { type Budget, type Context, dropBudgets } from "../platform/index.ts";
import { type Challenge, lockChallenge, saveChallenge, trimChallenges } from "../sessions/challenges.ts";
import type { Problem } from "../text/index.ts";
import { enterCode, usedUp } from "./code-wait.ts";

/** Anyone can post with a fresh cookie, so the oldest rows give way: for one address at its limit, and in all. */
export const MOST_WAITING_AT_LIMIT = 20;
export const MOST_SIGN_INS = 10_000;

export function signInBudget(ctx: Context, email: string): Budget {
  return mailBudget(ctx, "account", email);
}

function ownerOf(email: string): string {
  return `address ${email}`;
}

function lockCodes(ctx: Context, email: string): Promise<Challenge> {
  return lockChallenge(ctx, "address-codes", ...signInBudget(ctx, email).ids);
}

export async function shareCode(ctx: Context, email: string, code: string, until: Date): Promise<void> {
  const shared = await lockCodes(ctx, email);
  const added = { hash: hashCode(ctx, ownerOf(email), code), until: until.getTime() };
  await saveChallenge(ctx, { ...shared, codes: [...shared.codes, added].slice(-MOST_LIVE_CODES), expiresAt: until });
}

/** Checks the browser's own codes, or at the limit the address's. A right code is used up in both. */
export async function enterSignInCode(
  ctx: Context,
  wait: Challenge,
  { email, typed, form }: { email: string; typed: string; form?: string },
): Promise<Problem | undefined> {
  const shared = await lockCodes(ctx, email);
  const addresses = { ...wait, id: ownerOf(email), codes: shared.codes };
  const against = wait.waitsOn && shared.codes.length > 0 ? addresses : wait;
  const problem = await enterCode(ctx, wait, { typed, form, against });
  const used = !problem && findCode(ctx, addresses, typed);
  if (used)
    await saveChallenge(ctx, {
      ...shared,
      codes: shared.codes.map((sent) => (sent === used ? usedUp(ctx, sent) : sent)),
    });
  return problem;
}

/** Known and unknown addresses give way alike. */
export async function trimSignIns(ctx: Context, waitsOn: string | undefined): Promise<void> {
  if (waitsOn) await trimChallenges(ctx, "sign-in", MOST_WAITING_AT_LIMIT, waitsOn);
  await trimChallenges(ctx, "sign-in", MOST_SIGN_INS);
  await trimChallenges(ctx, "sign-in-link", MOST_SIGN_INS);
  await dropBudgets(ctx, await trimChallenges(ctx, "address-codes", MOST_SIGN_INS));
}
