import { createPrivateKey, sign } from "node:crypto";
import type { AccessKey } from "../access/consent-request.ts";
import type { HomeProofView } from "../identity/home-proof.ts";
import { type Context, epochSeconds, perService, pluck, type SqlContext } from "../platform/index.ts";
import { signingKeyOf } from "../platform/signing-key.ts";
import type { Row } from "./row.ts";
import type { Evidence } from "./states.ts";

const privateKeyOf = perService((ctx) => {
  const { publicJwk, d } = signingKeyOf(ctx.keyring.writer);
  return createPrivateKey({ key: { ...publicJwk, d }, format: "jwk" });
});

/** `agreed` is only for a request with terms. */
type Claims = {
  evidence: Evidence;
  subject: string;
  occupancy: string;
  "home-proof": HomeProofView;
  "access-keys": AccessKey[];
  agreed?: { "access-record": object; language: string };
};

/** A JWT. jose signs through WebCrypto, whose trip to another thread costs several times the signature. */
export function signReceipt(ctx: SqlContext, { tokenRef, duid, mpxn, method }: Row, claims: Claims): string {
  const header = { alg: "ES256", typ: "JWT", kid: ctx.keyring.writer.id };
  const issue = { iss: ctx.settings.publicOrigin, aud: duid, jti: tokenRef, iat: epochSeconds(ctx.clock.now()) };
  const signed = [header, { mpxn, method, ...claims, ...issue }]
    .map((part) => Buffer.from(JSON.stringify(part)).toString("base64url"))
    .join(".");
  const signature = sign("sha256", Buffer.from(signed), { key: privateKeyOf(ctx), dsaEncoding: "ieee-p1363" });
  return `${signed}.${signature.toString("base64url")}`;
}

/** Every public key that has signed a receipt, or is about to. */
export async function receiptKeys(ctx: Context): Promise<{ keys: unknown[] }> {
  const rows = await ctx.db.models.secretKey.findMany({ orderBy: { id: "asc" } });
  return { keys: pluck(rows, "publicJwk") };
}
