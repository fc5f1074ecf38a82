import { emailHashes } from "../identity/personal.ts";
import type { Customer } from "../people/customers.ts";
import { ensurePerson } from "../people/people.ts";
import { audit } from "../platform/audit.ts";
import { type Context, inTransaction } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import type { Passkey } from "../platform/generated/client.ts";
import { providerOf } from "./providers.ts";
import { MOST_PASSKEYS } from "./registration.ts";

export { CEREMONY_TIMEOUT_MS, type CeremonyOptions } from "./webauthn.ts";
export type { Passkey };

/** Those that were made on these records, less any that the owner has shut out. */
export async function passkeysOf(ctx: Context, records: { ir: string; duid: string }[]): Promise<Passkey[]> {
  const owners = new Map(records.map(({ ir, duid }) => [ir, duid]));
  const where = { ir: { in: [...owners.keys()] } };
  const made = await ctx.db.models.passkey.findMany({ where, orderBy: { registeredAt: "asc" } });
  return made.filter(({ ir, barredBy }) => !barredBy.includes(owners.get(ir) ?? ""));
}

export type CustomersPasskey = {
  credentialId: string;
  ir: string;
  mpxn: string;
  name: string | null;
  provider: string | null;
  registeredAt: Date;
  lastUsedAt: Date | null;
  /** The owner of the record whose passkey it is. Null if it is the person's own. */
  setUpThrough: string | null;
  mayRename: boolean;
};

type Row = Pick<Passkey, "credentialId" | "ir" | "personId" | "sealed" | "aaguid" | "registeredAt" | "lastUsedAt"> & {
  mpxn: string;
  duid: string;
};

/** A person's own, and those that answer for a record that names them. A record's passkey sees only itself. */
export async function passkeysOfCustomer(ctx: Context, customer: Customer): Promise<CustomersPasskey[]> {
  const own = "person" in customer ? customer.credentialIds : [customer.credentialId];
  const hashes = "person" in customer ? emailHashes(ctx, customer.person.email) : [];
  const rows = await ctx.db.rows<Row>(sql`
    SELECT p.credential_id AS "credentialId", p.ir, p.person_id AS "personId", p.sealed, p.aaguid, i.mpxn, i.duid,
      p.registered_at AS "registeredAt", p.last_used_at AS "lastUsedAt"
    FROM passkeys p JOIN identity_records i USING (ir) WHERE p.credential_id = ANY (${own}::text[] || ARRAY(
      SELECT credential_id FROM identity_records JOIN passkeys USING (ir)
      WHERE email_hash = ANY (${hashes}::text[]) AND duid <> ALL (barred_by)))
    ORDER BY p.registered_at`);
  return rows.map(({ sealed, aaguid, personId, duid, ...row }) => {
    const isOwn = own.includes(row.credentialId);
    // Another person's passkey was made here under an earlier address. What they call it, and when they use it, is theirs.
    const isAnothers = !isOwn && personId !== null;
    return {
      ...row,
      name: sealed && !isAnothers ? ctx.keyring.open<string>(row.credentialId, sealed) : null,
      provider: isAnothers ? null : providerOf(aaguid),
      lastUsedAt: isAnothers ? null : row.lastUsedAt,
      setUpThrough: isOwn && personId ? null : duid,
      mayRename: !isAnothers,
    };
  });
}

export async function renamePasskey(ctx: Context, credentialId: string, name: string): Promise<void> {
  await ctx.db.models.passkey.updateMany({
    where: { credentialId },
    data: { sealed: ctx.keyring.seal(credentialId, name) },
  });
}

/** Makes a record's passkey the person's, once its holder has given a code that was sent to the record's address. */
export function adoptPasskey(outer: Context, credentialId: string, email: string): Promise<boolean> {
  return inTransaction(outer, async (ctx) => {
    const { personId } = await ensurePerson(ctx, email);
    const [adopted] = await ctx.db.rows<{ ir: string }>(sql`
      UPDATE passkeys p SET person_id = ${personId}, user_handle = coalesce(p.user_handle, i.user_handle)
      FROM identity_records i
      WHERE p.credential_id = ${credentialId} AND p.person_id IS NULL AND p.barred_by = '{}' AND i.ir = p.ir
        AND i.email_hash = ANY (${emailHashes(ctx, email)}::text[])
        AND (SELECT count(*) FROM passkeys WHERE person_id = ${personId}) < ${MOST_PASSKEYS}::int
      RETURNING p.ir`);
    if (adopted) await audit(ctx, "customer", "passkey.adopted", adopted.ir, credentialId);
    return adopted !== undefined;
  });
}
