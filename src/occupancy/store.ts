// Reads a meter's household with its records, and is the only writer of its tables and of occupancy_reviews.

import { countsSql, openRecords, type RecordsJson, recordsSql } from "../identity/meter.ts";
import { proofsSettledWrite } from "../identity/proof-store.ts";
import { addSeconds } from "../platform/clock.ts";
import type { Context, SqlContext } from "../platform/context.ts";
import { columnOf, join, raw, type Sql, sql, together } from "../platform/database.ts";
import { gathered } from "../platform/gather.ts";
import { pluck } from "../platform/lists.ts";
import { type HouseholdRow, type Meter, type Naming, NOTICE_SECONDS, type Part, type Resident } from "./household.ts";
import { keepAddresses } from "./postal-address.ts";
import { nextChangeAt, settled } from "./settling.ts";
import { noteDisplaced } from "./waiting.ts";

/** The fields of each part that are columns of the table with its name. A naming's `typed` and a resident's `home` are stored as `sealed`. */
const fields: Record<Part, string[]> = {
  residents:
    "id personId ir movedInOn clearedTo newcomerSince residentSince oustedBy movedOutAt sealed displacedSince pauseMailAt".split(
      " ",
    ),
  notices: "id personId newcomerId duid ir movedInOn kind tokenHash sentAt answer movedOutAt setAsideAt closedAt".split(
    " ",
  ),
  namings: "id personId namedId sealed ir vouchedFor lapsedBy createdAt".split(" "),
  disputes: "id personId noticeId isAsleep createdAt".split(" "),
};
const parts = Object.keys(fields) as Part[];

/** What `meterSql` gives. */
export type MeterJson = Pick<Meter, "mpxn" | "activeDuids" | "hasAccess" | "notices" | "disputes"> & {
  residents: (Omit<Resident, "home"> & { sealed: string | null })[];
  records: RecordsJson;
  namings: (Omit<Naming, "typed"> & { sealed: string | null })[];
};

const HAS_ADDRESS = `(SELECT p.sealed IS NOT NULL FROM people p WHERE p.person_id = t.person_id) AS "hasAddress"`;

/** An SQL expression for everything that is known of a meter, so that one statement can fetch it with something else. */
export function meterSql(mpxn: Sql, wanted?: Sql): Sql {
  const household = parts.map((part) => {
    const columns = fields[part].map((field) => `t.${columnOf(field)} AS "${field}"`);
    if (part === "residents") columns.push(HAS_ADDRESS);
    return sql`${raw(`'${part}'`)}, (SELECT coalesce(json_agg(h), '[]') FROM (
      SELECT ${raw(columns.join(", "))} FROM ${raw(part)} t WHERE t.mpxn = ${mpxn}) h)`;
  });
  return sql`json_build_object(
    'mpxn', ${mpxn}, 'records', ${recordsSql(mpxn, wanted)}, ${join(household)},
    'hasAccess', EXISTS (SELECT FROM access_records a WHERE a.mpxn = ${mpxn}),
    'activeDuids', ARRAY(
      SELECT u.duid FROM data_users u
      WHERE u.status = 'active' AND u.duid = ANY (ARRAY(SELECT i.duid FROM identity_records i WHERE i.mpxn = ${mpxn}))))`;
}

export async function openMeter(ctx: SqlContext, json: MeterJson): Promise<Meter> {
  const namings = json.namings.map(({ sealed, ...row }) => ({
    ...row,
    typed: sealed && ctx.keyring.open<string>(row.id, sealed),
  }));
  const residents = json.residents.map(({ sealed, ...row }) =>
    sealed ? { ...row, home: ctx.keyring.open<Resident["home"]>(row.id, sealed) } : row,
  );
  const records = await openRecords(ctx, json.records);
  return settled(keepAddresses({ ...json, ...records, residents, namings, now: ctx.clock.now(), changes: [] }));
}

function selectMeters(mpxns: string[], wanted?: Sql): Sql {
  return sql`SELECT key, ${meterSql(sql`key`, wanted)} AS meter FROM unnest(${mpxns}::text[]) AS key`;
}

/** The records that anyone's occupancy can turn on: those that count, and any other that something stands on. */
const bearing = sql`(${countsSql} OR i.ir = ANY (ARRAY(
  SELECT ir FROM residents WHERE mpxn = key UNION ALL SELECT ir FROM notices WHERE mpxn = key
  UNION ALL SELECT ir FROM access_records WHERE mpxn = key)))`;

function meterReader(wanted?: Sql): (ctx: SqlContext, mpxn: string) => Promise<Meter> {
  const find = gathered<{ meter: MeterJson }>((_ctx, mpxns) => selectMeters(mpxns, wanted));
  return async (ctx, mpxn) => {
    const found = await find(ctx, mpxn);
    if (!found) throw new Error("A meter's look-up returned no row");
    return openMeter(ctx, found.meter);
  };
}

export const readMeter = meterReader();

/** For a busy path that only asks who lives there. It leaves out dead records, which one company can pile up. */
export const lookUpMeter = meterReader(bearing);

export async function readMeters(ctx: SqlContext, mpxns: string[], wanted?: Sql): Promise<Map<string, Meter>> {
  const meters = new Map<string, Meter>();
  if (mpxns.length === 0) return meters;
  for (const { meter } of await ctx.db.rows<{ meter: MeterJson }>(selectMeters([...new Set(mpxns)], wanted)))
    meters.set(meter.mpxn, await openMeter(ctx, meter));
  return meters;
}

export function lookUpMeters(ctx: SqlContext, mpxns: string[]): Promise<Map<string, Meter>> {
  return readMeters(ctx, mpxns, bearing);
}

/** A write that has these meters looked at again by `dueAt`. */
function reviewWrite(mpxns: string[], dueAt: Date): Sql {
  return sql`
    INSERT INTO occupancy_reviews AS o (mpxn, due_at) SELECT unnest(${[...new Set(mpxns)].sort()}::text[]), ${dueAt}::timestamptz
    ON CONFLICT (mpxn) DO UPDATE SET due_at = least(o.due_at, excluded.due_at)`;
}

/** Call when occupancy at these meters may have changed, so that the holders of consents hear of it. */
export async function reviewSoon(ctx: SqlContext, mpxns: string[]): Promise<void> {
  if (mpxns.length > 0) await ctx.db.rows(reviewWrite(mpxns, ctx.clock.now()));
}

function upsert(ctx: SqlContext, mpxn: string, part: Part, rows: HouseholdRow[]): Sql {
  const stored = rows.map((row) => {
    const secret = "typed" in row ? row.typed : "home" in row && row.home;
    const values: Record<string, unknown> = { ...row, sealed: secret ? ctx.keyring.seal(row.id, secret) : null };
    return Object.fromEntries(fields[part].map((field) => [columnOf(field), values[field]]));
  });
  const columns = fields[part].map(columnOf);
  const listed = raw(columns.join(", "));
  return sql`
    INSERT INTO ${raw(part)} (mpxn, ${listed})
    SELECT ${mpxn}, ${listed} FROM json_populate_recordset(NULL::${raw(part)}, ${JSON.stringify(stored)}::json)
    ON CONFLICT (id) DO UPDATE SET ${raw(columns.map((column) => `${column} = excluded.${column}`).join(", "))}`;
}

/** The writes that store a settled meter's changes, to join another statement. The caller holds its lock. */
export function householdWrites(ctx: SqlContext, meter: Meter): Record<string, Sql> {
  const writes: Record<string, Sql> = {};
  const latest = [...new Map(meter.changes.map((change) => [change.id, change])).values()];
  for (const part of parts) {
    const changes = latest.filter((change) => change.part === part);
    const [rows, gone] = [changes.flatMap(({ row }) => row ?? []), changes.flatMap(({ id, row }) => (row ? [] : id))];
    if (rows.length > 0) writes[`stored_${part}`] = upsert(ctx, meter.mpxn, part, rows);
    if (gone.length > 0) writes[`dropped_${part}`] = sql`DELETE FROM ${raw(part)} WHERE id = ANY (${gone}::text[])`;
  }
  if (meter.settledProofs) writes.settled_proofs = proofsSettledWrite(meter.settledProofs);
  const dueAt = Object.keys(writes).length > 0 && (meter.hasAccess ? meter.now : nextChangeAt(meter));
  return dueAt ? { ...writes, reviewed: reviewWrite([meter.mpxn], dueAt) } : writes;
}

/** Settles a meter, and stores what has changed since it was read. The caller holds its lock. */
export async function saveMeter(ctx: SqlContext, meter: Meter): Promise<void> {
  const writes = householdWrites(ctx, noteDisplaced(settled(meter)));
  if (Object.keys(writes).length > 0) await ctx.db.rows(together(writes));
}

/** Replaces the reviews of these meters, which the caller has locked and looked at. */
export async function planReviews(ctx: Context, meters: Meter[]): Promise<void> {
  await ctx.db.models.occupancyReview.deleteMany({ where: { mpxn: { in: pluck(meters, "mpxn") } } });
  const data = meters.flatMap((meter) => {
    const dueAt = nextChangeAt(meter);
    return dueAt ? { mpxn: meter.mpxn, dueAt } : [];
  });
  await ctx.db.models.occupancyReview.createMany({ data, skipDuplicates: true });
}

export async function putOffReviews(ctx: Context, mpxns: string[], seconds: number): Promise<void> {
  const data = { dueAt: addSeconds(ctx.clock.now(), seconds) };
  await ctx.db.models.occupancyReview.updateMany({ where: { mpxn: { in: mpxns } }, data });
}

/** Those where anyone has confirmed, asked for a look or holds access. At the rest, a change of records is all there is. */
export async function watchedAmong(ctx: SqlContext, mpxns: string[]): Promise<string[]> {
  const rows = await ctx.db.rows<{ key: string }>(sql`
    SELECT key FROM unnest(${[...new Set(mpxns)]}::text[]) AS key
    WHERE EXISTS (SELECT FROM residents WHERE mpxn = key) OR EXISTS (SELECT FROM disputes WHERE mpxn = key)
      OR EXISTS (SELECT FROM access_records WHERE mpxn = key)`);
  return pluck(rows, "key");
}

/** Each meter where someone is part of the household. `isNamed`: only by another's naming of them. */
export function householdsOf(ctx: SqlContext, personId: string): Promise<{ mpxn: string; isNamed: boolean }[]> {
  const own = parts.map((part) => sql`SELECT mpxn, false AS named FROM ${raw(part)} WHERE person_id = ${personId}`);
  return ctx.db.rows(sql`
    SELECT mpxn, bool_and(named) AS "isNamed" FROM (
      ${join(own, " UNION ALL ")} UNION ALL SELECT mpxn, true FROM namings WHERE named_id = ${personId}) h
    GROUP BY mpxn ORDER BY mpxn`);
}

export async function moveNamingsOf(ctx: Context, from: string, into: string): Promise<void> {
  await ctx.db.models.naming.updateMany({ where: { namedId: from }, data: { namedId: into } });
}

/** A notice to them or about them that can still be answered, or an objection. */
export async function isInQuestion(ctx: SqlContext, personId: string): Promise<boolean> {
  const found = await ctx.db.rows(sql`
    SELECT 1 AS found FROM (
      SELECT id, sent_at FROM notices WHERE person_id = ${personId}
      UNION ALL SELECT n.id, n.sent_at FROM residents r JOIN notices n ON n.newcomer_id = r.id WHERE r.person_id = ${personId}) n
    WHERE n.sent_at > ${addSeconds(ctx.clock.now(), -NOTICE_SECONDS)} OR EXISTS (SELECT FROM disputes WHERE notice_id = n.id)`);
  return found.length > 0;
}
