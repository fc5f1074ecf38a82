// What the account shows. Each function is one query, however much the customer has.
import type { Customer } from "../people/customers.ts";
import type { SqlContext } from "../platform/context.ts";
import { empty, sql } from "../platform/database.ts";
import type { Language } from "../text/index.ts";
import { isConfirmer, shownToSql } from "./ownership.ts";
import { type AccessRecord, type AccessRow, accessColumns, type Confirmer, openAccessRecord } from "./records.ts";
import { inStateSql } from "./state.ts";
import { type Terms, withoutReference } from "./terms.ts";
import { type Widening, wideningsOf } from "./widening.ts";
import { canWithdraw } from "./withdrawal.ts";

type Shown =
  "ak" | "mpxn" | "duid" | "terms" | "legalBasis" | "state" | "expiry" | "createdAt" | "revokedAt" | "endedBy";

export type CustomerAccess = Pick<AccessRecord, Shown | "customerConfirmed"> & {
  company: string;
  canWithdraw: boolean;
  /** Whose confirmation `customerConfirmed` is about. It is shown to others too, such as the person whom its record names. */
  confirmedBy: "you" | "company-passkey" | "someone-else";
  /** The last terms that this customer saw and agreed to. Never someone else's. */
  agreed: { terms: Terms; language: Language; at: Date } | null;
  /** How today's terms go beyond those, and whether they also cover less. */
  changes: Widening[];
  narrowed: boolean;
};

export function accessMetersOf(
  ctx: SqlContext,
  customer: Customer,
): Promise<{ mpxn: string; active: number; total: number }[]> {
  return ctx.db.rows(sql`
    SELECT a.mpxn, (count(*) FILTER (WHERE ${inStateSql(ctx.clock.now(), "ACTIVE")}))::int AS active, count(*)::int AS total
    FROM access_records a WHERE ${shownToSql(ctx, customer)} GROUP BY a.mpxn ORDER BY a.mpxn`);
}

/** `limit` and `offset` count within each meter. */
export type Selection = { mpxns?: string[]; ak?: string; limit?: number; offset?: number };

/** At each meter the active ones come first, then the newest. */
export async function accessOfCustomer(
  ctx: SqlContext,
  customer: Customer,
  { mpxns, ak, limit, offset = 0 }: Selection = {},
): Promise<CustomerAccess[]> {
  const rows = await ctx.db.rows<AccessRow & { company: string }>(sql`
    SELECT ${accessColumns()}, (SELECT display_name FROM data_users d WHERE d.duid = a.duid) AS company FROM (
      SELECT a.*, row_number() OVER (
        PARTITION BY a.mpxn ORDER BY ${inStateSql(ctx.clock.now(), "ACTIVE")} DESC, a.created_at DESC, a.ak) AS place
      FROM access_records a WHERE ${shownToSql(ctx, customer)}
        ${mpxns ? sql`AND a.mpxn = ANY (${mpxns}::text[])` : empty} ${ak === undefined ? empty : sql`AND a.ak = ${ak}`}) a
    WHERE a.place > ${offset}::int ${limit === undefined ? empty : sql`AND a.place <= ${offset + limit}::int`}
    ORDER BY a.mpxn, a.place`);
  return rows.map((row) => viewOf(ctx, customer, openAccessRecord(ctx, row), row.company));
}

function whoConfirmed({ confirmers, ir }: AccessRecord, theirs: Confirmer[]): CustomerAccess["confirmedBy"] {
  const latest = confirmers.at(-1);
  if (latest && theirs.includes(latest)) return "you";
  // An earlier confirmer learns nothing of whoever renewed it.
  return theirs.length === 0 && latest?.credentialId && latest.ir === ir ? "company-passkey" : "someone-else";
}

function viewOf(ctx: SqlContext, customer: Customer, record: AccessRecord, company: string): CustomerAccess {
  const { ak, mpxn, duid, legalBasis, state, expiry, createdAt, revokedAt, endedBy } = record;
  const terms = withoutReference(record.terms);
  const theirs = record.confirmers.filter((each) => isConfirmer(ctx, each, customer));
  const agreed = theirs.findLast((each) => each.agreed)?.agreed;
  const less: Widening[] = ["data-types", "expiry", "recipients"];
  return {
    ...{ ak, mpxn, duid, company, terms, legalBasis, state, expiry, createdAt, revokedAt, endedBy },
    customerConfirmed: record.customerConfirmed,
    confirmedBy: whoConfirmed(record, theirs),
    canWithdraw: canWithdraw(record),
    agreed: agreed ? { ...agreed, at: new Date(agreed.at) } : null,
    changes: agreed ? wideningsOf(agreed.terms, terms) : [],
    narrowed: agreed !== undefined && wideningsOf(terms, agreed.terms).some((each) => less.includes(each)),
  };
}
