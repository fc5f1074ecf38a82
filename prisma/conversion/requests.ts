import { type Sql, sql } from "../../src/platform/database.ts";
import { type Batch, given } from "./batch.ts";
import { holderSql } from "./people.ts";

/** Those whom these records named at that time. */
const namedSql = (irs: Sql, at: Sql): Sql => sql`
  SELECT t.person_id FROM identity_records i JOIN tenures t USING (ir, email_version)
  WHERE i.ir = ANY (${irs}) AND coalesce(i.email_set_at <= ${at}, i.email_version = 1)
  UNION SELECT o.person_id FROM old_addresses o WHERE o.ir = ANY (${irs}) AND o.named_from <= ${at} AND ${at} < o.named_to`;

export async function convertRequests({ rows, keys }: Batch): Promise<void> {
  const prover = sql`(
    SELECT person_id FROM people WHERE person_id = coalesce(r.proof ->> 'personId', CASE WHEN r.proof ->> 'factor' = 'email'
      THEN (${namedSql(sql`ARRAY[r.proof ->> 'ir']`, sql`coalesce(r.confirmed_at, r.created_at)`)} LIMIT 1)
      ELSE ${holderSql(sql`r.proof ->> 'credentialId'`)} END))`;
  const putTo = sql`
    ${namedSql(sql`r.candidate_irs`, sql`r.created_at`)}
    UNION SELECT k.person_id FROM passkeys k JOIN tenures t USING (ir, person_id)
    WHERE k.ir = ANY (r.candidate_irs) AND t.email_version IS NULL AND t.state = 'open' AND k.registered_at < r.created_at
      AND NOT r.person_only`;
  await rows(sql`
    UPDATE reidentifications r SET secret_hash = ltrim(secret_hash, '+'), person_ids = CASE
      WHEN status = 'confirmed' OR proof ->> 'factor' IN ('email', 'passkey') THEN array_remove(ARRAY[${prover}], NULL)
      ELSE ARRAY(${putTo}) END
    WHERE token_ref = ANY (${keys})`);
  // A Data User keeps the subject that it has seen: the person's own, or else that of the passkey that it saw last.
  await rows(sql`
    UPDATE people p SET subjects = p.subjects || seen.subjects FROM (
      SELECT person_id, jsonb_object_agg(duid, jsonb_build_object('seed', seed, 'at', at) ORDER BY seed = person_id, at) AS subjects
      FROM (
        SELECT person_ids[1] AS person_id, duid, coalesce(proof ->> 'personId', proof ->> 'credentialId') AS seed,
          (extract(epoch FROM confirmed_at) * 1000)::bigint AS at
        FROM reidentifications WHERE token_ref = ANY (${keys}) AND subject IS NOT NULL) r
      JOIN people USING (person_id)
      WHERE coalesce((seed = person_id, at) > (subjects -> duid ->> 'seed' = person_id, (subjects -> duid -> 'at')::bigint), true)
      GROUP BY person_id) seen
    WHERE p.person_id = seen.person_id`);
}

export async function convertMail({ rows, keys, keyring }: Batch): Promise<void> {
  const queued = await rows<{ id: string; sealed: string }>(
    sql`SELECT id, sealed FROM outbox WHERE id = ANY (${keys}) AND kind = 'mail'`,
  );
  const resealed = queued.map(({ id, sealed }) => {
    const { letter, ...mail } = keyring.open<{ letter: unknown }>(id, sealed);
    return { id, sealed: keyring.seal(id, { email: letter, ...mail }) };
  });
  await rows(sql`
    UPDATE outbox o SET sealed = n.sealed, lane = coalesce(o.lane, 'codes') FROM ${given("outbox", resealed)} WHERE o.id = n.id`);
}
