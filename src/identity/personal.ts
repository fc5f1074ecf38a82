import type { SqlContext } from "../platform/context.ts";
import { randomBuffer, sha256 } from "../platform/ids.ts";

export type Address = {
  addressLine1: string;
  addressLine2?: string | null;
  townCity: string;
  county?: string | null;
  postcode: string;
};

export type Verification = {
  method: string;
  "verified-at": string;
  outcome: "verified" | "failed" | "partial";
  reference?: string | null;
  submitted?: unknown;
  "verified-against"?: unknown;
  detail?: unknown;
};

/**
 * What an erased record keeps of its address: 20 salted bits. About one address in a million fits them, so they name
 * nobody, yet they tell the same person's other records at that meter from an earlier occupant's.
 */
export type EmailTrace = { salt: string; bits: number };

/** The sealed part of an identity record. */
export type Personal = { email?: string; address?: Address; verification?: Verification; emailTrace?: EmailTrace };

export function traceOf(email: string, salt: string = randomBuffer(12).toString("hex")): EmailTrace {
  return { salt, bits: Buffer.from(sha256(salt + email), "base64url").readUInt32BE() >>> 12 };
}

/** The step between an address and its keyed hash. An access record seals this, so it can be hashed under a new key. */
export function emailDigest(email: string): string {
  return sha256(`email ${email}`);
}

export function emailHashes(ctx: SqlContext, email: string): string[] {
  return ctx.keyring.hashes(emailDigest(email));
}

/** The columns that follow from the personal fields. */
export function personalColumns(
  ctx: SqlContext,
  ir: string,
  personal: Personal,
): { sealed: string; emailHash: string | null; verificationOutcome: string | null } {
  return {
    sealed: ctx.keyring.seal(ir, personal),
    emailHash: personal.email ? ctx.keyring.hash(emailDigest(personal.email)) : null,
    verificationOutcome: personal.verification?.outcome ?? null,
  };
}
