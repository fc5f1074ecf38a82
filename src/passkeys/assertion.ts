import { pluck, type SqlContext, sql } from "../platform/index.ts";
import type { Answering } from "./answering.ts";
import { MOST_PASSKEYS } from "./registration.ts";
import { findByWebauthnId, noteUse, type Passkey } from "./store.ts";
import { type RequestOptions, readAssertion, requestOptions, verifyAssertionOf } from "./webauthn.ts";

/** The passkeys that may answer, or "any" to let the device offer whichever it holds. */
type Among = Answering[] | "any";

/** `passkey-unknown` is only for one that we do not hold at all, which a password manager may then be told to drop. */
export type Asserted =
  { passkey: Passkey; problem?: undefined } | { passkey?: undefined; problem: "passkey-refused" | "passkey-unknown" };

const refused: Asserted = { problem: "passkey-refused" };

/**
 * Ids are listed only if they are all one person's, so that no page shows anyone another's. Ours are discoverable, so
 * a list is only a convenience, and a browser refuses a long one.
 */
function listed(among: Among): Passkey[] | undefined {
  const passkeys = among === "any" ? [] : pluck(among, "passkey");
  const isOnePersons = new Set(pluck(passkeys, "personId")).size === 1;
  return isOnePersons && passkeys.length <= MOST_PASSKEYS ? passkeys : undefined;
}

export function assertionOptions(ctx: SqlContext, among: Among): Promise<RequestOptions> {
  return requestOptions(ctx, listed(among));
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
  const passkey = await findByWebauthnId(ctx, response.id);
  if (!passkey) {
    // The console's passkeys share our RP ID, so a device may offer one here. It must not be told to drop it.
    const staffs = await ctx.db.rows(sql`SELECT 1 AS held FROM staff_passkeys WHERE webauthn_id = ${response.id}`);
    return staffs.length > 0 ? refused : { problem: "passkey-unknown" };
  }
  // WebAuthn §7.2 step 5, which the library leaves to us.
  if (among !== "any" && !among.some((each) => each.passkey.credentialId === passkey.credentialId)) return refused;
  const expected = { ...passkey, counter: Number(passkey.counter), challenge, wasListed: listed(among) !== undefined };
  const used = await verifyAssertionOf(ctx, response, expected);
  return used && (await noteUse(ctx, passkey.credentialId, used)) ? { passkey } : refused;
}
