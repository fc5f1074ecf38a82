import {
  generateRegistrationOptions,
  type PublicKeyCredentialCreationOptionsJSON,
  type RegistrationResponseJSON,
  verifyRegistrationResponse,
} from "@simplewebauthn/server";
import { decodeAttestationObject, isoBase64URL, isoCBOR } from "@simplewebauthn/server/helpers";
import type { Occupant } from "../identity/meter.ts";
import { lastFour } from "../identity/mpxn.ts";
import { announce } from "../mail/queue.ts";
import { newPasskeyEmail } from "../people/emails.ts";
import { audit } from "../platform/audit.ts";
import type { SqlContext } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import { newId } from "../platform/ids.ts";
import { catalogues, fill, type Language } from "../text/index.ts";
import { CEREMONY_TIMEOUT_MS, descriptorsOf, type Passkey } from "./credentials.ts";
import { parseRegistration } from "./responses.ts";

/** EdDSA, ES256 and RS256. */
const ALGORITHMS = [-8, -7, -257];
/** WebAuthn §7.1 sets this limit, and the library does not check it. */
const LONGEST_CREDENTIAL_ID = 1023;

export async function registrationOptions(
  ctx: SqlContext,
  record: Occupant,
  language: Language,
): Promise<PublicKeyCredentialCreationOptionsJSON> {
  const { site, passkey } = catalogues[language];
  // Not the email address: the Data User that started the session can open its page too.
  const name = fill(passkey.userName, { meter: lastFour(record.mpxn) });
  return generateRegistrationOptions({
    rpName: site.name,
    rpID: ctx.settings.rpId,
    userID: isoBase64URL.toBuffer(record.userHandle),
    userName: name,
    userDisplayName: name,
    timeout: CEREMONY_TIMEOUT_MS,
    attestationType: "none",
    excludeCredentials: await descriptorsOf(ctx, [record.ir]),
    authenticatorSelection: { residentKey: "required", userVerification: "required" },
    supportedAlgorithmIDs: ALGORITHMS,
  });
}

/** We ask for no attestation and trust none. Checking one that came anyway could fetch URLs from its certificates. */
function withoutAttestation(answer: RegistrationResponseJSON): RegistrationResponseJSON {
  const authData = decodeAttestationObject(isoBase64URL.toBuffer(answer.response.attestationObject)).get("authData");
  const bare = new Map<string, string | Uint8Array | Map<string, string>>();
  bare.set("fmt", "none").set("attStmt", new Map()).set("authData", authData);
  return {
    ...answer,
    response: { ...answer.response, attestationObject: isoBase64URL.fromBuffer(isoCBOR.encode(bare)) },
  };
}

type Verified = Pick<Passkey, "webauthnId" | "publicKey" | "counter" | "transports" | "backedUp" | "aaguid">;

async function verify(ctx: SqlContext, answer: unknown, challenge: string): Promise<Verified> {
  const response = withoutAttestation(parseRegistration(answer));
  const { registrationInfo } = await verifyRegistrationResponse({
    response,
    expectedChallenge: challenge,
    expectedOrigin: ctx.settings.publicOrigin,
    expectedRPID: ctx.settings.rpId,
    requireUserVerification: true,
    supportedAlgorithmIDs: ALGORITHMS,
  });
  if (!registrationInfo) throw new Error("The registration did not verify");
  const { credential, aaguid, credentialBackedUp } = registrationInfo;
  if (credential.id !== response.id) throw new Error("The credential id differs from the authenticator's");
  if (isoBase64URL.toBuffer(credential.id).length > LONGEST_CREDENTIAL_ID)
    throw new Error("The credential id is too long");
  return {
    webauthnId: credential.id,
    publicKey: isoBase64URL.fromBuffer(credential.publicKey),
    counter: BigInt(credential.counter),
    transports: credential.transports ?? [],
    backedUp: credentialBackedUp,
    aaguid,
  };
}

type Enrolment = { answer: unknown; challenge: string; company: string | null; language: Language };

/** Verifies, stores and announces a new passkey, and gives its id. The caller holds the meter's lock and has the proof. */
export async function enrol(ctx: SqlContext, record: Occupant, enrolment: Enrolment): Promise<string | undefined> {
  const { ir, email, mpxn } = record;
  const verified = await verify(ctx, enrolment.answer, enrolment.challenge).catch((error: unknown) =>
    ctx.log.info({ error, ir, "transaction-id": ctx.transactionId }, "a passkey registration was refused"),
  );
  if (!verified) return undefined;
  const credentialId = newId("cred");
  // A credential id that is already ours is refused, or one person could overwrite another's passkey.
  const { webauthnId, publicKey, counter, transports, backedUp, aaguid } = verified;
  const stored = await ctx.db.rows(sql`
    WITH added AS (
      INSERT INTO passkeys (credential_id, ir, webauthn_id, public_key, counter, transports, backed_up, aaguid, registered_at)
      VALUES (${credentialId}, ${ir}, ${webauthnId}, ${publicKey}, ${counter}, ${transports}::text[], ${backedUp}, ${aaguid},
        ${ctx.clock.now()})
      ON CONFLICT DO NOTHING RETURNING ir)
    UPDATE identity_records SET had_passkey = true WHERE ir = (SELECT ir FROM added) RETURNING ir`);
  if (stored.length === 0) return undefined;
  await audit(ctx, "customer", "passkey.added", ir, credentialId);
  const letter = newPasskeyEmail(
    enrolment.language,
    enrolment.company,
    lastFour(mpxn),
    `${ctx.settings.publicOrigin}/account`,
  );
  if (email) await announce(ctx, email, letter, ir);
  return credentialId;
}
