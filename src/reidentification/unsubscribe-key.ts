// What the link that stops a company's campaign mail carries. It is made from what the request already stores, so it
// costs no write and outlasts a key rotation, and it leads back to neither the request's link nor the address.

import { hash } from "node:crypto";
import { sameSecret, sha256 } from "../platform/ids.ts";

type Request = { tokenRef: string; secretHash: string };

const PREFIX = "mlr_";
const HALF = 24;

function keyOf({ tokenRef, secretHash }: Request): string {
  return tokenRef.slice(PREFIX.length) + hash("sha256", `unsubscribe ${secretHash}`, "hex").slice(0, HALF);
}

export function unsubscribeUrlOf(origin: string, { tokenRef, secret }: { tokenRef: string; secret: string }): string {
  return `${origin}/unsubscribe?key=${keyOf({ tokenRef, secretHash: sha256(secret) })}`;
}

export function tokenRefIn(key: string): string {
  return PREFIX + key.slice(0, HALF);
}

export function isKeyOf(request: Request, key: string): boolean {
  return sameSecret(keyOf(request), key);
}
