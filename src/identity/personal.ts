import { spellingsOf } from "../platform/addresses.ts";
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
export type Personal = Particulars & { verification?: Verification };

/** All of it that a look-up needs. */
export type Particulars = { email?: string; address?: Address; emailTrace?: EmailTrace };

/** A verification is any JSON that a company likes, so it is cut off unparsed. No string can hold these bare quotes. */
export function openParticulars(ctx: SqlContext, ir: string, sealed: string): Particulars {
  const json = ctx.keyring.openText(ir, sealed);
  const end = json.search(/[{,]"verification":/);
  return JSON.parse(end < 0 ? json : `${json.slice(0, end) || "{"}}`) as Particulars;
}

export function traceOf(email: string, salt: string = randomBuffer(12).toString("hex")): EmailTrace {
  return { salt, bits: Buffer.from(sha256(salt + email), "base64url").readUInt32BE() >>> 12 };
}

/** The step between an address and its keyed hash. It is sealed where the address is not, so it can be hashed under a new key. */
export function emailDigest(email: string): string {
  return sha256(`email ${email}`);
}

/** Every keyed hash under which an address may be stored. */
export function emailHashes(ctx: SqlContext, email: string): string[] {
  return spellingsOf(email).flatMap((spelling) => ctx.keyring.hashes(emailDigest(spelling)));
}

/** The columns that follow from the personal fields. */
export function personalColumns(
  ctx: SqlContext,
  ir: string,
  { verification, ...particulars }: Personal,
): { sealed: string; emailHash: string | null; verificationOutcome: string | null } {
  return {
    // The verification goes last, where `openParticulars` leaves it.
    sealed: ctx.keyring.seal(ir, { ...particulars, verification }),
    emailHash: particulars.email ? ctx.keyring.hash(emailDigest(particulars.email)) : null,
    verificationOutcome: verification?.outcome ?? null,
  };
}
