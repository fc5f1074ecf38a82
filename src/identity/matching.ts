// Which of a company's records a row of its file is about.

import { type Fault, pluck, type SqlContext, sql } from "../platform/index.ts";
import { type Change, changedBy, type Details, isSameEmail } from "./details.ts";
import type { RecentChanges } from "./handover.ts";
import type { MeterRecords, Occupant } from "./meter.ts";
import type { Personal } from "./personal.ts";
import { openReference } from "./references.ts";

export type Known = Occupant & Details & { recentChanges: RecentChanges | null };
export type Row = Change & { mpxn: string };

function twinOf<T extends Details>(records: T[], row: Change): T | undefined {
  return records.find((each) => each.moveInDate === row.moveInDate && isSameEmail(each, row));
}

/**
 * Of those with the row's reference, the one with its date and email, or else the latest. A record that has no reference
 * yet is known by its date and email.
 */
export function matchOf<T extends Details>(records: T[], row: Change): T | undefined {
  const same = records.filter((each) => row.customerReference && each.customerReference === row.customerReference);
  const latest = same.toSorted((a, b) => a.moveInDate.localeCompare(b.moveInDate)).at(-1);
  const unreferenced = records.filter((each) => !each.customerReference);
  return twinOf(same, row) ?? latest ?? twinOf(unreferenced, row);
}

/** A company's records by meter, oldest first. A verification can be large, so it is read only to compare with a row's. */
export async function knownAt(
  ctx: SqlContext,
  duid: string,
  meters: Map<string, MeterRecords>,
  rows: Row[],
): Promise<Map<string, Known[]>> {
  const known = new Map([...meters.keys()].map((mpxn): [string, Known[]] => [mpxn, []]));
  const own = new Map(
    [...meters.values()]
      .flatMap(({ records }) => records)
      .filter((record) => record.duid === duid && !record.erasedOn && !record.voidedBy)
      .map((record) => [record.ir, record]),
  );
  if (own.size === 0) return known;
  const stored = await ctx.db.rows<{ ir: string; reference: string | null; recentChanges: RecentChanges | null }>(sql`
    SELECT ir, sealed_reference AS reference, recent_changes AS "recentChanges" FROM identity_records
    WHERE ir = ANY (${[...own.keys()]}::text[]) ORDER BY created_at, ir`);
  for (const { ir, reference, recentChanges } of stored) {
    const record = own.get(ir) as Occupant;
    known.get(record.mpxn)?.push({
      ...record,
      email: record.givenEmail,
      recentChanges,
      customerReference: openReference(ctx, ir, reference),
    });
  }

  const compared = rows.flatMap((row) =>
    row.verification === undefined ? [] : (matchOf(known.get(row.mpxn) ?? [], row) ?? []),
  );
  if (compared.length === 0) return known;
  const whole = await ctx.db.rows<{ ir: string; sealed: string }>(sql`
    SELECT ir, sealed FROM identity_records WHERE ir = ANY (${pluck(compared, "ir")}::text[])`);
  for (const { ir, sealed } of whole) {
    const record = compared.find((each) => each.ir === ir) as Known;
    record.verification = ctx.keyring.open<Personal>(ir, sealed).verification;
  }
  return known;
}

/** For a plain import, which changes nothing: the record that a row repeats, and why the row is refused if it is. */
export function repeatOf<T extends Details>(records: T[], row: Change): { record: T; conflict?: Fault } | undefined {
  const record = matchOf(records, row) ?? twinOf(records, row);
  if (!record) return undefined;
  const isByReference = Boolean(row.customerReference) && record.customerReference === row.customerReference;
  const changed = changedBy(record, isByReference ? row : { moveOutDate: row.moveOutDate }).join(" and ");
  if (!changed) return { record };
  const message = `Your record of this customer at this meter has another ${changed}. To change it, give its customer-reference to consent-id import --sync, or to POST /v1/identity-records/sync.`;
  return { record, conflict: { field: "customer-reference", message } };
}
