import { dropIdlePasskeys } from "../operations/people.ts";
import { assertionOptions, verifyAssertion } from "../passkeys/assertion.ts";
import type { RequestOptions } from "../passkeys/webauthn.ts";
import { personById } from "../people/store.ts";
import { type Context, inTransaction, newSecret } from "../platform/index.ts";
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
    if (!asserted?.passkey) return { problem: asserted?.problem ?? "passkey-refused" };
    const { personId, credentialId } = asserted.passkey;
    // With no address, a passkey that answers for nothing lasts only as long as there is access to look after.
    const hasAddress = (await personById(ctx, personId))?.hasAddress;
    const dropped = hasAddress ? [] : await dropIdlePasskeys(ctx, "service", personId);
    if (dropped.some((each) => each.credentialId === credentialId)) return { problem: "passkey-unknown" };
    const sessionId = newSecret();
    await openSession(ctx, sessionId, asserted.passkey);
    return { sessionId };
  });
}
