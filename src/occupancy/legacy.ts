// A current person with an active consent that was made from a token-ref under release 0.1.0 counts as a resident.
import { emailHashes } from "../identity/personal.ts";
import type { SqlContext } from "../platform/context.ts";
import { type Sql, sql } from "../platform/database.ts";
import { newId } from "../platform/ids.ts";
import { latestRecordsOf } from "./currency.ts";
import { type Meter, residentOf } from "./household.ts";

export type LegacyConsent = { customerHash: string; madeAt: number };

/**
 * Whether history shows that a token-ref was spent on the access_records row `access`. One statement wrote the audit
 * events of a creation, so the token-ref's follows the key's closely.
 */
export function madeFromTokenRefSql(access: Sql): Sql {
  return sql`(NOT ${access}.shows_ir OR EXISTS (
    SELECT FROM audit_events e WHERE e.subject = ${access}.ak AND (
      e.action = 'access-record.renewed' OR (e.action = 'access-record.created' AND EXISTS (
        SELECT FROM audit_events f WHERE f.id > e.id AND f.id <= e.id + 200
          AND f.transaction_id = e.transaction_id AND starts_with(f.subject, 'mlr_'))))))`;
}

export function legacyConsentsSql(ctx: SqlContext, mpxn: Sql): Sql {
  // Once a later release has written the record, its history may hold newer token-refs. Confirmer 0 is then the old one.
  const confirmedThen = sql`CASE WHEN a.customer_confirmed IS NULL THEN ${madeFromTokenRefSql(sql`a`)}
    ELSE EXISTS (SELECT FROM access_confirmers c WHERE c.id = a.ak || ' 0') END`;
  return sql`(
    SELECT coalesce(json_agg(json_build_object('customerHash', a.customer_hash, 'madeAt', extract(epoch FROM a.created_at))), '[]')
    FROM access_records a
    WHERE a.mpxn = ${mpxn} AND CASE WHEN a.is_legacy AND a.customer_hash IS NOT NULL
      AND a.legal_basis IN ('uk-consent', 'uk-explicit-consent')
      AND a.revoked_at IS NULL AND coalesce(a.expiry > ${ctx.clock.now()}, true) THEN ${confirmedThen} END)`;
}

/**
 * Every write at a meter stores these first, those who are not current too. So each is judged on the records as 0.1.0
 * left them, and a company can neither make nor unmake one afterwards.
 */
export function addLegacyResidents(ctx: SqlContext, meter: Meter, consents: LegacyConsent[]): void {
  if (consents.length === 0) return;
  for (const { mailbox, emailSetAt, standing } of meter.records) {
    if (!mailbox || residentOf(meter, mailbox)) continue;
    const hashes = emailHashes(ctx, mailbox);
    // An address that came after the consent is not the one that was proved.
    if (!consents.some(({ customerHash, madeAt }) => hashes.includes(customerHash) && (emailSetAt ?? 0) <= madeAt))
      continue;
    const [latest] = latestRecordsOf(meter, { key: mailbox });
    const isCurrent = standing === "current" || latest?.standing === "current";
    const record = latest ?? meter.records.find((each) => each.mailbox === mailbox);
    if (!record) continue;
    meter.residents.push({
      id: newId("res"),
      party: mailbox,
      personId: null,
      credentialId: null,
      ir: record.ir,
      movedInOn: record.moveInDate,
      clearedTo: record.moveInDate,
      newcomerSince: null,
      residentSince: isCurrent ? meter.now.toISOString() : null,
      oustedBy: null,
      movedOutAt: null,
    });
  }
}
