import { createECDH } from "node:crypto";
import type { SecretKey } from "./keyring.ts";

export type PublicJwk = { kty: "EC"; crv: "P-256"; alg: "ES256"; use: "sig"; kid: string; x: string; y: string };

const P256_ORDER = 0xffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551n;

/** The receipt key pair of a secret key. 64 spare bits make the reduction's bias negligible (FIPS 186-5, A.2.1). */
export function signingKeyOf(key: SecretKey): { publicJwk: PublicJwk; d: string } {
  const scalar = (BigInt(`0x${key.derive("receipt", 40).toString("hex")}`) % (P256_ORDER - 1n)) + 1n;
  const d = Buffer.from(scalar.toString(16).padStart(64, "0"), "hex");
  const curve = createECDH("prime256v1");
  curve.setPrivateKey(d);
  const point = curve.getPublicKey();
  const x = point.subarray(1, 33).toString("base64url");
  const y = point.subarray(33).toString("base64url");
  return {
    publicJwk: { kty: "EC", crv: "P-256", alg: "ES256", use: "sig", kid: key.id, x, y },
    d: d.toString("base64url"),
  };
}
