// The only writer of identity_records and tenures. Whoever changes a record holds its meter's lock.

import type { Prisma } from "../platform/generated/client.ts";
import { type Context, dateColumn, pluck, type SqlContext, sql, together } from "../platform/index.ts";
import { personalColumns } from "./personal.ts";
import type { NewRecord } from "./records.ts";
import { referenceColumns } from "./references.ts";
import type { Tenure } from "./tenures.ts";

/** `personId` is the person at its address. */
export type Added = NewRecord & { ir: string; personId: string | null };

/** One statement for any number of records. Prisma's createMany is far slower over an import. */
export async function insertRecords(ctx: Context, duid: string, records: Added[]): Promise<void> {
  const now = ctx.clock.now();
  const rows = records.map(({ ir, mpxn, personId, personal, customerReference, importId, ...record }) => ({
    ...{ ir, mpxn, personId, importId, moveInDate: record.moveInDate, expressedBy: record.expressedBy },
    ...personalColumns(ctx, ir, personal),
    ...referenceColumns(ctx, ir, customerReference),
    moveOutDate: record.moveOutDate,
  }));
  await ctx.db.rows(
    together({
      given: sql`
        SELECT ir, mpxn, "personId", "importId", "moveInDate", "expressedBy", sealed, "emailHash", "verificationOutcome",
          "sealedReference", "referenceHash", "moveOutDate"
        FROM json_to_recordset(${JSON.stringify(rows)}::json) AS n (
          ir text, mpxn text, "personId" text, "importId" text, "moveInDate" date, "expressedBy" text, sealed text,
          "emailHash" text, "verificationOutcome" text, "sealedReference" text, "referenceHash" text, "moveOutDate" date)`,
      added: sql`
        INSERT INTO identity_records (ir, duid, mpxn, move_in_date, expressed_by, verification_outcome, sealed, email_hash,
          email_set_at, email_version, had_passkey, revision, created_at, created_in_error, import_id, sealed_reference,
          reference_hash, move_out_date)
        SELECT ir, ${duid}, mpxn, "moveInDate", "expressedBy", "verificationOutcome", sealed, "emailHash",
          CASE WHEN "personId" IS NOT NULL THEN ${now}::timestamptz END, ("personId" IS NOT NULL)::int, false, 1,
          ${now}::timestamptz, false, "importId", "sealedReference", "referenceHash", "moveOutDate" FROM given`,
      named: sql`
        INSERT INTO tenures (ir, person_id, email_version, state, owns_verification)
        SELECT ir, "personId", 1, 'open', true FROM given WHERE "personId" IS NOT NULL`,
    }),
  );
}

/** The new revision tells a start that has read one of these to read it again. */
export async function updateRecords(
  ctx: Context,
  irs: string[],
  data: Prisma.IdentityRecordUpdateManyMutationInput,
): Promise<void> {
  await ctx.db.models.identityRecord.updateMany({
    where: { ir: { in: irs } },
    data: { ...data, revision: { increment: 1 } },
  });
}

/** A passkey was made on a record. That admits its person, unless they are on it already. */
export async function admit(ctx: SqlContext, ir: string, personId: string): Promise<void> {
  await ctx.db.rows(
    together({
      noted: sql`UPDATE identity_records SET had_passkey = true WHERE ir = ${ir}`,
      admitted: sql`
        INSERT INTO tenures (ir, person_id, state, owns_verification) VALUES (${ir}, ${personId}, 'open', false)
        ON CONFLICT DO NOTHING`,
    }),
  );
}

export async function replaceTenures(ctx: Context, ir: string, tenures: Tenure[]): Promise<void> {
  await ctx.db.models.tenure.deleteMany({ where: { ir } });
  await ctx.db.models.tenure.createMany({
    data: tenures.map(({ movedInOn, ...tenure }) => ({ ...tenure, ir, movedInOn: movedInOn && dateColumn(movedInOn) })),
  });
}

/** One of a person's tenures, as seen from the person. `isLive`: it is open, and its record has not been erased. */
export type Held = {
  ir: string;
  duid: string;
  mpxn: string;
  isLive: boolean;
  isNamed: boolean;
  isVoid: boolean;
  ownsVerification: boolean;
};

/** The latest home first. */
export function tenuresOf(ctx: SqlContext, personId: string): Promise<Held[]> {
  return ctx.db.rows<Held>(sql`
    SELECT i.ir, i.duid, i.mpxn, t.state = 'open' AND i.erased_at IS NULL AS "isLive", i.vid IS NOT NULL AS "isVoid",
      (t.email_version = i.email_version AND i.erased_at IS NULL) IS TRUE AS "isNamed", t.owns_verification AS "ownsVerification"
    FROM tenures t JOIN identity_records i USING (ir) WHERE t.person_id = ${personId}
    ORDER BY coalesce(t.moved_in_on, i.move_in_date) DESC, i.mpxn, i.ir`);
}

/** How many records a company has made at a meter, and how many of those are neither void nor erased. */
export type RecordCount = { made: number; held: number };

/** A meter where it has made none is left out. */
export async function countRecords(ctx: SqlContext, duid: string, mpxns: string[]): Promise<Map<string, RecordCount>> {
  // The company is put beyond any index, or the planner would be free to go through all of its records.
  const counts = await ctx.db.rows<RecordCount & { mpxn: string }>(sql`
    SELECT mpxn, count(*)::int AS made, (count(*) FILTER (WHERE vid IS NULL AND erased_at IS NULL))::int AS held
    FROM identity_records WHERE mpxn = ANY (${mpxns}::text[]) AND duid || '' = ${duid} GROUP BY mpxn`);
  return new Map(counts.map(({ mpxn, ...count }) => [mpxn, count]));
}

/** Whoever else is on the records that name a person, or was when such a record was handed over. */
export async function admittedBeside(ctx: SqlContext, personId: string): Promise<string[]> {
  const others = await ctx.db.rows<{ id: string }>(sql`
    SELECT o.person_id AS id FROM tenures t JOIN identity_records i USING (ir) JOIN tenures o USING (ir, state)
    WHERE t.person_id = ${personId} AND (t.email_version = i.email_version OR t.state = 'handed-over')
      AND i.erased_at IS NULL AND o.person_id <> t.person_id`);
  return pluck(others, "id");
}
