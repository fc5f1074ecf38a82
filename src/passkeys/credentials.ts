import type {
  AuthenticatorTransportFuture,
  PublicKeyCredentialCreationOptionsJSON,
  PublicKeyCredentialRequestOptionsJSON,
} from "@simplewebauthn/server";
import { type Actor, audit } from "../platform/audit.ts";
import type { Context, SqlContext } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import type { Passkey } from "../platform/generated/client.ts";

export type { Passkey };
export type CeremonyOptions = PublicKeyCredentialCreationOptionsJSON | PublicKeyCredentialRequestOptionsJSON;

/** Long enough to fetch a phone from another room. */
export const CEREMONY_TIMEOUT_MS = 300_000;

export function passkeysOf(ctx: Context, irs: string[]): Promise<Passkey[]> {
  return ctx.db.models.passkey.findMany({ where: { ir: { in: irs } }, orderBy: { registeredAt: "asc" } });
}

export async function descriptorsOf(
  ctx: SqlContext,
  irs: string[],
): Promise<{ id: string; transports?: AuthenticatorTransportFuture[] }[]> {
  const rows = await ctx.db.rows<Pick<Passkey, "webauthnId" | "transports">>(sql`
    SELECT webauthn_id AS "webauthnId", transports FROM passkeys WHERE ir = ANY (${irs}::text[]) ORDER BY registered_at`);
  return rows.map(({ webauthnId, transports }) => ({
    id: webauthnId,
    transports: transports.length > 0 ? (transports as AuthenticatorTransportFuture[]) : undefined,
  }));
}

/** False if the record has no such passkey. The caller holds the meter's lock. */
export async function removePasskey(ctx: Context, actor: Actor, ir: string, credentialId: string): Promise<boolean> {
  const { count } = await ctx.db.models.passkey.deleteMany({ where: { ir, credentialId } });
  if (count > 0) await audit(ctx, actor, "passkey.removed", ir, credentialId);
  return count > 0;
}

export function nameOf(ctx: SqlContext, { credentialId, sealed }: Passkey): string | null {
  return sealed && ctx.keyring.open<string>(credentialId, sealed);
}

export async function renamePasskey(ctx: Context, credentialId: string, name: string): Promise<void> {
  await ctx.db.models.passkey.updateMany({
    where: { credentialId },
    data: { sealed: ctx.keyring.seal(credentialId, name) },
  });
}
