import { mailboxOf } from "../platform/addresses.ts";
import { londonDate } from "../platform/clock.ts";
import type { SqlContext } from "../platform/context.ts";
import { raw, type Sql, sql } from "../platform/database.ts";
import { gathered } from "../platform/gather.ts";
import { pluck } from "../platform/lists.ts";
import type { Language } from "../text/index.ts";
import { LONGEST_INLINE, particularsOf } from "./particulars.ts";
import type { Particulars } from "./personal.ts";
import { type Calendar, type Claim, calendarOf, OUR_OWN, type Placed, traced, withStanding } from "./standing.ts";
import { personNamedBy } from "./tenures.ts";

type OccupantRow = Omit<Claim, "personId" | "mailbox" | "emailTrace"> & {
  ir: string;
  duid: string;
  mpxn: string;
  sealed: string | null;
  revision: number;
  emailVersion: number;
  /** When it came to name them. In Unix seconds, like `voidedAt`. */
  emailSetAt: number | null;
  voidedAt: number | null;
  /** It was changed to name them, and no handover has followed. This may lapse after 30 days. */
  isRenamed: boolean;
  handovers: number;
  hadPasskey: boolean;
  /** The sealed address of the person whom it names, if they have left the one that it carries. */
  forwardTo: { personId: string; sealed: string } | null;
  /** The last that the person whom it names chose. It is read here so that a start needs no statement for it. */
  language?: Language | null;
};

/**
 * An identity record, opened, with its standing among the others at its meter. `email` is where its mail goes, and no
 * company may be told it. `givenEmail` and `mailbox` are what its owner wrote, which differs once its person has moved.
 */
export type Occupant = OccupantRow &
  Particulars &
  Pick<Claim, "personId" | "mailbox"> &
  Placed & { givenEmail?: string };

/** What `recordsSql` gives. */
export type RecordsJson = { rows: OccupantRow[]; tenancyDates: string[]; dccDates: string[] };

/** What companies say of one meter. */
export type MeterRecords = Calendar & { records: Occupant[]; tenancyDates: string[]; vacatedOn: string | null };

/** An SQL expression that takes the meter's lock until the transaction ends. */
export function meterLockSql(mpxn: Sql): Sql {
  return sql`pg_advisory_xact_lock(hashtextextended(${mpxn}, 0))::text`;
}

/** Comes first in whatever changes who lives at a meter or relies on it. Sorted, so two callers cannot deadlock. */
export async function lockMeters(ctx: SqlContext, mpxns: string[]): Promise<void> {
  await ctx.db.rows(sql`SELECT ${meterLockSql(sql`mpxn`)} FROM unnest(${[...new Set(mpxns)].sort()}::text[]) AS mpxn`);
}

/** Takes the locks that are free, without waiting, and gives those meters. */
export async function lockFreeMeters(ctx: SqlContext, mpxns: string[]): Promise<string[]> {
  if (mpxns.length === 0) return [];
  const locked = await ctx.db.rows<{ mpxn: string }>(sql`
    SELECT mpxn FROM unnest(${mpxns}::text[]) AS mpxn WHERE pg_try_advisory_xact_lock(hashtextextended(mpxn, 0))`);
  return pluck(locked, "mpxn");
}

/** Whether the record `i` counts. A void one, or one that was created in error, is kept but decides nobody's standing. */
export const countsSql: Sql = sql`(i.vid IS NULL AND NOT i.created_in_error)`;

/** An SQL expression for a meter's records as JSON, so that one statement can fetch them with something else. */
export function recordsSql(mpxn: Sql, wanted: Sql = sql`true`): Sql {
  return sql`json_build_object(
    'rows', (SELECT coalesce(json_agg(o), '[]') FROM (
      SELECT i.ir, i.duid, i.mpxn, i.revision, i.move_in_date AS "moveInDate", i.move_out_date AS "moveOutDate",
        CASE WHEN octet_length(i.sealed) <= ${raw(String(LONGEST_INLINE))} THEN i.sealed END AS sealed,
        i.left_on AS "leftOn", i.verification_outcome AS "verificationOutcome", i.created_in_error AS "createdInError",
        (i.erased_at AT TIME ZONE 'Europe/London')::date AS "erasedOn",
        CASE WHEN i.vid IS NOT NULL THEN (
          SELECT CASE WHEN v.by_operator THEN 'operator' ELSE 'owner' END FROM voids v WHERE v.vid = i.vid) END AS "voidedBy",
        CASE WHEN i.vid IS NOT NULL THEN (SELECT extract(epoch FROM v.created_at) FROM voids v WHERE v.vid = i.vid) END AS "voidedAt",
        i.email_version AS "emailVersion", extract(epoch FROM i.email_set_at) AS "emailSetAt",
        i.recent_changes ->> 'addressAt' IS NOT NULL AS "isRenamed",
        i.had_passkey AS "hadPasskey", i.handovers,
        CASE WHEN i.duid = ${raw(`'${OUR_OWN}'`)} THEN (
          SELECT json_build_object('printedOn', h.printed_on, 'provedAt', i.created_at, 'isSettled', h.is_settled)
          FROM home_proofs h WHERE h.ir = i.ir) END AS proof,
        CASE WHEN i.forwarded_version = i.email_version THEN (
          SELECT json_build_object('personId', p.person_id, 'sealed', p.sealed) FROM people p WHERE p.person_id = (
            SELECT t.person_id FROM tenures t WHERE t.ir = i.ir AND t.email_version = i.email_version LIMIT 1)) END AS "forwardTo",
        (SELECT (SELECT p.language FROM people p WHERE p.person_id = t.person_id) FROM tenures t
          WHERE t.ir = i.ir AND t.email_version = i.email_version LIMIT 1) AS language,
        (SELECT coalesce(json_agg(json_build_object(
          'personId', t.person_id, 'emailVersion', t.email_version, 'state', t.state, 'movedInOn', t.moved_in_on,
          'ownsVerification', t.owns_verification)), '[]') FROM tenures t WHERE t.ir = i.ir) AS tenures
      FROM identity_records i WHERE i.mpxn = ${mpxn} AND ${wanted}) o),
    'tenancyDates', ARRAY(SELECT t.effective_date FROM tenancy_changes t WHERE t.mpxn = ${mpxn} AND t.vid IS NULL),
    'dccDates', ARRAY(
      SELECT t.effective_date FROM tenancy_changes t WHERE t.mpxn = ${mpxn} AND t.vid IS NULL AND NOT t.by_supplier))`;
}

export async function openRecords(
  ctx: SqlContext,
  { rows, tenancyDates, dccDates }: RecordsJson,
): Promise<MeterRecords> {
  const particulars = await particularsOf(ctx, rows);
  const opened = rows.map((row, index) => {
    const [givenEmail, { forwardTo }] = [particulars[index]?.email, row];
    const email =
      givenEmail && forwardTo ? ctx.keyring.open<Particulars>(forwardTo.personId, forwardTo.sealed).email : givenEmail;
    const mailbox = givenEmail && mailboxOf(givenEmail);
    return { ...row, ...particulars[index], personId: personNamedBy(row), email, givenEmail, mailbox };
  });
  const calendar = calendarOf(londonDate(ctx.clock.now()), tenancyDates);
  const vacatedOn = calendarOf(calendar.today, dccDates).tenancyChangedOn;
  return { ...calendar, tenancyDates, vacatedOn, records: withStanding(traced(opened), { ...calendar, vacatedOn }) };
}

function selectRecords(mpxns: string[], wanted?: Sql): Sql {
  return sql`SELECT key, ${recordsSql(sql`key`, wanted)} AS records FROM unnest(${mpxns}::text[]) AS key`;
}

const findCounting = gathered<{ records: RecordsJson }>((_ctx, mpxns) => selectRecords(mpxns, countsSql));

export async function currentOccupantsOf(ctx: SqlContext, mpxn: string): Promise<Occupant[]> {
  const found = await findCounting(ctx, mpxn);
  const records = found ? (await openRecords(ctx, found.records)).records : [];
  return records.filter(({ standing }) => standing === "current");
}

export async function occupantsOf(ctx: SqlContext, mpxn: string): Promise<Occupant[]> {
  return (await recordsAt(ctx, [mpxn])).get(mpxn)?.records ?? [];
}

export async function recordsAt(ctx: SqlContext, mpxns: string[], wanted?: Sql): Promise<Map<string, MeterRecords>> {
  const rows = await ctx.db.rows<{ key: string; records: RecordsJson }>(selectRecords([...new Set(mpxns)], wanted));
  const meters = new Map<string, MeterRecords>();
  for (const { key, records } of rows) meters.set(key, await openRecords(ctx, records));
  return meters;
}

export function countingRecordsAt(ctx: SqlContext, mpxns: string[]): Promise<Map<string, MeterRecords>> {
  return recordsAt(ctx, mpxns, countsSql);
}

export async function occupantsAt(ctx: SqlContext, mpxns: string[]): Promise<Map<string, Occupant[]>> {
  return new Map([...(await recordsAt(ctx, mpxns))].map(([mpxn, { records }]) => [mpxn, records]));
}

export async function findOccupant(ctx: SqlContext, ir: string): Promise<Occupant | undefined> {
  const [row] = await ctx.db.rows<{ records: RecordsJson }>(sql`
    SELECT ${recordsSql(sql`r.mpxn`)} AS records FROM identity_records r WHERE r.ir = ${ir}`);
  return row && (await openRecords(ctx, row.records)).records.find((occupant) => occupant.ir === ir);
}

/** Takes the lock on a record's meter, then reads the record. */
export async function lockOccupant(ctx: SqlContext, ir: string): Promise<Occupant | undefined> {
  await ctx.db.rows(sql`SELECT ${meterLockSql(sql`mpxn`)} FROM identity_records WHERE ir = ${ir}`);
  return findOccupant(ctx, ir);
}

export type Addressee = Occupant & { email: string; personId: string };

export function hasAddress(record: Occupant): record is Addressee {
  return record.email !== undefined && record.personId !== null;
}

/** By `precedence`, then verified before unverified, then the address set most recently. */
export function bestFirst(a: Occupant, b: Occupant): number {
  const verified = (occupant: Occupant): number => Number(occupant.verificationOutcome === "verified");
  return (
    b.precedence - a.precedence ||
    verified(b) - verified(a) ||
    (b.emailSetAt ?? 0) - (a.emailSetAt ?? 0) ||
    a.ir.localeCompare(b.ir)
  );
}

/** Who gets the mail. */
export function addresseeAmong(occupants: Occupant[]): Addressee | undefined {
  return occupants.filter(hasAddress).sort(bestFirst)[0];
}

/** Those of these records that name the person now. */
export function recordsNaming(records: Occupant[], personId: string): Addressee[] {
  return records.filter(hasAddress).filter((record) => record.personId === personId);
}

/** The person on these records who has an address now, or else the one whose record still carries it. */
export function personKnownAs(records: Occupant[], address: string): string | undefined {
  const wanted = mailboxOf(address);
  const named = records.filter(hasAddress);
  return (named.find(({ email }) => mailboxOf(email) === wanted) ?? named.find(({ mailbox }) => mailbox === wanted))
    ?.personId;
}
