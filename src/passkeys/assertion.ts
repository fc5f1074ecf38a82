import type { SqlContext } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import type { Answering } from "./answering.ts";
import { type RequestOptions, readAssertion, requestOptions, verifyAssertionOf } from "./webauthn.ts";

/** The passkeys that may answer, or "any" to let the device offer whichever it holds. */
type Among = Answering[] | "any";

/** `passkey-unknown` is only for one that we do not hold at all, which a password manager may then be told to drop. */
export type Asserted =
  | { credentialId: string; problem?: undefined }
  | { credentialId?: undefined; problem: "passkey-refused" | "passkey-unknown" };

type Stored = { credentialId: string; publicKey: string; counter: string; userHandle: string };

const refused: Asserted = { problem: "passkey-refused" };

export function assertionOptions(ctx: SqlContext, among: Among): Promise<RequestOptions> {
  return requestOptions(ctx, among === "any" ? undefined : among.map(({ passkey }) => passkey));
}

/** Which passkey answered the challenge. A refusal fails this attempt and nothing more. */
export async function verifyAssertion(
  ctx: SqlContext,
  answer: unknown,
  challenge: string,
  among: Among,
): Promise<Asserted> {
  const response = await readAssertion(ctx, answer);
  if (!response) return refused;
  const [stored] = await ctx.db.rows<Stored>(sql`
    SELECT p.credential_id AS "credentialId", p.public_key AS "publicKey", p.counter::text,
      coalesce(p.user_handle, i.user_handle) AS "userHandle"
    FROM passkeys p JOIN identity_records i USING (ir) WHERE p.webauthn_id = ${response.id}`);
  if (!stored) {
    // The console's passkeys share our RP ID, so a device may offer one here. It must not be told to drop it.
    const staffs = await ctx.db.rows(sql`SELECT 1 AS held FROM staff_passkeys WHERE webauthn_id = ${response.id}`);
    return staffs.length > 0 ? refused : { problem: "passkey-unknown" };
  }
  const { credentialId } = stored;
  // WebAuthn §7.2 step 5, which the library leaves to us.
  if (among !== "any" && !among.some(({ passkey }) => passkey.credentialId === credentialId)) return refused;
  const expected = { ...stored, counter: Number(stored.counter), challenge, wasListed: among !== "any" };
  const used = await verifyAssertionOf(ctx, response, expected);
  if (!used) return refused;
  // The counter is checked again as it is stored, since a clone may be answering on another instance.
  const updated = await ctx.db.rows(sql`
    UPDATE passkeys SET counter = ${used.counter}::bigint, backed_up = ${used.backedUp}, last_used_at = ${ctx.clock.now()}
    WHERE credential_id = ${credentialId} AND (counter = 0 OR counter < ${used.counter}::bigint) RETURNING 1 AS updated`);
  return updated.length > 0 ? { credentialId } : refused;
}
