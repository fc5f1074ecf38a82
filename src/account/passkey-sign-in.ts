import { decodeClientDataJSON } from "@simplewebauthn/server/helpers";
import { assertionOptions, verifyAssertion } from "../passkeys/assertion.ts";
import { type RequestOptions, readAssertion } from "../passkeys/webauthn.ts";
import { spend, waitFor } from "../platform/budgets.ts";
import { addSeconds, epochSeconds, MINUTE } from "../platform/clock.ts";
import { type Context, inTransaction } from "../platform/context.ts";
import { newSecret, sha256 } from "../platform/ids.ts";
import { openSession, type SignInResult } from "./sessions.ts";

const CHALLENGE_SECONDS = 15 * MINUTE;

/** Anyone can ask for a challenge, so it is signed for its browser and stored only once it has been used. */
export async function beginPasskeySignIn(ctx: Context, browser: string): Promise<{ options: RequestOptions }> {
  const claim = `${epochSeconds(addSeconds(ctx.clock.now(), CHALLENGE_SECONDS))} ${newSecret()}`;
  const challenge = Buffer.from(`${claim} ${ctx.keyring.hash(`challenge ${browser} ${claim}`)}`).toString("base64url");
  return { options: { ...(await assertionOptions(ctx, "any")), challenge } };
}

async function wasIssued(ctx: Context, browser: string, challenge: string): Promise<boolean> {
  const now = ctx.clock.now();
  const [expiry, nonce, signature] = Buffer.from(challenge, "base64url").toString().split(" ");
  if (signature && ctx.keyring.matches(signature, `challenge ${browser} ${expiry} ${nonce}`))
    return Number(expiry) > epochSeconds(now);
  // Release 0.1.0 stored its challenges.
  const stored = await ctx.db.models.signIn.findFirst({
    where: { browserHash: sha256(browser), expiresAt: { gt: now } },
  });
  return stored?.challenge === challenge;
}

export function signInByPasskey(outer: Context, browser: string, answer: unknown): Promise<SignInResult> {
  return inTransaction(outer, async (ctx) => {
    const assertion = await readAssertion(ctx, answer);
    const challenge: unknown = assertion && decodeClientDataJSON(assertion.response.clientDataJSON).challenge;
    if (typeof challenge !== "string" || !(await wasIssued(ctx, browser, challenge)))
      return { problem: "passkey-refused" };
    const once = { ids: [`challenge ${sha256(challenge)}`], limit: 1, periodSeconds: CHALLENGE_SECONDS };
    if ((await waitFor(ctx, once)) > 0) return { problem: "passkey-refused" };
    const asserted = await verifyAssertion(ctx, answer, challenge, "any");
    if ("problem" in asserted) return asserted;
    if (!(await spend(ctx, once))) return { problem: "passkey-refused" };
    const sessionId = newSecret();
    await openSession(ctx, sessionId, { credentialId: asserted.credentialId });
    return { sessionId };
  });
}
