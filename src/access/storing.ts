import type { Occupant } from "../identity/meter.ts";
import { emailDigest } from "../identity/personal.ts";
import { isEndedByTenancy } from "../identity/standing.ts";
import type { Occupancy } from "../occupancy/rule.ts";
import type { Prover } from "../people/subjects.ts";
import { mailboxOf } from "../platform/addresses.ts";
import { auditWrite, type Entry } from "../platform/audit.ts";
import { londonDate } from "../platform/clock.ts";
import type { SqlContext } from "../platform/context.ts";
import { type Sql, sql, together } from "../platform/database.ts";
import { emit } from "../webhooks/events.ts";
import { noticeIfExpiring } from "./expiry-notices.ts";
import {
  type AccessRecord,
  type Agreed,
  type Confirmer,
  hashOfTerms,
  type Sealed,
  type SealedConfirmer,
} from "./records.ts";
import { expiryOf, isConsent, type Terms } from "./terms.ts";

/** A customer's proof, as an access record takes it. With `agreed`, they saw the terms. */
export type Confirmation = { prover: Prover; byMeter: boolean; occupancy: Occupancy; agreed?: Agreed };

/** The record with new terms, and the columns that follow from them. */
export function withTerms(record: AccessRecord, terms: Terms): AccessRecord {
  const legalBasis = terms.processing["legal-basis"];
  return {
    ...record,
    terms,
    legalBasis,
    expiry: expiryOf(terms),
    wasConsent: record.wasConsent || isConsent(legalBasis),
  };
}

export function movedTo(record: AccessRecord, ir: string): AccessRecord {
  return ir === record.ir ? record : { ...record, ir, firstIr: record.firstIr ?? record.ir };
}

/** The record once someone has confirmed it through the identity record `ir`. Earlier confirmers stay. */
export function confirmedBy(record: AccessRecord, ir: string, confirmation: Confirmation): AccessRecord {
  const { prover, byMeter, occupancy, agreed } = confirmation;
  const digest = "person" in prover ? emailDigest(mailboxOf(prover.person.email)) : undefined;
  const credentialId = "person" in prover ? undefined : prover.credentialId;
  const earlier = record.confirmers.find((each) => each.digest === digest && each.credentialId === credentialId);
  const turn = (record.confirmers.at(-1)?.turn ?? 0) + 1;
  const confirmer = {
    id: earlier?.id ?? `${record.ak} ${turn}`,
    turn,
    digest,
    credentialId,
    ir,
    agreed: agreed ?? earlier?.agreed,
  };
  return {
    ...movedTo(record, ir),
    showsIr: record.showsIr && (ir === record.ir || !byMeter),
    customerDigest: record.confirmers.length > 0 ? record.customerDigest : digest,
    customerConfirmed: agreed ? "agreed" : "identified",
    toldOccupancy: occupancy,
    confirmers: [...record.confirmers.filter((each) => each !== earlier), confirmer],
  };
}

export function newAccessRecord(
  ctx: SqlContext,
  { ak, duid, terms }: Pick<AccessRecord, "ak" | "duid" | "terms">,
  { ir, mpxn, email }: Occupant,
  confirmation?: Confirmation,
): AccessRecord {
  const legalBasis = terms.processing["legal-basis"];
  const record: AccessRecord = {
    ak,
    duid,
    ir,
    mpxn,
    terms,
    legalBasis,
    expiry: expiryOf(terms),
    wasConsent: isConsent(legalBasis),
    showsIr: !confirmation?.byMeter,
    customerDigest: email && emailDigest(email),
    customerConfirmed: "none",
    confirmers: [],
    state: "ACTIVE",
    createdAt: ctx.clock.now(),
    revokedAt: null,
    endedBy: null,
    isLegacy: false,
    firstIr: null,
    toldOccupancy: null,
  };
  return confirmation ? confirmedBy(record, ir, confirmation) : record;
}

function confirmersWrite(ctx: SqlContext, ak: string, confirmers: Confirmer[]): Sql {
  const rows = confirmers.map(({ id, turn, credentialId, digest, ir, agreed }) => ({
    id,
    turn,
    credential_id: credentialId,
    email_hash: digest && ctx.keyring.hash(digest),
    sealed: ctx.keyring.seal(id, { digest, ir, agreed } satisfies SealedConfirmer),
  }));
  return sql`
    INSERT INTO access_confirmers (id, ak, turn, email_hash, credential_id, sealed)
    SELECT id, ${ak}, turn, email_hash, credential_id, sealed
    FROM json_populate_recordset(NULL::access_confirmers, ${JSON.stringify(rows)}::json)
    ON CONFLICT (id) DO UPDATE SET
      turn = excluded.turn, email_hash = excluded.email_hash, credential_id = excluded.credential_id, sealed = excluded.sealed`;
}

/** Writes a record and its confirmers. The caller holds its meter's lock, and read it under that lock. */
export async function store(ctx: SqlContext, record: AccessRecord, entry?: Entry): Promise<void> {
  const { ak, terms, customerDigest, confirmers } = record;
  const stored = sql`
    INSERT INTO access_records (ak, duid, mpxn, created_at, is_legacy, ir, shows_ir, first_ir, legal_basis, was_consent,
      expiry, sealed, customer_hash, customer_confirmed, terms_hash, told_occupancy)
    VALUES (${ak}, ${record.duid}, ${record.mpxn}, ${record.createdAt}, false, ${record.ir}, ${record.showsIr},
      ${record.firstIr}, ${record.legalBasis}, ${record.wasConsent}, ${record.expiry}::timestamptz,
      ${ctx.keyring.seal(ak, { terms, customerDigest } satisfies Sealed)},
      ${customerDigest ? ctx.keyring.hash(customerDigest) : null}, ${record.customerConfirmed}, ${hashOfTerms(terms)},
      ${record.toldOccupancy})
    ON CONFLICT (ak) DO UPDATE SET
      ir = excluded.ir, shows_ir = excluded.shows_ir, first_ir = excluded.first_ir, legal_basis = excluded.legal_basis,
      was_consent = excluded.was_consent, expiry = excluded.expiry, sealed = excluded.sealed,
      customer_hash = excluded.customer_hash, customer_confirmed = excluded.customer_confirmed,
      terms_hash = excluded.terms_hash, told_occupancy = excluded.told_occupancy`;
  await ctx.db.rows(
    together({
      stored,
      confirmed: confirmers.length > 0 ? confirmersWrite(ctx, ak, confirmers) : undefined,
      audited: entry && auditWrite(ctx, entry),
    }),
  );
}

/** A holder that arrives between a tenancy change's report and its date hears what the others heard. */
async function tellOfComingTenancy(
  ctx: SqlContext,
  { ak, duid }: AccessRecord,
  { mpxn, moveInDate }: Occupant,
): Promise<void> {
  const changes = await ctx.db.rows<{ "effective-date": string; "source-reference": string }>(sql`
    SELECT to_char(effective_date, 'YYYY-MM-DD') AS "effective-date", source_reference AS "source-reference"
    FROM tenancy_changes WHERE mpxn = ${mpxn} AND vid IS NULL
      AND effective_date > ${londonDate(ctx.clock.now())}::date`);
  for (const change of changes.filter((each) => isEndedByTenancy(moveInDate, each["effective-date"])))
    await emit(ctx, duid, "tenancy.change", { mpxn, ...change, "affected-aks": [ak] });
}

export async function storeNew(ctx: SqlContext, record: AccessRecord, on: Occupant, entry: Entry): Promise<void> {
  await store(ctx, record, entry);
  await noticeIfExpiring(ctx, record);
  await tellOfComingTenancy(ctx, record, on);
}

export async function storeReplacement(ctx: SqlContext, record: AccessRecord, entry: Entry): Promise<void> {
  await store(ctx, record, entry);
  await noticeIfExpiring(ctx, record);
}
