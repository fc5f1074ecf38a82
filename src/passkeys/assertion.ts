import {
  generateAuthenticationOptions,
  type PublicKeyCredentialRequestOptionsJSON,
  verifyAuthenticationResponse,
} from "@simplewebauthn/server";
import { isoBase64URL } from "@simplewebauthn/server/helpers";
import type { SqlContext } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import { isDatabaseAway } from "../platform/database-errors.ts";
import { CEREMONY_TIMEOUT_MS, descriptorsOf } from "./credentials.ts";
import { parseAssertion } from "./responses.ts";

/** The records whose passkeys may answer, or "any" to let the device offer whichever it holds. */
type Among = string[] | "any";
export type Asserted = { ir: string; credentialId: string };

export async function assertionOptions(ctx: SqlContext, among: Among): Promise<PublicKeyCredentialRequestOptionsJSON> {
  return generateAuthenticationOptions({
    rpID: ctx.settings.rpId,
    timeout: CEREMONY_TIMEOUT_MS,
    userVerification: "required",
    allowCredentials: among === "any" ? undefined : await descriptorsOf(ctx, among),
  });
}

async function verify(ctx: SqlContext, answer: unknown, challenge: string, among: Among): Promise<Asserted> {
  const response = parseAssertion(answer);
  const [stored] = await ctx.db.rows<Asserted & { publicKey: string; counter: string; userHandle: string }>(sql`
    SELECT p.ir, p.credential_id AS "credentialId", p.public_key AS "publicKey", p.counter::text, i.user_handle AS "userHandle"
    FROM passkeys p JOIN identity_records i USING (ir) WHERE p.webauthn_id = ${response.id}`);
  // WebAuthn §7.2 steps 5 and 6, which the library leaves to us.
  if (!stored || (among !== "any" && !among.includes(stored.ir))) throw new Error("Not a passkey of this record");
  const { userHandle } = response.response;
  if (userHandle ? userHandle !== stored.userHandle : among === "any") throw new Error("Not this record's user handle");

  const { verified, authenticationInfo } = await verifyAuthenticationResponse({
    response,
    expectedChallenge: challenge,
    expectedOrigin: ctx.settings.publicOrigin,
    expectedRPID: ctx.settings.rpId,
    requireUserVerification: true,
    credential: {
      id: response.id,
      publicKey: isoBase64URL.toBuffer(stored.publicKey),
      counter: Number(stored.counter),
    },
  });
  if (!verified) throw new Error("The signature did not verify");

  // Checked again as it is stored, since a clone may be answering on another instance.
  const { newCounter, credentialBackedUp } = authenticationInfo;
  const updated = await ctx.db.rows(sql`
    UPDATE passkeys SET counter = ${newCounter}::bigint, backed_up = ${credentialBackedUp}, last_used_at = ${ctx.clock.now()}
    WHERE credential_id = ${stored.credentialId} AND (counter = 0 OR counter < ${newCounter}::bigint) RETURNING 1 AS updated`);
  if (updated.length === 0) throw new Error("The passkey was removed, or its counter did not rise");
  return { ir: stored.ir, credentialId: stored.credentialId };
}

/** Whose passkey answered the challenge, or undefined. A refusal fails this attempt and nothing more. */
export async function verifyAssertion(
  ctx: SqlContext,
  answer: unknown,
  challenge: string,
  among: Among,
): Promise<Asserted | undefined> {
  try {
    return await verify(ctx, answer, challenge, among);
  } catch (error) {
    if (isDatabaseAway(error)) throw error;
    ctx.log.info({ error, "transaction-id": ctx.transactionId }, "a passkey assertion was refused");
    return undefined;
  }
}
