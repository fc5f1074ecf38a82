import type { Context } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import type { Occupant } from "./meter.ts";
import { emailDigest, emailHashes } from "./personal.ts";

/** A stretch of time in which a record named one address. `to` is null if it still does. */
export type AddressPeriod = { ir: string; mpxn: string; from: Date; to: Date | null };

/** Call as a record loses its address, so that a request stays with whomever it was put to. With none, nothing is kept. */
export async function keepFormerAddress(ctx: Context, record: Occupant): Promise<void> {
  const { ir, mpxn, email, emailVersion, emailSetAt } = record;
  if (!email) return;
  const [id, digest, from] = [
    `${ir} ${emailVersion}`,
    emailDigest(email),
    new Date(Math.round((emailSetAt ?? 0) * 1000)),
  ];
  await ctx.db.rows(sql`
    INSERT INTO former_addresses (id, ir, mpxn, email_hash, sealed, named_from, named_to)
    SELECT ${id}, ${ir}, ${mpxn}, ${ctx.keyring.hash(digest)}, ${ctx.keyring.seal(id, digest)}, ${from}::timestamptz,
      ${ctx.clock.now()}::timestamptz
    WHERE EXISTS (SELECT FROM reidentifications WHERE mpxn = ${mpxn} AND ${ir} = ANY (candidate_irs) AND created_at >= ${from})`);
}

export async function addressPeriodsOf(ctx: Context, email: string): Promise<AddressPeriod[]> {
  const hashes = emailHashes(ctx, email);
  return ctx.db.rows<AddressPeriod>(sql`
    SELECT ir, mpxn, email_set_at AS "from", NULL AS "to" FROM identity_records WHERE email_hash = ANY (${hashes}::text[])
    UNION ALL
    SELECT ir, mpxn, named_from, named_to FROM former_addresses WHERE email_hash = ANY (${hashes}::text[])`);
}
