import { createLocalJWKSet, type JSONWebKeySet, jwtVerify } from "jose";
import type { Receipt, ReceiptKeys } from "./types/index.ts";

export type ReceiptChecks = {
  /** The service's origin. */
  issuer?: string;
  /** The DUID that it must have been made for. */
  audience?: string;
};

/**
 * Gives a receipt's claims, or throws unless one of these keys signed it. It needs no credentials and no network:
 * `keys` is a saved copy of the service's /.well-known/jwks.json.
 */
export async function verifyReceipt(
  receipt: string | null,
  keys: ReceiptKeys,
  { issuer, audience }: ReceiptChecks = {},
): Promise<Receipt> {
  if (!receipt) throw new TypeError("There is no receipt. Only a confirmed status has one.");
  if (!Array.isArray(keys?.keys))
    throw new TypeError("The keys must be the parsed JSON of the service's /.well-known/jwks.json.");
  const checks = { issuer, audience, algorithms: ["ES256"], requiredClaims: ["iss", "aud", "jti", "iat", "mpxn"] };
  return (await jwtVerify<Receipt>(receipt.replace(/\s+/g, ""), createLocalJWKSet(keys as JSONWebKeySet), checks))
    .payload;
}
