import { londonDate } from "../platform/clock.ts";
import type { SqlContext } from "../platform/context.ts";
import { type Sql, sql } from "../platform/database.ts";
import { gathered } from "../platform/gather.ts";
import { type Standing, type Tenure, withStanding } from "./occupancy.ts";
import type { Personal } from "./personal.ts";

export type OccupantRow = Omit<Tenure, "email" | "emailTrace"> & {
  ir: string;
  duid: string;
  mpxn: string;
  sealed: string;
  revision: number;
  emailVersion: number;
  emailSetAt: number | null;
  hadPasskey: boolean;
  userHandle: string;
  credentialIds: string[];
};

/** An identity record, opened, with its standing among the others at its meter. */
export type Occupant = OccupantRow & Personal & { standing: Standing };

/** An SQL expression that takes the meter's lock until the transaction ends. */
export function meterLockSql(mpxn: Sql): Sql {
  return sql`pg_advisory_xact_lock(hashtextextended(${mpxn}, 0))::text`;
}

/** Comes first in whatever changes who lives at a meter or relies on it. Sorted, so two callers cannot deadlock. */
export async function lockMeters(ctx: SqlContext, mpxns: string[]): Promise<void> {
  await ctx.db.rows(sql`SELECT ${meterLockSql(sql`mpxn`)} FROM unnest(${[...new Set(mpxns)].sort()}::text[]) AS mpxn`);
}

/** An SQL expression for every record at a meter as JSON, so that one statement can fetch them with something else. */
export function occupantsSql(ctx: SqlContext, mpxn: Sql): Sql {
  return sql`(
    SELECT coalesce(json_agg(o), '[]') FROM (
      SELECT i.ir, i.duid, i.mpxn, i.sealed, i.revision, i.move_in_date AS "moveInDate", i.move_out_date AS "moveOutDate",
        i.verification_outcome AS "verificationOutcome", i.created_in_error AS "createdInError",
        (i.anonymised_at AT TIME ZONE 'Europe/London')::date AS "erasedOn",
        i.email_version AS "emailVersion", extract(epoch FROM i.email_set_at) AS "emailSetAt",
        i.had_passkey AS "hadPasskey", i.user_handle AS "userHandle",
        ARRAY(SELECT p.credential_id FROM passkeys p WHERE p.ir = i.ir) AS "credentialIds",
        (SELECT max(t.effective_date) FROM tenancy_changes t
          WHERE t.mpxn = i.mpxn AND t.effective_date <= ${londonDate(ctx.clock.now())}::date) AS "tenancyChangedOn"
      FROM identity_records i WHERE i.mpxn = ${mpxn}
    ) o)`;
}

export function openOccupants(ctx: SqlContext, rows: OccupantRow[]): Occupant[] {
  const opened = rows.map((row) => ({ ...row, ...ctx.keyring.open<Personal>(row.ir, row.sealed) }));
  return withStanding(opened, londonDate(ctx.clock.now()));
}

const findMeter = gathered<{ occupants: OccupantRow[] }>(
  (ctx, mpxns) => sql`SELECT key, ${occupantsSql(ctx, sql`key`)} AS occupants FROM unnest(${mpxns}::text[]) AS key`,
);

export async function occupantsOf(ctx: SqlContext, mpxn: string): Promise<Occupant[]> {
  return openOccupants(ctx, (await findMeter(ctx, mpxn))?.occupants ?? []);
}

export async function findOccupant(ctx: SqlContext, ir: string): Promise<Occupant | undefined> {
  const [row] = await ctx.db.rows<{ occupants: OccupantRow[] }>(sql`
    SELECT ${occupantsSql(ctx, sql`r.mpxn`)} AS occupants FROM identity_records r WHERE r.ir = ${ir}`);
  return openOccupants(ctx, row?.occupants ?? []).find((occupant) => occupant.ir === ir);
}

/** Takes the lock on a record's meter, then reads the record. */
export async function lockOccupant(ctx: SqlContext, ir: string): Promise<Occupant | undefined> {
  await ctx.db.rows(sql`SELECT ${meterLockSql(sql`mpxn`)} FROM identity_records WHERE ir = ${ir}`);
  return findOccupant(ctx, ir);
}

export type Addressee = Occupant & { email: string };

/** Who gets the mail: verified before unverified, then the address set most recently. */
export function addresseeAmong(occupants: Occupant[]): Addressee | undefined {
  const verified = (occupant: Occupant): number => Number(occupant.verificationOutcome === "verified");
  return occupants
    .filter((occupant): occupant is Addressee => occupant.email !== undefined)
    .sort(
      (a, b) => verified(b) - verified(a) || (b.emailSetAt ?? 0) - (a.emailSetAt ?? 0) || a.ir.localeCompare(b.ir),
    )[0];
}
