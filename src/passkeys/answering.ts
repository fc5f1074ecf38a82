import { bestFirst, type Occupant } from "../identity/meter.ts";
import { personHashes } from "../people/people.ts";
import type { SqlContext } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import type { Descriptor } from "./webauthn.ts";

type Stored = Descriptor & { credentialId: string; ir: string; barredBy: string[]; emailHash: string | null };

/** A passkey, and the record that it answers for. If not `isPersons`, it counts there as the record's own. */
export type Answering = { passkey: Descriptor & { credentialId: string }; record: Occupant; isPersons: boolean };

/**
 * A person's passkey answers for every record that names them. Any passkey answers, as the record's, for the record that
 * it was made on. Neither holds where the record's owner has shut it out.
 */
export async function passkeysFor(ctx: SqlContext, records: Occupant[], personOnly = false): Promise<Answering[]> {
  if (records.length === 0) return [];
  const naming = new Map<string | null, Occupant[]>();
  for (const record of records.toSorted(bestFirst)) {
    for (const hash of record.email ? personHashes(ctx, record.email) : []) {
      if (!naming.get(hash)?.push(record)) naming.set(hash, [record]);
    }
  }
  const byIr = new Map(records.map((record) => [record.ir, record]));
  const stored = await ctx.db.rows<Stored>(sql`
    SELECT p.credential_id AS "credentialId", p.webauthn_id AS "webauthnId", p.transports, p.ir, p.barred_by AS "barredBy",
      (SELECT email_hash FROM people WHERE person_id = p.person_id) AS "emailHash"
    FROM passkeys p WHERE p.credential_id = ANY (ARRAY(
      SELECT credential_id FROM passkeys WHERE ir = ANY (${[...byIr.keys()]}::text[])
      UNION ALL
      SELECT credential_id FROM people JOIN passkeys USING (person_id) WHERE email_hash = ANY (${[...naming.keys()]}::text[])))
    ORDER BY p.registered_at`);
  return stored.flatMap(({ ir, barredBy, emailHash, ...passkey }): Answering[] => {
    const admits = (record: Occupant): boolean => !barredBy.includes(record.duid);
    const theirs = (naming.get(emailHash) ?? []).filter(admits);
    const asPersons = theirs.find((record) => record.ir === ir) ?? theirs[0];
    if (asPersons) return [{ passkey, record: asPersons, isPersons: true }];
    const record = byIr.get(ir);
    return record && admits(record) && !personOnly ? [{ passkey, record, isPersons: false }] : [];
  });
}
