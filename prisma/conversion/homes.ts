// Reads each meter as an earlier release left it, and stores what owners.ts makes of that.
import { type Personal, traceOf } from "../../src/identity/personal.ts";
import { spellingsOf } from "../../src/platform/addresses.ts";
import { londonDate, timestamp } from "../../src/platform/clock.ts";
import { type Sql, sql } from "../../src/platform/database.ts";
import { newId, sha256 } from "../../src/platform/ids.ts";
import { type Batch, given } from "./batch.ts";
import * as owners from "./owners.ts";
import { holdersOf, peopleOf } from "./people.ts";

type Terms = { "access-event": object };
type Evidence = { digest?: string; credential_id?: string | null; person_id?: string };
type Confirmer = owners.Confirmer & Evidence & { id: string; turn: number; sealed: string; agreed?: unknown };
type Access = Omit<owners.Access, "confirmers"> & {
  ak: string;
  duid: string;
  sealed: string;
  terms: Terms;
  digest?: string;
  confirmers: Confirmer[];
  customer_confirmed: string | null;
  terms_hash: string | null;
  had_token_ref: boolean;
  renewed_at: string | null;
};
type Home = Omit<owners.Home, "residents" | "periods" | "access"> & {
  mpxn: string;
  residents: (owners.Resident & Evidence & { since: string | null })[];
  periods: (owners.Period & Evidence & { id: string; sealed: string })[];
  access: Access[];
};

const isConsent = sql`a.legal_basis IN ('uk-consent', 'uk-explicit-consent')`;
const list = (select: Sql): Sql => sql`(SELECT coalesce(json_agg(each), '[]') FROM (${select}) each)`;
const audited = (subject: Sql, action: string): Sql =>
  sql`FROM audit_events e WHERE e.subject = ${subject} AND e.action = ${action}`;

/** 0.1.0 did not note it. One statement wrote the audit events of a creation, so the token-ref's follows the key's closely. */
const hadTokenRef = sql`(a.customer_confirmed IS NULL AND (NOT a.shows_ir OR EXISTS (SELECT ${audited(sql`a.ak`, "access-record.renewed")})
  OR EXISTS (SELECT ${audited(sql`a.ak`, "access-record.created")} AND EXISTS (
    SELECT FROM audit_events f WHERE f.id > e.id AND f.id <= e.id + 200
      AND f.transaction_id = e.transaction_id AND starts_with(f.subject, 'mlr_')))))`;

/** Leaves out the meters where nothing has happened but the making of records. */
function readHomes({ rows, keys, now }: Batch): Promise<Home[]> {
  const today = sql`${londonDate(now)}::date`;
  const isActive = sql`a.revoked_at IS NULL AND coalesce(a.expiry > ${now}, true)`;
  const irs = sql`ARRAY(SELECT ir FROM identity_records WHERE mpxn = m)`;
  const counts = sql`i.vid IS NULL AND i.verification_outcome IS DISTINCT FROM 'failed'`;
  return rows<Home>(sql`
    SELECT m AS mpxn, ${list(sql`
      SELECT i.ir, i.email_version, i.email_set_at, i.move_in_date, i.email_hash IS NOT NULL AS has_address,
        (SELECT person_id FROM tenures WHERE ir = i.ir) AS named, CASE WHEN i.erased_at IS NOT NULL THEN i.sealed END AS erased,
        ARRAY(SELECT e.at ${audited(sql`i.ir`, "identity-record.email-changed")} ORDER BY e.id) AS changes,
        ${counts} AND NOT i.created_in_error
          AND i.move_in_date <= coalesce(i.left_on, (i.erased_at AT TIME ZONE 'Europe/London')::date, ${today}) AS has_moved_in,
        ${counts} AND i.erased_at IS NULL AND i.left_on IS NULL AND coalesce(i.move_out_date > ${today}, true)
          AND i.move_in_date <= ${today} AND NOT EXISTS (SELECT FROM tenancy_changes t WHERE t.mpxn = m AND t.vid IS NULL
            AND t.effective_date > i.move_in_date AND t.effective_date <= ${today}) AS is_live
      FROM identity_records i WHERE i.mpxn = m ORDER BY i.created_at`)} AS records,
    ${list(sql`
      SELECT id, ir, person_id, credential_id, moved_in_on, person_id IS NULL AS is_passkey, least(newcomer_since, resident_since) AS since
      FROM residents WHERE mpxn = m ORDER BY is_passkey, moved_in_on DESC, resident_since`)} AS residents,
    ${list(sql`SELECT ir, person_id, registered_at FROM passkeys WHERE ir = ANY (${irs}) ORDER BY barred_by <> '{}', registered_at`)} AS passkeys,
    ${list(sql`SELECT id, ir, sealed, named_from, named_to FROM old_addresses WHERE ir = ANY (${irs})`)} AS periods,
    ${list(sql`
      SELECT a.ak, a.duid, a.ir, a.sealed, a.created_at, a.customer_confirmed, a.terms_hash, ${hadTokenRef} AS had_token_ref,
        (SELECT max(e.at) ${audited(sql`a.ak`, "access-record.renewed")}) AS renewed_at,
        ${isActive} AND (${isConsent} OR a.was_consent IS TRUE) AS is_active_consent,
        ${isActive} AND ${isConsent} AND a.is_legacy AS makes_resident,
        CASE WHEN a.is_legacy THEN (SELECT k.person_id FROM reidentifications r JOIN passkeys k ON k.credential_id = r.proof ->> 'credentialId'
          WHERE r.mpxn = m AND r.spent_on = a.ak ORDER BY r.confirmed_at DESC LIMIT 1) END AS spender,
        ${list(sql`SELECT id, turn, credential_id, sealed FROM old_confirmers WHERE ak = a.ak ORDER BY turn DESC`)} AS confirmers
      FROM access_records a WHERE a.mpxn = m`)} AS access
    FROM unnest(${keys}::text[]) m
    WHERE EXISTS (SELECT FROM access_records WHERE mpxn = m) OR EXISTS (SELECT FROM residents WHERE mpxn = m)
      OR EXISTS (SELECT FROM identity_records i WHERE mpxn = m AND (email_version > 1 OR had_passkey OR erased_at IS NOT NULL))`);
}

/** Reads an access record as 0.2.0 did. Turn 0 is a confirmation under 0.1.0. */
function openAccess({ keyring }: Batch, access: Access): void {
  const { ak, ir, created_at, had_token_ref, customer_confirmed } = access;
  const { terms, customerDigest: digest } = keyring.open<{ terms: Terms; customerDigest?: string }>(ak, access.sealed);
  const { "controller-reference": _, ...event } = terms["access-event"] as { "controller-reference"?: string };
  const isSameTerms = access.terms_hash === sha256(JSON.stringify({ ...terms, "access-event": event }));
  const confirmers = had_token_ref
    ? [{ id: `${ak} 0`, turn: 0, sealed: "", ir, at: access.renewed_at ?? created_at }]
    : access.confirmers.map((each) => ({ ...each, ...keyring.open<Confirmer>(each.id, each.sealed), at: created_at }));
  Object.assign(access, {
    terms,
    digest,
    confirmers,
    is_confirmed: confirmers.length > 0 || (customer_confirmed ?? "none") !== "none",
    makes_resident: access.makes_resident && confirmers.some(({ id }) => id === `${ak} 0`),
    customer_confirmed: had_token_ref ? "identified" : (isSameTerms && customer_confirmed) || "none",
  });
}

/** Turns each digest and credential id into a person, and finds whom each erased record named. */
async function findPeople(batch: Batch, homes: Home[]): Promise<void> {
  const { rows, keyring } = batch;
  const [access, periods] = [homes.flatMap((home) => home.access), homes.flatMap((home) => home.periods)];
  for (const each of access) openAccess(batch, each);
  for (const period of periods) period.digest = keyring.open<string>(period.id, period.sealed);
  // What 0.1.0 says of a confirmer is only the access record's digest, which may have been moved.
  const confirmers = access.flatMap((each) =>
    each.confirmers.filter(({ turn, digest }) => turn > 0 || digest !== each.digest),
  );
  const evidence: Evidence[] = [...periods, ...confirmers, ...homes.flatMap((home) => home.residents)];
  const byDigest = await peopleOf(batch, { digests: [...evidence, ...access].flatMap(({ digest }) => digest ?? []) });
  const holders = await holdersOf(
    batch,
    evidence.flatMap(({ credential_id }) => credential_id ?? []),
  );
  for (const each of evidence)
    each.person_id ??= byDigest.get(each.digest ?? "") ?? holders.get(each.credential_id ?? "");
  for (const each of access) each.addressee = byDigest.get(each.digest ?? "");

  const idsAt = (home: Home): string[] => [
    ...home.records.flatMap(({ named }) => named ?? []),
    ...home.access.flatMap(({ addressee }) => addressee ?? []),
    ...[...claimsAt(home), ...home.periods].map(({ person_id }) => person_id),
  ];
  const stored = await rows<{ id: string; sealed: string | null; has_address: boolean; has_way_in: boolean }>(sql`
    SELECT person_id AS id, sealed, sealed IS NOT NULL AS has_address,
      sealed IS NOT NULL OR EXISTS (SELECT FROM passkeys k WHERE k.person_id = p.person_id) AS has_way_in
    FROM people p WHERE person_id = ANY (${homes.flatMap(idsAt)}::text[])`);
  const people = new Map(stored.map((person) => [person.id, person]));
  for (const home of homes) {
    home.people = people;
    for (const record of home.records) {
      const trace = record.erased && keyring.open<Personal>(record.ir, record.erased).emailTrace;
      if (!trace) continue;
      const fits = (id: string): boolean => {
        const { sealed } = people.get(id) ?? {};
        const email = sealed && keyring.open<{ email?: string }>(id, sealed).email;
        return Boolean(
          email && spellingsOf(email).some((spelling) => traceOf(spelling, trace.salt).bits === trace.bits),
        );
      };
      // Of some people only a digest is left, which no trace fits. The record's last address may be known all the same.
      const last = home.periods.find(({ id }) => id === `${record.ir} ${record.email_version}`)?.person_id;
      const only = record.email_version === 1 ? home.access.find(({ ir }) => ir === record.ir)?.addressee : undefined;
      Object.assign(record, { has_address: true, named: last ?? [...new Set(idsAt(home))].find(fits) ?? only ?? null });
    }
  }
}

function claimsAt({ residents, passkeys, access }: Home): owners.Claim[] {
  return [
    ...residents.map(({ ir, person_id, is_passkey, since }) => ({ ir, person_id, at: (is_passkey && since) || "" })),
    ...passkeys.map(({ ir, person_id, registered_at }) => ({ ir, person_id, at: registered_at })),
    ...access.flatMap(({ confirmers }) =>
      confirmers.flatMap(({ ir, person_id }) => (person_id ? { ir, person_id, at: "" } : [])),
    ),
  ];
}

/** All that is to be stored for one meter. */
function judge({ keyring, now }: Batch, home: Home) {
  const { mpxn } = home;
  const added = owners.unstoredResidents(home).map(({ person_id, record, isCurrent }) => ({
    id: newId("res"),
    mpxn,
    person_id,
    ir: record.ir,
    moved_in_on: record.move_in_date,
    resident_since: isCurrent ? now : null,
  }));
  home.residents.unshift(...added.map((resident) => ({ ...resident, is_passkey: false, since: null })));
  const owned = home.access.map((access) => ({ access, owner: owners.ownerOf(home, access) }));
  const claims = [...claimsAt(home), ...owned.flatMap(({ owner }) => owner ?? [])];
  const tenures = home.records.flatMap((record) => [
    ...(record.erased && record.named ? [{ ...record, person_id: record.named, state: "open" }] : []),
    ...owners.otherTenures(home, record, claims),
  ]);
  const handedOver = home.records.filter((record) => owners.isHandedOver(home, record));
  const access = owned.map(({ access: { ak, duid, ir, terms, confirmers, ...access }, owner }) => {
    const person_id = owner?.person_id;
    const stands =
      handedOver.some((record) => record.ir === ir) &&
      [...home.records.map((record) => ({ ...record, person_id: record.named, state: "open" })), ...tenures].some(
        (tenure) => tenure.ir === ir && tenure.person_id === person_id && tenure.state === "open",
      );
    const { agreed } = confirmers.find((each) => each.person_id === person_id && each.agreed) ?? {};
    const isOrphan = !owner && access.is_active_consent && access.is_confirmed;
    const { is_confirmed, customer_confirmed } = access;
    return {
      ak,
      duid,
      mpxn,
      person_id,
      is_confirmed,
      customer_confirmed,
      handovers: Number(stands),
      sealed: keyring.seal(ak, { terms, agreed }),
      isOrphan,
    };
  });
  const passkeyResidents = home.residents.flatMap(({ id, person_id, is_passkey }) =>
    is_passkey ? { id, person_id, kept: home.residents.find((each) => each.person_id === person_id)?.id } : [],
  );
  return { mpxn, added, tenures, handedOver, access, passkeyResidents };
}

/** A passkey's residency becomes its person's. Where they have one already, whatever pointed to it points to that. */
async function moveResidents({ rows, keys }: Batch, moved: object[]): Promise<void> {
  if (moved.length === 0) return;
  const n = sql`json_to_recordset(${JSON.stringify(moved)}::json) AS n (id text, person_id text, kept text)`;
  await rows(sql`DELETE FROM notices t USING ${n} WHERE t.newcomer_id = n.id AND t.person_id = n.person_id`);
  await rows(sql`UPDATE notices t SET newcomer_id = n.kept FROM ${n} WHERE t.newcomer_id = n.id AND n.id <> n.kept`);
  await rows(
    sql`UPDATE namings t SET lapsed_by = n.kept FROM ${n} WHERE t.mpxn = ANY (${keys}) AND t.lapsed_by = n.id`,
  );
  await rows(
    sql`UPDATE residents t SET ousted_by = nullif(n.kept, t.id) FROM ${n} WHERE t.mpxn = ANY (${keys}) AND t.ousted_by = n.id`,
  );
  await rows(sql`DELETE FROM residents t USING ${n} WHERE t.id = n.id AND n.id <> n.kept`);
  await rows(sql`UPDATE residents t SET person_id = n.person_id FROM ${n} WHERE t.id = n.id`);
}

/** Nobody could ever withdraw these consents, so they end now, and their holders hear of it. */
async function endOrphans(
  { rows, keyring, now }: Batch,
  orphans: { ak: string; duid: string; mpxn: string }[],
): Promise<void> {
  for (const { ak, duid, mpxn } of orphans) {
    const webhooks = await rows<{ wid: string }>(sql`
      WITH ended AS (UPDATE access_records SET revoked_at = ${now}, ended_by = 'passkey-removed' WHERE ak = ${ak}), audited AS (
        INSERT INTO audit_events (at, actor, action, subject) VALUES (${now}, 'service', 'access-record.withdrawn', ${ak}))
      SELECT wid FROM webhooks WHERE duid = ${duid} AND 'consent.withdrawal' = ANY (event_types)`);
    for (const { wid } of webhooks) {
      const [id, eventId, eventType, at] = [newId("job"), newId("evt"), "consent.withdrawal", timestamp(now)];
      const payload = { ak, mpxn, duid, "revoked-at": at, reason: "passkey-removed" };
      const body = JSON.stringify({ "event-id": eventId, "event-type": eventType, "occurred-at": at, wid, payload });
      await rows(sql`
        INSERT INTO outbox (id, kind, lane, bulk, sealed, attempts, run_at, created_at)
        VALUES (${id}, 'webhook', ${wid}, true, ${keyring.seal(id, { eventId, eventType, body })}, 0, ${now}, ${now})`);
    }
  }
}

export async function convertHomes(batch: Batch): Promise<void> {
  const { rows, now } = batch;
  const homes = await readHomes(batch);
  if (homes.length === 0) return;
  await findPeople(batch, homes);
  const judged = homes.map((home) => judge(batch, home));
  const access = judged.flatMap((home) => home.access);
  await rows(sql`
    WITH added AS (
      INSERT INTO residents (id, mpxn, person_id, ir, moved_in_on, cleared_to, resident_since)
      SELECT id, mpxn, person_id, ir, moved_in_on, moved_in_on, resident_since FROM ${given(
        "residents",
        judged.flatMap((home) => home.added),
      )}
    ), tenured AS (
      INSERT INTO tenures (ir, person_id, email_version, state, moved_in_on, owns_verification)
      SELECT ir, person_id, email_version, state, moved_in_on, false FROM ${given(
        "tenures",
        judged.flatMap((home) => home.tenures),
      )}
    ), handed_over AS (
      UPDATE identity_records SET handovers = 1, recent_changes = NULL
      WHERE ir = ANY (${judged.flatMap((home) => home.handedOver.map(({ ir }) => ir))}::text[])
    ), periods AS (
      UPDATE old_addresses o SET person_id = n.person_id FROM ${given(
        "old_addresses",
        homes.flatMap((home) => home.periods),
      )} WHERE o.id = n.id
    )
    UPDATE access_records a SET person_id = n.person_id, is_confirmed = n.is_confirmed, handovers = n.handovers, sealed = n.sealed,
      customer_confirmed = n.customer_confirmed, was_consent = a.was_consent IS TRUE OR ${isConsent},
      ended_by = CASE WHEN a.revoked_at IS NULL OR a.ended_by IS NOT NULL THEN a.ended_by
        WHEN EXISTS (SELECT ${audited(sql`a.ak`, "access-record.withdrawn")}) THEN 'customer-withdrawal' ELSE 'company' END
    FROM ${given("access_records", access)} WHERE a.ak = n.ak`);
  await moveResidents(
    batch,
    judged.flatMap((home) => home.passkeyResidents),
  );
  await endOrphans(
    batch,
    access.filter(({ isOrphan }) => isOrphan),
  );
  // Holders hear of whatever this has changed. And 0.1.0 planned no review for a date that is still to come.
  const changed = judged.flatMap(({ mpxn, tenures, handedOver, passkeyResidents }) =>
    tenures.length + handedOver.length + passkeyResidents.length > 0 ? mpxn : [],
  );
  await rows(sql`
    INSERT INTO occupancy_reviews AS o (mpxn, due_at)
    SELECT m, ${now} FROM unnest(${[...new Set(access.map(({ mpxn }) => mpxn))]}::text[]) m
    WHERE m = ANY (${changed}::text[])
      OR EXISTS (SELECT FROM identity_records WHERE mpxn = m AND greatest(move_in_date, move_out_date) > ${londonDate(now)}::date)
      OR EXISTS (SELECT FROM tenancy_changes WHERE mpxn = m AND effective_date > ${londonDate(now)}::date)
    ON CONFLICT (mpxn) DO UPDATE SET due_at = least(o.due_at, excluded.due_at)`);
}
