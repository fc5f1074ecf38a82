// The only writer of access_records. Whoever writes one holds its meter's lock, and read it under that lock.

import type { Occupant } from "../identity/meter.ts";
import type { Occupancy } from "../occupancy/rule.ts";
import { type Actor, auditWrite, type Entry } from "../platform/audit.ts";
import type { Context, SqlContext } from "../platform/context.ts";
import { empty, type Sql, sql, together } from "../platform/database.ts";
import { ApiError } from "../platform/errors.ts";
import { boundTo } from "../platform/keyring.ts";
import { inSlices } from "../platform/lists.ts";
import { type Cursor, type Page, type PageRequest, pageOf } from "../platform/paging.ts";
import type { Language } from "../text/index.ts";
import type { WithdrawalReason } from "../webhooks/event-types.ts";
import { inStateSql, type Lifetime, stateAt } from "./state.ts";
import type { AccessState, CustomerConfirmed, LegalBasis, Terms } from "./terms.ts";

export type Agreed = { terms: Terms; language: Language; at: string };
/** `agreed` is the last that its person saw and agreed to. */
export type Sealed = { terms: Terms; agreed?: Agreed };
export type EndedBy = "company" | WithdrawalReason;

/** An access record without its terms, which can be large. prisma/models/access.prisma says what each field means. */
export type Grant = Lifetime & {
  ak: string;
  duid: string;
  mpxn: string;
  personId: string | null;
  isConfirmed: boolean;
  ir: string;
  handovers: number;
  showsIr: boolean;
  legalBasis: LegalBasis;
  /** It is or once was on a consent basis, so its person can withdraw it. */
  wasConsent: boolean;
  customerConfirmed: CustomerConfirmed;
  endedBy: EndedBy | null;
  toldOccupancy: Occupancy | null;
  createdAt: Date;
  state: AccessState;
};

export type AccessRecord = Grant & Sealed;

export type Filter = {
  aks?: string[];
  duid?: string;
  mpxn?: string | string[];
  personId?: string;
  legalBasis?: string;
  state?: AccessState;
  expiresBefore?: Date;
  /** Ended by its customer's own act. */
  withdrawn?: true;
};

const columns = sql`
  a.ak, a.duid, a.mpxn, a.person_id AS "personId", a.is_confirmed AS "isConfirmed", a.ir, a.handovers, a.shows_ir AS "showsIr",
  a.legal_basis AS "legalBasis", a.was_consent AS "wasConsent", a.customer_confirmed AS "customerConfirmed", a.expiry,
  a.revoked_at AS "revokedAt", a.ended_by AS "endedBy", a.told_occupancy AS "toldOccupancy", a.created_at AS "createdAt"`;

function matching(ctx: SqlContext, filter: Filter): Sql {
  const { aks, duid, mpxn, personId, legalBasis, state, expiresBefore } = filter;
  const given = (value: unknown, condition: Sql): Sql => (value === undefined ? empty : sql`AND ${condition}`);
  // Where few can match, the company is put beyond any index, or the planner would be free to go through all of its records.
  const holder = aks || mpxn || personId ? sql`a.duid || ''` : sql`a.duid`;
  return sql`true
    ${given(aks, sql`a.ak = ANY (${aks}::text[])`)} ${given(duid, sql`${holder} = ${duid}`)}
    ${given(mpxn, sql`a.mpxn = ANY (${[mpxn].flat()}::text[])`)}
    ${given(personId, sql`a.person_id = ${personId}`)}
    ${given(legalBasis, sql`a.legal_basis = ${legalBasis}`)} ${given(expiresBefore, sql`a.expiry < ${expiresBefore}`)}
    ${given(filter.withdrawn, sql`a.ended_by <> 'company'`)}
    ${state ? sql`AND ${inStateSql(ctx.clock.now(), state)}` : empty}`;
}

/** Oldest first. */
export async function findGrants(ctx: SqlContext, filter: Filter): Promise<Grant[]> {
  const rows = await ctx.db.rows<Grant>(sql`
    SELECT ${columns} FROM access_records a WHERE ${matching(ctx, filter)} ORDER BY a.created_at, a.ak`);
  return rows.map((row) => ({ ...row, state: stateAt(ctx.clock.now(), row) }));
}

function opened(ctx: SqlContext, { sealed, ...row }: Grant & { sealed: string }): AccessRecord {
  return { ...row, ...ctx.keyring.open<Sealed>(row.ak, sealed), state: stateAt(ctx.clock.now(), row) };
}

/** Oldest first. It opens the terms of each, so give it only a few keys. */
export async function findAccessRecords(ctx: SqlContext, filter: Filter): Promise<AccessRecord[]> {
  const rows = await ctx.db.rows<Grant & { sealed: string }>(sql`
    SELECT ${columns}, a.sealed FROM access_records a WHERE ${matching(ctx, filter)} ORDER BY a.created_at, a.ak`);
  return rows.map((row) => opened(ctx, row));
}

/** For any number of keys. It holds the terms of only a few at a time. */
export async function* eachAccessRecord(ctx: SqlContext, aks: string[]): AsyncGenerator<AccessRecord> {
  for (const some of inSlices(aks, 50)) yield* await findAccessRecords(ctx, { aks: some });
}

export async function metersWithAccessOf(ctx: SqlContext, personId: string): Promise<{ mpxn: string }[]> {
  return ctx.db.rows(sql`SELECT DISTINCT mpxn FROM access_records WHERE person_id = ${personId}`);
}

/** For one Data User at one meter. */
const MOST_ACTIVE = 100;

/** An SQL expression for one of these meters where the company has no room for another, and renews none. Or NULL. */
export function fullMeterSql(ctx: SqlContext, duid: string, mpxns: string[], renews: string[] = []): Sql {
  return sql`(
    SELECT a.mpxn FROM access_records a WHERE ${matching(ctx, { duid, mpxn: mpxns, state: "ACTIVE" })}
    GROUP BY a.mpxn HAVING count(*) >= ${MOST_ACTIVE}::int AND NOT bool_or(a.ak = ANY (${renews}::text[])) LIMIT 1)`;
}

export async function fullMeterAmong(
  ctx: SqlContext,
  duid: string,
  mpxns: string[],
  renews?: string[],
): Promise<string | null> {
  const [row] = await ctx.db.rows<{ mpxn: string | null }>(
    sql`SELECT ${fullMeterSql(ctx, duid, mpxns, renews)} AS mpxn`,
  );
  return row?.mpxn ?? null;
}

export function tooMuchAccess(mpxn: string): ApiError {
  return new ApiError(
    "CON001",
    `You already have ${MOST_ACTIVE} active access records at meter ${mpxn}, which is the most allowed. Renew or replace one of them, or revoke some first.`,
  );
}

export async function countAccessRecords(ctx: SqlContext, filter: Filter): Promise<number> {
  const [row] = await ctx.db.rows<{ total: number }>(
    sql`SELECT count(*)::int AS total FROM access_records a WHERE ${matching(ctx, filter)}`,
  );
  return row?.total ?? 0;
}

/** With `duid`, another Data User's record looks like one that does not exist. */
export async function readAccessRecord(ctx: SqlContext, ak: string, duid?: string): Promise<AccessRecord> {
  const [record] = await findAccessRecords(ctx, { aks: [ak] });
  if (record && (duid === undefined || record.duid === duid)) return record;
  throw noSuchAccessRecord();
}

export function noSuchAccessRecord(): ApiError {
  return new ApiError("NOT001", "No such access record. Check the key that POST /v1/access-records gave you.");
}

/** A write that makes this the latest receipt of each, to last as long as they do. */
export function receiptWrite(ctx: SqlContext, aks: string[], receipt: string): Sql {
  const sealed = aks.map((ak) => ctx.keyring.seal(boundTo(ak, "sealed_receipt"), receipt));
  return sql`
    UPDATE access_records SET sealed_receipt = (${sealed}::text[])[array_position(${aks}::text[], ak)]
    WHERE ak = ANY (${aks}::text[])`;
}

export async function readReceipt(ctx: SqlContext, ak: string, duid: string): Promise<string | null> {
  const [row] = await ctx.db.rows<{ sealed: string | null }>(sql`
    SELECT a.sealed_receipt AS sealed FROM access_records a WHERE ${matching(ctx, { aks: [ak], duid })}`);
  if (!row) throw noSuchAccessRecord();
  return row.sealed && ctx.keyring.open<string>(boundTo(ak, "sealed_receipt"), row.sealed);
}

export async function storeAccessRecord(ctx: SqlContext, record: AccessRecord, entry: Entry): Promise<void> {
  const { ak, terms, agreed } = record;
  const stored = sql`
    INSERT INTO access_records (ak, duid, mpxn, created_at, person_id, is_confirmed, ir, handovers, shows_ir, legal_basis,
      was_consent, customer_confirmed, expiry, told_occupancy, sealed)
    VALUES (${ak}, ${record.duid}, ${record.mpxn}, ${record.createdAt}, ${record.personId}, ${record.isConfirmed}, ${record.ir},
      ${record.handovers}::int, ${record.showsIr}, ${record.legalBasis}, ${record.wasConsent}, ${record.customerConfirmed},
      ${record.expiry}::timestamptz, ${record.toldOccupancy}, ${ctx.keyring.seal(ak, { terms, agreed } satisfies Sealed)})
    ON CONFLICT (ak) DO UPDATE SET
      person_id = excluded.person_id, is_confirmed = excluded.is_confirmed, ir = excluded.ir, handovers = excluded.handovers,
      shows_ir = excluded.shows_ir, legal_basis = excluded.legal_basis, was_consent = excluded.was_consent,
      customer_confirmed = excluded.customer_confirmed, expiry = excluded.expiry, told_occupancy = excluded.told_occupancy,
      sealed = excluded.sealed`;
  await ctx.db.rows(together({ stored, audited: auditWrite(ctx, entry) }));
}

export async function markEnded(ctx: SqlContext, aks: string[], endedBy: EndedBy, actor: Actor): Promise<Date> {
  const now = ctx.clock.now();
  const action = endedBy === "company" ? "access-record.revoked" : "access-record.withdrawn";
  await ctx.db.rows(
    together({
      ended: sql`UPDATE access_records SET revoked_at = ${now}, ended_by = ${endedBy} WHERE ak = ANY (${aks}::text[])`,
      audited: auditWrite(ctx, { actor, action, subjects: aks }),
    }),
  );
  return now;
}

export async function markTold(ctx: SqlContext, aks: string[], occupancy: Occupancy | null): Promise<void> {
  await ctx.db.rows(sql`UPDATE access_records SET told_occupancy = ${occupancy} WHERE ak = ANY (${aks}::text[])`);
}

/** What was written on a record while it had nobody becomes its first person's. */
export async function giveUnowned(ctx: SqlContext, { mpxn, ir, handovers }: Occupant, personId: string): Promise<void> {
  await ctx.db.rows(sql`
    UPDATE access_records a SET person_id = ${personId}
    WHERE mpxn = ${mpxn} AND ir = ${ir} AND handovers = ${handovers}::int AND person_id IS NULL
      AND ${inStateSql(ctx.clock.now(), "ACTIVE")}`);
}

/** For a person who becomes another. With null they are erased, and it stands on no record, so it is never anyone's again. */
export async function moveAccess(ctx: Context, filter: Filter, personId: string | null): Promise<void> {
  await ctx.db.rows(sql`
    UPDATE access_records a SET person_id = ${personId} ${personId ? empty : sql`, handovers = -1`}
    WHERE ${matching(ctx, filter)}`);
}

/** Terms can be 64 kB, so a page ends early once it holds this much of them. */
const PAGE_BYTES = 2_000_000;

/** Oldest first. A cursor's id is a key, and then `suffix`. */
export async function listAccessRecords(
  ctx: SqlContext,
  filter: Filter,
  page: PageRequest,
  suffix = "",
): Promise<Page<AccessRecord>> {
  const { after, limit } = page;
  const rows = await ctx.db.rows<Grant & { sealed: string | null }>(sql`
    SELECT ${columns}, CASE WHEN sum(octet_length(a.sealed)) OVER (ORDER BY a.created_at, a.ak ROWS UNBOUNDED PRECEDING)
      <= ${PAGE_BYTES}::int THEN a.sealed END AS sealed
    FROM access_records a WHERE a.ak = ANY (ARRAY(
      SELECT a.ak FROM access_records a WHERE ${matching(ctx, filter)}
        ${after ? sql`AND (a.created_at, a.ak) > (${new Date(after.position)}::timestamptz, ${after.id})` : empty}
      ORDER BY a.created_at, a.ak LIMIT ${limit + 1}::int))
    ORDER BY a.created_at, a.ak`);
  const records = rows.slice(0, limit).flatMap(({ sealed, ...row }) => (sealed ? opened(ctx, { ...row, sealed }) : []));
  const cursorOf = ({ createdAt, ak }: Grant): Cursor => ({ position: createdAt.getTime(), id: ak + suffix });
  return { items: records, nextCursor: pageOf(rows, { limit: records.length }, cursorOf).nextCursor };
}

/** The total is counted for the first page and travels in the cursor, so reading every page counts once. */
export async function countAndListAccessRecords(
  ctx: SqlContext,
  filter: Filter,
  page: PageRequest,
): Promise<Page<AccessRecord> & { total: number }> {
  const carried = /^ak_[0-9a-f]{24}_(\d+)$/.exec(page.after?.id ?? "")?.[1];
  const total = carried ? Number(carried) : await countAccessRecords(ctx, filter);
  return { ...(await listAccessRecords(ctx, filter, page, `_${total}`)), total };
}
