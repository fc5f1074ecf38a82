// The link in the sign-in mail. Nobody can guess one, so it goes on working while wrong guesses have paused codes.

import { findPerson } from "../people/store.ts";
import { addSeconds, type Context, inTransaction, maskEmail, newSecret, sha256 } from "../platform/index.ts";
import { lockChallenge, openChallenge, readChallenge, saveChallenge } from "../sessions/challenges.ts";
import { SECOND_TAP_SECONDS } from "./code-wait.ts";
import { openMailboxSession, type SignInResult } from "./sessions.ts";

export async function newSignInLink(ctx: Context, email: string, expiresAt: Date): Promise<string> {
  const token = newSecret();
  await saveChallenge(ctx, { ...openChallenge(ctx, "sign-in-link", sha256(token)), email, expiresAt });
  return `${ctx.settings.publicOrigin}/account/sign-in?token=${token}`;
}

/** The masked address that a link would sign in, if it still works. Looking uses nothing up, since mail scanners look. */
export async function linkedAddress(ctx: Context, token: string): Promise<string | undefined> {
  const { email, lastSubmit } = await readChallenge(ctx, "sign-in-link", sha256(token));
  return email && !lastSubmit && (await findPerson(ctx, email)) ? maskEmail(email) : undefined;
}

export function signInByLink(outer: Context, browser: string, token: string): Promise<SignInResult> {
  return inTransaction(outer, async (ctx) => {
    const link = await lockChallenge(ctx, "sign-in-link", sha256(token));
    const presser = sha256(browser);
    if (!link.email || (link.lastSubmit ?? presser) !== presser) return { problem: "link-expired" };
    const expiresAt = addSeconds(ctx.clock.now(), SECOND_TAP_SECONDS);
    if (!link.lastSubmit) await saveChallenge(ctx, { ...link, lastSubmit: presser, expiresAt });
    // Both taps of a double tap come to the same session.
    const sessionId = ctx.keyring.hash(`session ${browser} ${token}`);
    return (await openMailboxSession(ctx, sessionId, link.email)) ? { sessionId } : { problem: "link-expired" };
  });
}
