// A WebAuthn challenge is a sealed note to ourselves. Anyone can ask for one, so it is stored only once a passkey has
// answered it, which is what makes it work once.
import { decodeClientDataJSON } from "@simplewebauthn/server/helpers";
import { addSeconds, MINUTE, newSecret, type SqlContext } from "../platform/index.ts";
import { lockChallenge, saveChallenge } from "./challenges.ts";

const CHALLENGE_SECONDS = 15 * MINUTE;

type Note = { id: string; until: number; carried: unknown };

/** `owner` says what the ceremony is for, and whose it is. `carried` is a little JSON for its second half. */
export function withChallenge<Options extends { challenge: string }>(
  ctx: SqlContext,
  owner: string,
  options: Options,
  carried?: unknown,
): Options {
  const note = { id: newSecret(), until: addSeconds(ctx.clock.now(), CHALLENGE_SECONDS).getTime(), carried };
  return { ...options, challenge: Buffer.from(ctx.keyring.seal(`ceremony ${owner}`, note)).toString("base64url") };
}

function noteIn(ctx: SqlContext, owner: string, answer: unknown): (Note & { challenge: string }) | undefined {
  try {
    const { response } = answer as { response: { clientDataJSON: string } };
    const { challenge } = decodeClientDataJSON(response.clientDataJSON);
    return {
      ...ctx.keyring.open<Note>(`ceremony ${owner}`, Buffer.from(challenge, "base64url").toString()),
      challenge,
    };
  } catch {
    return undefined;
  }
}

/**
 * In a transaction, runs `verify` if the answer names a live challenge of this owner's. That challenge is then used up,
 * unless `verify` gives nothing or a problem.
 */
export async function takeChallenge<Result extends object, Carried = undefined>(
  ctx: SqlContext,
  owner: string,
  answer: unknown,
  verify: (challenge: string, carried: Carried) => Promise<Result | undefined>,
): Promise<Result | undefined> {
  const note = noteIn(ctx, owner, answer);
  if (!note) return undefined;
  const used = await lockChallenge(ctx, "passkey", note.id);
  // The time is read last, since the row that says it is used expires when the challenge does.
  if (used.isStored || note.until <= ctx.clock.now().getTime()) return undefined;
  const result = await verify(note.challenge, note.carried as Carried);
  if (result && !("problem" in result)) await saveChallenge(ctx, { ...used, expiresAt: new Date(note.until) });
  return result;
}
