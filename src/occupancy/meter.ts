// Reads a meter's household with its records, and stores what has changed in it.
import { openRecords, type RecordsJson, recordsSql } from "../identity/meter.ts";
import { ensurePerson } from "../people/people.ts";
import type { SqlContext } from "../platform/context.ts";
import { columnOf, join, raw, type Sql, sql, together } from "../platform/database.ts";
import { gathered } from "../platform/gather.ts";
import type { Household, Meter } from "./household.ts";
import { addLegacyResidents, type LegacyConsent, legacyConsentsSql } from "./legacy.ts";
import { nextChangeAt, settle } from "./settling.ts";

type Table = keyof Household;
type Row = Household[Table][number];
type StoredRow = Record<string, string | null>;

const tables: Table[] = ["residents", "notices", "namings", "disputes"];

/** What `meterSql` gives. */
export type MeterJson = Record<Table, StoredRow[]> &
  Pick<Meter, "mpxn" | "activeDuids" | "hasAccess"> & { records: RecordsJson; legacy: LegacyConsent[] };

/** Each meter's rows as they were read, by id, so that only what has changed is written. */
const asRead = new WeakMap<Meter, Map<string, string>>();

/** An SQL expression for everything that is known of a meter, so that one statement can fetch it with something else. */
export function meterSql(ctx: SqlContext, mpxn: Sql): Sql {
  const household = tables.map(
    (table) => sql`${raw(`'${table}'`)}, (SELECT coalesce(json_agg(h), '[]') FROM (
      SELECT t.*, (SELECT p.sealed FROM people p WHERE p.person_id = t.person_id) AS person
      FROM ${raw(table)} t WHERE t.mpxn = ${mpxn}) h)`,
  );
  return sql`json_build_object(
    'mpxn', ${mpxn}, 'records', ${recordsSql(mpxn)}, ${join(household)}, 'legacy', ${legacyConsentsSql(ctx, mpxn)},
    'hasAccess', EXISTS (SELECT FROM access_records a WHERE a.mpxn = ${mpxn}),
    'activeDuids', ARRAY(
      SELECT u.duid FROM data_users u
      WHERE u.status = 'active' AND u.duid = ANY (ARRAY(SELECT i.duid FROM identity_records i WHERE i.mpxn = ${mpxn}))))`;
}

function openRow(ctx: SqlContext, table: Table, { person, sealed, mpxn: _, ...columns }: StoredRow): Row {
  const { id, person_id: personId, credential_id: credentialId, ir } = columns;
  const fields = Object.entries(columns).map(([column, value]) => [
    column.replace(/_(.)/g, (_mark, letter: string) => letter.toUpperCase()),
    value,
  ]);
  const nobody = table === "notices" ? ir : "";
  return {
    ...Object.fromEntries(fields),
    party: personId && person ? ctx.keyring.open<string>(personId, person) : (credentialId ?? nobody),
    ...(id && sealed && { named: ctx.keyring.open<string>(id, sealed) }),
  };
}

function remember(meter: Meter): void {
  asRead.set(meter, new Map(tables.flatMap((table) => meter[table].map((row) => [row.id, JSON.stringify(row)]))));
}

export async function openMeter(ctx: SqlContext, json: MeterJson): Promise<Meter> {
  const { mpxn, activeDuids, hasAccess } = json;
  const household = Object.fromEntries(
    tables.map((table) => [table, json[table].map((row) => openRow(ctx, table, row))]),
  ) as Household;
  const meter = {
    ...(await openRecords(ctx, json.records)),
    ...household,
    mpxn,
    activeDuids,
    hasAccess,
    now: ctx.clock.now(),
  };
  remember(meter);
  addLegacyResidents(ctx, meter, json.legacy);
  settle(meter);
  return meter;
}

function selectMeters(ctx: SqlContext, mpxns: string[]): Sql {
  return sql`SELECT key, ${meterSql(ctx, sql`key`)} AS meter FROM unnest(${mpxns}::text[]) AS key`;
}

const findMeter = gathered<{ meter: MeterJson }>(selectMeters);

export async function readMeter(ctx: SqlContext, mpxn: string): Promise<Meter> {
  const found = await findMeter(ctx, mpxn);
  if (!found) throw new Error("A meter's look-up returned no row");
  return openMeter(ctx, found.meter);
}

export async function readMeters(ctx: SqlContext, mpxns: string[]): Promise<Map<string, Meter>> {
  const meters = new Map<string, Meter>();
  if (mpxns.length === 0) return meters;
  for (const { meter } of await ctx.db.rows<{ meter: MeterJson }>(selectMeters(ctx, [...new Set(mpxns)])))
    meters.set(meter.mpxn, await openMeter(ctx, meter));
  return meters;
}

async function columnsOf(ctx: SqlContext, mpxn: string, row: Row): Promise<Record<string, unknown>> {
  if (!row.personId && row.party.includes("@")) row.personId = (await ensurePerson(ctx, row.party)).personId;
  const { party: _, named, ...fields } = { named: undefined, ...row };
  const columns = Object.entries(fields).map(([field, value]) => [columnOf(field), value]);
  return { ...Object.fromEntries(columns), mpxn, ...(named && { sealed: ctx.keyring.seal(row.id, named) }) };
}

function upsert(table: Table, rows: Record<string, unknown>[]): Sql {
  const changes = Object.keys(rows[0] ?? {})
    .sort()
    .map((column) => `${column} = excluded.${column}`);
  return sql`
    INSERT INTO ${raw(table)} SELECT * FROM json_populate_recordset(NULL::${raw(table)}, ${JSON.stringify(rows)}::json)
    ON CONFLICT (id) DO UPDATE SET ${raw(changes.join(", "))}`;
}

/** A write that has these meters looked at again by `dueAt`. */
export function reviewWrite(mpxns: string[], dueAt: Date): Sql {
  return sql`
    INSERT INTO occupancy_reviews AS o (mpxn, due_at) SELECT unnest(${[...new Set(mpxns)].sort()}::text[]), ${dueAt}::timestamptz
    ON CONFLICT (mpxn) DO UPDATE SET due_at = least(o.due_at, excluded.due_at)`;
}

/** Call when occupancy at these meters may have changed, so that the holders of consents hear of it. */
export async function reviewSoon(ctx: SqlContext, mpxns: string[]): Promise<void> {
  if (mpxns.length > 0) await ctx.db.rows(reviewWrite(mpxns, ctx.clock.now()));
}

/** The writes that store what has changed, to join another statement. The caller holds the meter's lock. */
export async function householdWrites(ctx: SqlContext, meter: Meter): Promise<Record<string, Sql>> {
  const before = asRead.get(meter) ?? new Map<string, string>();
  const writes: Record<string, Sql> = {};
  const gone = new Set(before.keys());
  for (const table of tables) {
    const changed: Record<string, unknown>[] = [];
    for (const row of meter[table]) {
      gone.delete(row.id);
      if (before.get(row.id) !== JSON.stringify(row)) changed.push(await columnsOf(ctx, meter.mpxn, row));
    }
    if (changed.length > 0) writes[`stored_${table}`] = upsert(table, changed);
  }
  for (const table of gone.size > 0 ? ["namings", "disputes"] : [])
    writes[`dropped_${table}`] = sql`DELETE FROM ${raw(table)} WHERE id = ANY (${[...gone]}::text[])`;
  remember(meter);
  if (Object.keys(writes).length === 0) return writes;
  const dueAt = meter.hasAccess ? meter.now : nextChangeAt(meter);
  return dueAt ? { ...writes, reviewed: reviewWrite([meter.mpxn], dueAt) } : writes;
}

/** Settles a meter whose household the caller has changed, and stores it. The caller holds its lock. */
export async function saveMeter(ctx: SqlContext, meter: Meter): Promise<void> {
  settle(meter);
  const writes = await householdWrites(ctx, meter);
  if (Object.keys(writes).length > 0) await ctx.db.rows(together(writes));
}
