import { findByWebauthnId, userHandlesOf } from "../passkeys/store.ts";
import { type Context, maskEmail } from "../platform/index.ts";
import { findSession } from "./sessions.ts";

/** For a password manager: a passkey that it can drop, and the name to show for each user handle. */
export type PasskeySignals = { rpId: string; removed?: string; users: { userId: string; name: string }[] };

/** `removing` is the WebAuthn id of the passkey that this browser was last asked about removing. */
export async function passkeySignals(
  ctx: Context,
  sessionId: string | undefined,
  removing: string | undefined,
): Promise<PasskeySignals> {
  const person = (await findSession(ctx, sessionId))?.person;
  const name = person?.email && maskEmail(person.email);
  return {
    rpId: ctx.settings.rpId,
    removed: removing && !(await findByWebauthnId(ctx, removing)) ? removing : undefined,
    users: person && name ? (await userHandlesOf(ctx, person.personId)).map((userId) => ({ userId, name })) : [],
  };
}
