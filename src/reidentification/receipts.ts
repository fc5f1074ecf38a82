import { importJWK, SignJWT } from "jose";
import type { AccessKey } from "../access/consent-request.ts";
import type { HomeProofView } from "../identity/home-proof.ts";
import { type Context, epochSeconds, perService, pluck, type SqlContext } from "../platform/index.ts";
import { signingKeyOf } from "../platform/signing-key.ts";
import type { Row } from "./row.ts";
import type { Evidence } from "./states.ts";

const privateKeyOf = perService((ctx) => {
  const { publicJwk, d } = signingKeyOf(ctx.keyring.writer);
  return importJWK({ ...publicJwk, d }, "ES256");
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

export async function signReceipt(
  ctx: SqlContext,
  { tokenRef, duid, mpxn, method }: Row,
  claims: Claims,
): Promise<string> {
  return new SignJWT({ mpxn, method, ...claims })
    .setProtectedHeader({ alg: "ES256", typ: "JWT", kid: ctx.keyring.writer.id })
    .setIssuer(ctx.settings.publicOrigin)
    .setAudience(duid)
    .setJti(tokenRef)
    .setIssuedAt(epochSeconds(ctx.clock.now()))
    .sign(await privateKeyOf(ctx));
}

/** Every public key that has signed a receipt, or is about to. */
export async function receiptKeys(ctx: Context): Promise<{ keys: unknown[] }> {
  const rows = await ctx.db.models.secretKey.findMany({ orderBy: { id: "asc" } });
  return { keys: pluck(rows, "publicJwk") };
}
