import type { DataUser } from "../data-users/accounts.ts";
import { lockMeters } from "../identity/meter.ts";
import type { Personal } from "../identity/personal.ts";
import { insertRecords, type NewRecord, newRecordRow } from "../identity/records.ts";
import { audit } from "../platform/audit.ts";
import { type Context, inTransaction } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import type { IdentityRecord as RecordRow } from "../platform/generated/client.ts";
import { endUnanswerable } from "../reidentification/endings.ts";
import { type Started, startForOwner } from "../reidentification/start.ts";

/** The caller holds the meters' locks. A new record may displace an occupant who has a request open. */
async function insert(ctx: Context, duid: string, rows: RecordRow[]): Promise<void> {
  if (rows.length === 0) return;
  await insertRecords(ctx, rows);
  await audit(ctx, duid, "identity-record.created", ...rows.map((row) => row.ir));
  await endUnanswerable(
    ctx,
    rows.map((row) => row.mpxn),
  );
}

/** With `passkeyReturnUrl`, also opens the session in which the customer registers a first passkey. */
export function createRecord(
  outer: Context,
  dataUser: DataUser,
  record: NewRecord,
  passkeyReturnUrl?: string,
): Promise<{ ir: string; enrolment?: Started }> {
  return inTransaction(outer, async (ctx) => {
    const row = newRecordRow(ctx, dataUser.duid, record);
    await lockMeters(ctx, [row.mpxn]);
    await insert(ctx, dataUser.duid, [row]);
    if (!passkeyReturnUrl) return { ir: row.ir };
    const wanted = { method: "passkey-register", returnUrl: passkeyReturnUrl } as const;
    return { ir: row.ir, enrolment: await startForOwner(ctx, dataUser, row.ir, wanted, true) };
  });
}

export type Imported = { result: "created" | "exists"; ir: string | null };

/** Creates each record unless the caller has one with its meter, date and email, so an import can be run again. */
export function importRecords(
  outer: Context,
  duid: string,
  records: NewRecord[],
  dryRun: boolean,
): Promise<Imported[]> {
  return inTransaction(outer, async (ctx) => {
    const mpxns = records.map((record) => record.mpxn);
    await lockMeters(ctx, mpxns);
    const stored = await ctx.db.rows<{ ir: string; mpxn: string; moveInDate: string; sealed: string }>(sql`
      SELECT ir, mpxn, to_char(move_in_date, 'YYYY-MM-DD') AS "moveInDate", sealed FROM identity_records
      WHERE mpxn = ANY (${mpxns}::text[]) AND duid = ${duid} AND anonymised_at IS NULL`);
    const keyOf = (record: { mpxn: string; moveInDate: string }, { email = "" }: Personal): string =>
      `${record.mpxn} ${record.moveInDate} ${email}`;
    const known = new Map<string, string | null>(
      stored.map((row) => [keyOf(row, ctx.keyring.open<Personal>(row.ir, row.sealed)), row.ir]),
    );

    const rows: RecordRow[] = [];
    const results = records.map((record): Imported => {
      const ir = known.get(keyOf(record, record.personal));
      if (ir !== undefined) return { result: "exists", ir };
      const row = newRecordRow(ctx, duid, record);
      if (!dryRun) rows.push(row);
      const created = dryRun ? null : row.ir;
      known.set(keyOf(record, record.personal), created);
      return { result: "created", ir: created };
    });
    await insert(ctx, duid, rows);
    return results;
  });
}
