// The two ceremonies, with no knowledge of whose passkeys they are or where those are stored.
import {
  type AuthenticationResponseJSON,
  type AuthenticatorTransportFuture,
  generateAuthenticationOptions,
  generateRegistrationOptions,
  type PublicKeyCredentialCreationOptionsJSON,
  type PublicKeyCredentialRequestOptionsJSON,
  type RegistrationResponseJSON,
  verifyAuthenticationResponse,
  verifyRegistrationResponse,
} from "@simplewebauthn/server";
import { decodeAttestationObject, isoBase64URL, isoCBOR, verifySignature } from "@simplewebauthn/server/helpers";
import type { SqlContext } from "../platform/context.ts";
import { catalogues } from "../text/index.ts";
import { parseAssertion, parseRegistration } from "./responses.ts";

export type CreationOptions = PublicKeyCredentialCreationOptionsJSON;
export type RequestOptions = PublicKeyCredentialRequestOptionsJSON;
export type CeremonyOptions = CreationOptions | RequestOptions;

/** What a registration gives us to store. */
export type Credential = {
  webauthnId: string;
  publicKey: string;
  counter: number;
  transports: string[];
  backedUp: boolean;
  aaguid: string;
};

export type Descriptor = Pick<Credential, "webauthnId" | "transports">;

/** Long enough to fetch a phone from another room. */
export const CEREMONY_TIMEOUT_MS = 300_000;
/** EdDSA, ES256 and RS256. */
const ALGORITHMS = [-8, -7, -257];
/** WebAuthn §7.1 sets this limit, and the library does not check it. */
const LONGEST_CREDENTIAL_ID = 1023;

function describe({ webauthnId, transports }: Descriptor): { id: string; transports?: AuthenticatorTransportFuture[] } {
  return {
    id: webauthnId,
    transports: transports.length > 0 ? (transports as AuthenticatorTransportFuture[]) : undefined,
  };
}

/** A refusal fails this attempt and nothing more. `check` never touches the database, so every error is a refusal. */
async function orRefused<T>(ctx: SqlContext, what: string, check: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await check();
  } catch (error) {
    ctx.log.info({ error, "transaction-id": ctx.transactionId }, `a passkey ${what} was refused`);
    return undefined;
  }
}

/** `name` is what a password manager shows. */
export function creationOptions(
  ctx: SqlContext,
  user: { handle: string; name: string },
  exclude: Descriptor[],
): Promise<CreationOptions> {
  return generateRegistrationOptions({
    rpName: catalogues.en.site.name,
    rpID: ctx.settings.rpId,
    userID: isoBase64URL.toBuffer(user.handle),
    userName: user.name,
    userDisplayName: user.name,
    timeout: CEREMONY_TIMEOUT_MS,
    attestationType: "none",
    excludeCredentials: exclude.map(describe),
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

/** The library stores any key, and would fail only at each later use. A signature of nothing makes it read the key. */
async function requireUsableKey(credentialPublicKey: Uint8Array<ArrayBuffer>): Promise<void> {
  const signature = Uint8Array.from([0x30, 6, 2, 1, 1, 2, 1, 1]);
  await verifySignature({ signature, data: new Uint8Array(1), credentialPublicKey });
}

/** The new credential, or undefined if the device's answer is refused. */
export function verifyCreation(ctx: SqlContext, answer: unknown, challenge: string): Promise<Credential | undefined> {
  return orRefused(ctx, "registration", async () => {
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
    await requireUsableKey(credential.publicKey);
    return {
      webauthnId: credential.id,
      publicKey: isoBase64URL.fromBuffer(credential.publicKey),
      counter: credential.counter,
      transports: credential.transports ?? [],
      backedUp: credentialBackedUp,
      aaguid,
    };
  });
}

/** Without `allow`, the device offers whichever passkey it holds. */
export function requestOptions(ctx: SqlContext, allow?: Descriptor[]): Promise<RequestOptions> {
  return generateAuthenticationOptions({
    rpID: ctx.settings.rpId,
    timeout: CEREMONY_TIMEOUT_MS,
    userVerification: "required",
    allowCredentials: allow?.map(describe),
  });
}

/** Its `id` says which stored passkey to check it against. Undefined if it is malformed. */
export function readAssertion(ctx: SqlContext, answer: unknown): Promise<AuthenticationResponseJSON | undefined> {
  return orRefused(ctx, "assertion", () => parseAssertion(answer));
}

type Expected = { challenge: string; publicKey: string; counter: number; userHandle: string; wasListed: boolean };

/** What to store of a good assertion, or undefined. `wasListed` says that the options named this passkey. */
export function verifyAssertionOf(
  ctx: SqlContext,
  response: AuthenticationResponseJSON,
  { challenge, publicKey, counter, userHandle, wasListed }: Expected,
): Promise<Pick<Credential, "counter" | "backedUp"> | undefined> {
  return orRefused(ctx, "assertion", async () => {
    // WebAuthn §7.2 step 6, which the library leaves to us.
    const given = response.response.userHandle;
    if (given ? given !== userHandle : !wasListed) throw new Error("Not this passkey's user handle");
    const { verified, authenticationInfo } = await verifyAuthenticationResponse({
      response,
      expectedChallenge: challenge,
      expectedOrigin: ctx.settings.publicOrigin,
      expectedRPID: ctx.settings.rpId,
      requireUserVerification: true,
      credential: { id: response.id, publicKey: isoBase64URL.toBuffer(publicKey), counter },
    });
    if (!verified) throw new Error("The signature did not verify");
    return { counter: authenticationInfo.newCounter, backedUp: authenticationInfo.credentialBackedUp };
  });
}
