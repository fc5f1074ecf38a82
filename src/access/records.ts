import { madeFromTokenRefSql } from "../occupancy/legacy.ts";
import type { Occupancy } from "../occupancy/rule.ts";
import type { SqlContext } from "../platform/context.ts";
import { type Sql, sql } from "../platform/database.ts";
import { ApiError } from "../platform/errors.ts";
import { sha256 } from "../platform/ids.ts";
import type { Language } from "../text/index.ts";
import type { WithdrawalReason } from "../webhooks/event-types.ts";
import { inStateSql, type Lifetime, stateAt } from "./state.ts";
import {
  type AccessState,
  type CustomerConfirmed,
  isConsent,
  type LegalBasis,
  type Terms,
  withoutReference,
} from "./terms.ts";

/** `customerDigest` is the address of its first confirmer or, while it has none, of its identity record. */
export type Sealed = { terms: Terms; customerDigest?: string };

export type Agreed = { terms: Terms; language: Language; at: string };

/** `ir` is the record that they confirmed through, and `agreed` the last terms that they saw. */
export type SealedConfirmer = { digest?: string; ir: string; agreed?: Agreed };

/**
 * Someone whose token-ref was spent on an access record, and to whom it therefore belongs: a person by their address,
 * or a record's passkey. It has neither if release 0.1.0 confirmed a record that had no address.
 */
export type Confirmer = SealedConfirmer & { id: string; turn: number; credentialId?: string };

export type EndedBy = "company" | WithdrawalReason;

type Columns = Lifetime & {
  ak: string;
  duid: string;
  ir: string;
  mpxn: string;
  showsIr: boolean;
  legalBasis: LegalBasis;
  createdAt: Date;
  isLegacy: boolean;
  /** The record that it was on before it first moved. */
  firstIr: string | null;
  endedBy: EndedBy | null;
  /** What its holder last heard from us. */
  toldOccupancy: Occupancy | null;
};

export type AccessRecord = Columns &
  Sealed & {
    state: AccessState;
    customerConfirmed: CustomerConfirmed;
    /** It is or once was on a consent basis, so its customer can withdraw it. */
    wasConsent: boolean;
    /** Oldest first, so the last is its present customer. */
    confirmers: Confirmer[];
  };

export type AccessRow = Columns & {
  sealed: string;
  confirmed: CustomerConfirmed | null;
  termsHash: string | null;
  wasConsent: boolean | null;
  hadTokenRef: boolean;
  confirmers: { id: string; turn: number; credentialId: string | null; sealed: string }[];
};

/** An `AccessRow` from `access_records a`. History is read only for what release 0.1.0 wrote. */
export function accessColumns(): Sql {
  return sql`
    a.ak, a.duid, a.ir, a.mpxn, a.shows_ir AS "showsIr", a.legal_basis AS "legalBasis", a.sealed, a.expiry,
    a.revoked_at AS "revokedAt", a.created_at AS "createdAt", a.is_legacy AS "isLegacy", a.first_ir AS "firstIr",
    a.customer_confirmed AS confirmed, a.terms_hash AS "termsHash", a.was_consent AS "wasConsent",
    a.told_occupancy AS "toldOccupancy",
    CASE WHEN a.customer_confirmed IS NULL THEN ${madeFromTokenRefSql(sql`a`)} ELSE false END AS "hadTokenRef",
    CASE WHEN a.revoked_at IS NULL OR a.ended_by IS NOT NULL THEN a.ended_by
      WHEN EXISTS (SELECT FROM audit_events e WHERE e.subject = a.ak AND e.action = 'access-record.withdrawn' OFFSET 0)
      THEN 'customer-withdrawal' ELSE 'company' END AS "endedBy",
    (SELECT coalesce(json_agg(json_build_object(
        'id', c.id, 'turn', c.turn, 'credentialId', c.credential_id, 'sealed', c.sealed) ORDER BY c.turn), '[]')
      FROM access_confirmers c WHERE c.ak = a.ak) AS confirmers`;
}

/** Of terms that anyone with the key can read, so it needs no secret. */
export function hashOfTerms(terms: Terms): string {
  return sha256(JSON.stringify(withoutReference(terms)));
}

export function openAccessRecord(ctx: SqlContext, row: AccessRow): AccessRecord {
  const { sealed, confirmed, termsHash, hadTokenRef, ...columns } = row;
  const { terms, customerDigest } = ctx.keyring.open<Sealed>(row.ak, sealed);
  // Turn 0 is a confirmation under 0.1.0. It is stored when the record is next written.
  const confirmers: Confirmer[] = hadTokenRef
    ? [{ id: `${row.ak} 0`, turn: 0, digest: customerDigest, ir: row.ir }]
    : row.confirmers.map(({ id, turn, credentialId, sealed: theirs }) => ({
        ...ctx.keyring.open<SealedConfirmer>(id, theirs),
        id,
        turn,
        credentialId: credentialId ?? undefined,
      }));
  // An instance of 0.1.0 replaces the terms and leaves the rest, so a confirmation counts only for the terms it was of.
  const stillConfirmed = confirmed && termsHash === hashOfTerms(terms) ? confirmed : "none";
  return {
    ...columns,
    terms,
    customerDigest,
    confirmers,
    state: stateAt(ctx.clock.now(), row),
    customerConfirmed: hadTokenRef ? "identified" : stillConfirmed,
    wasConsent: row.wasConsent === true || isConsent(row.legalBasis),
  };
}

/** `where` is a condition on `access_records a`, with any order and limit. */
export async function findAccessRecords(ctx: SqlContext, where: Sql): Promise<AccessRecord[]> {
  const rows = await ctx.db.rows<AccessRow>(sql`SELECT ${accessColumns()} FROM access_records a WHERE ${where}`);
  return rows.map((row) => openAccessRecord(ctx, row));
}

/** With `duid`, another Data User's record looks like one that does not exist. */
export async function readAccessRecord(ctx: SqlContext, ak: string, duid?: string): Promise<AccessRecord> {
  const [record] = await findAccessRecords(ctx, sql`a.ak = ${ak}`);
  if (record && (duid === undefined || record.duid === duid)) return record;
  throw new ApiError("NOT001", "No such access record. Check the key that POST /v1/access-records gave you.");
}

export function activeAccessAt(ctx: SqlContext, mpxn: string): Promise<AccessRecord[]> {
  return findAccessRecords(
    ctx,
    sql`a.mpxn = ${mpxn} AND ${inStateSql(ctx.clock.now(), "ACTIVE")} ORDER BY a.created_at`,
  );
}
