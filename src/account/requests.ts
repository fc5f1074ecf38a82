import { addressPeriodsOf } from "../identity/former-addresses.ts";
import type { Customer } from "../people/customers.ts";
import type { Context } from "../platform/context.ts";
import { empty, type Sql, sql } from "../platform/database.ts";
import { type Method, type Result, type State, stateAt } from "../reidentification/states.ts";
import { type MeterName, meterNameOf } from "./meter-names.ts";
import { type Numbered, placeOf } from "./paging.ts";

export const REQUESTS_PER_PAGE = 20;

export type RequestItem = {
  company: string;
  mpxn: string;
  meter: MeterName;
  method: Method;
  startedAt: Date;
  outcome: Result;
  confirmedAt: Date | null;
  factor: string | null;
  subject: string | null;
};

/**
 * The token-refs of a customer's requests: those that they confirmed at these meters, and those put to a record while it
 * had their address. One that was put to several people, and confirmed by another, is that person's business.
 */
async function tokenRefsSql(ctx: Context, customer: Customer, mpxns: string[]): Promise<Sql> {
  const confirmed = sql`SELECT token_ref FROM reidentifications r WHERE r.mpxn = ANY (${mpxns}::text[]) AND r.status = 'confirmed'`;
  if (!("person" in customer)) {
    // What 0.1.0 confirmed has no subject.
    const attached = customer.isLegacy ? sql`OR (r.subject IS NULL AND r.proof ->> 'ir' = ${customer.ir})` : empty;
    return sql`${confirmed} AND ${!customer.isShutOut}::boolean AND (r.proof ->> 'credentialId' = ${customer.credentialId} ${attached})`;
  }
  const { person, credentialIds } = customer;
  const periods = JSON.stringify(await addressPeriodsOf(ctx, person.email));
  return sql`
    ${confirmed} AND (r.proof ->> 'personId' = ${person.personId} OR r.proof ->> 'credentialId' = ANY (${credentialIds}::text[]))
    UNION
    SELECT token_ref FROM json_to_recordset(${periods}::json) AS p (ir text, mpxn text, "from" timestamptz, "to" timestamptz)
    JOIN reidentifications r ON r.mpxn = p.mpxn AND p.ir = ANY (r.candidate_irs)
      AND r.created_at >= p."from" AND r.created_at < coalesce(p."to", 'infinity')
    WHERE r.status <> 'confirmed' OR r.proof ->> 'personId' = ${person.personId}
      OR (r.proof ->> 'personId' IS NULL AND r.proof ->> 'ir' = p.ir)`;
}

/** Newest first. `mpxns` are all of the customer's meters. */
export async function requestsOf(
  ctx: Context,
  customer: Customer,
  mpxns: string[],
  { page: wanted = 1, size = REQUESTS_PER_PAGE }: { page?: number; size?: number },
): Promise<Numbered<RequestItem>> {
  const theirs = sql`r.token_ref = ANY (ARRAY(${await tokenRefsSql(ctx, customer, mpxns)}))`;
  const [{ total } = { total: 0 }] = await ctx.db.rows<{ total: number }>(
    sql`SELECT count(*)::int AS total FROM reidentifications r WHERE ${theirs}`,
  );
  const { page, pages, skip } = placeOf(total, wanted, size);
  const rows = await ctx.db.rows<Omit<RequestItem, "meter" | "outcome"> & State & { expiresAt: Date }>(sql`
    SELECT d.display_name AS company, r.mpxn, r.method, r.created_at AS "startedAt",
      r.status, r.reason, r.expires_at AS "expiresAt", r.confirmed_at AS "confirmedAt", r.evidence ->> 'factor' AS factor,
      r.subject
    FROM reidentifications r JOIN data_users d USING (duid) WHERE ${theirs}
    ORDER BY r.created_at DESC, r.token_ref LIMIT ${size} OFFSET ${skip}`);
  const items = rows.map((row): RequestItem => {
    const { status, reason } = stateAt(ctx.clock.now(), row);
    return { ...row, meter: meterNameOf(row.mpxn), outcome: reason ?? (status === "confirmed" ? status : "pending") };
  });
  return { items, page, pages, total };
}
