// The only writer of passkeys.

import { type Actor, audit, type Context, newId, type SqlContext, sql } from "../platform/index.ts";
import type { Credential } from "./webauthn.ts";

export type Passkey = Pick<Credential, "webauthnId" | "transports" | "aaguid"> & {
  credentialId: string;
  personId: string;
  /** The record that it was made on. */
  ir: string;
  /** If its person had no address: whom that record named then. */
  setUpFor: string | null;
  barredBy: string[];
  sealed: string | null;
  registeredAt: Date;
  lastUsedAt: Date | null;
};

const columns = sql`
  credential_id AS "credentialId", person_id AS "personId", ir, set_up_for AS "setUpFor", barred_by AS "barredBy",
  webauthn_id AS "webauthnId", transports, aaguid, sealed, registered_at AS "registeredAt", last_used_at AS "lastUsedAt"`;

/** Oldest first. */
export async function passkeysOf(ctx: SqlContext, personIds: string[]): Promise<Passkey[]> {
  if (personIds.length === 0) return [];
  return ctx.db.rows<Passkey>(sql`
    SELECT ${columns} FROM passkeys WHERE person_id = ANY (${personIds}::text[]) ORDER BY registered_at, credential_id`);
}

export async function userHandlesOf(ctx: SqlContext, personId: string): Promise<string[]> {
  const rows = await ctx.db.rows<{ handle: string }>(sql`
    SELECT DISTINCT user_handle AS handle FROM passkeys WHERE person_id = ${personId}`);
  return rows.map(({ handle }) => handle);
}

export type Verifiable = Passkey & { publicKey: string; counter: string; userHandle: string };

export async function findByWebauthnId(ctx: SqlContext, webauthnId: string): Promise<Verifiable | undefined> {
  const [stored] = await ctx.db.rows<Verifiable>(sql`
    SELECT ${columns}, public_key AS "publicKey", counter::text, user_handle AS "userHandle"
    FROM passkeys WHERE webauthn_id = ${webauthnId}`);
  return stored;
}

type NewPasskey = Credential & Pick<Passkey, "personId" | "ir" | "setUpFor" | "barredBy"> & { userHandle: string };

/** Gives its id. One that is already ours is refused, or one person could overwrite another's passkey. */
export async function addPasskey(ctx: SqlContext, made: NewPasskey): Promise<string | undefined> {
  const [added] = await ctx.db.rows<{ id: string }>(sql`
    INSERT INTO passkeys (credential_id, person_id, ir, set_up_for, barred_by, user_handle, webauthn_id, public_key, counter,
      transports, backed_up, aaguid, registered_at)
    VALUES (${newId("cred")}, ${made.personId}, ${made.ir}, ${made.setUpFor}, ${made.barredBy}::text[], ${made.userHandle},
      ${made.webauthnId}, ${made.publicKey}, ${made.counter}::bigint, ${made.transports}::text[], ${made.backedUp},
      ${made.aaguid}, ${ctx.clock.now()})
    ON CONFLICT DO NOTHING RETURNING credential_id AS id`);
  return added?.id;
}

/** The counter is checked again as it is stored, since a clone may be answering on another instance. */
export async function noteUse(
  ctx: SqlContext,
  credentialId: string,
  { counter, backedUp }: Pick<Credential, "counter" | "backedUp">,
): Promise<boolean> {
  const updated = await ctx.db.rows(sql`
    UPDATE passkeys SET counter = ${counter}::bigint, backed_up = ${backedUp}, last_used_at = ${ctx.clock.now()}
    WHERE credential_id = ${credentialId} AND (counter = 0 OR counter < ${counter}::bigint) RETURNING 1 AS updated`);
  return updated.length > 0;
}

export async function renamePasskey(ctx: Context, credentialId: string, name: string): Promise<void> {
  const data = { sealed: ctx.keyring.seal(credentialId, name) };
  await ctx.db.models.passkey.updateMany({ where: { credentialId }, data });
}

export async function barPasskey(ctx: Context, credentialId: string, duid: string): Promise<void> {
  await ctx.db.models.passkey.updateMany({ where: { credentialId }, data: { barredBy: { push: duid } } });
}

/** The sessions that they opened go with them. */
export async function deletePasskeys(ctx: Context, actor: Actor, passkeys: Passkey[]): Promise<void> {
  for (const { credentialId, ir } of passkeys) {
    const { count } = await ctx.db.models.passkey.deleteMany({ where: { credentialId } });
    if (count > 0) await audit(ctx, actor, "passkey.removed", ir, credentialId);
  }
}

export async function movePasskeys(ctx: Context, from: string, into: string): Promise<void> {
  await ctx.db.models.passkey.updateMany({ where: { personId: from }, data: { personId: into, setUpFor: null } });
  await ctx.db.models.passkey.updateMany({ where: { setUpFor: from }, data: { setUpFor: into } });
}
