import { assertionOptions, verifyAssertion } from "../passkeys/assertion.ts";
import type { RequestOptions } from "../passkeys/webauthn.ts";
import { type Context, inTransaction } from "../platform/context.ts";
import { newSecret } from "../platform/ids.ts";
import { takeChallenge, withChallenge } from "../sessions/ceremonies.ts";
import { openSession, type SignInResult } from "./sessions.ts";

export async function beginPasskeySignIn(ctx: Context, browser: string): Promise<{ options: RequestOptions }> {
  return { options: withChallenge(ctx, `sign-in ${browser}`, await assertionOptions(ctx, "any")) };
}

export function signInByPasskey(outer: Context, browser: string, answer: unknown): Promise<SignInResult> {
  return inTransaction(outer, async (ctx) => {
    const asserted = await takeChallenge(ctx, `sign-in ${browser}`, answer, (challenge) =>
      verifyAssertion(ctx, answer, challenge, "any"),
    );
    if (!asserted?.credentialId) return { problem: asserted?.problem ?? "passkey-refused" };
    const sessionId = newSecret();
    await openSession(ctx, sessionId, { credentialId: asserted.credentialId });
    return { sessionId };
  });
}
