import {
  type Actor,
  audit,
  type Context,
  inTransaction,
  pluck,
  type Sql,
  type SqlContext,
  sql,
} from "../platform/index.ts";
import { boundTo } from "../platform/keyring.ts";
import { homeKey, type Place, postcodeKey } from "./places.ts";

export type MeterPoint = Place & { mpxn: string; supplier: string | null };
export type Listed = "created" | "updated" | "unchanged";

export type Entry = Place & { mpxn: string };

async function select(ctx: SqlContext, where: Sql): Promise<Entry[]> {
  const rows = await ctx.db.rows<{ mpxn: string; sealed: string }>(
    sql`SELECT mpxn, sealed FROM meter_points WHERE ${where}`,
  );
  return rows.map(({ mpxn, sealed }) => ({ mpxn, ...ctx.keyring.open<Place>(mpxn, sealed) }));
}

export function entriesOf(ctx: SqlContext, mpxns: string[]): Promise<Entry[]> {
  return select(ctx, sql`mpxn = ANY (${mpxns}::text[])`);
}

export function entriesAt(ctx: SqlContext, postcodes: string[]): Promise<Entry[]> {
  const hashes = [...new Set(postcodes.map(postcodeKey))].flatMap((key) => ctx.keyring.hashes(key));
  return select(ctx, sql`postcode_hash = ANY (${hashes}::text[])`);
}

export async function entriesOfHomes(ctx: SqlContext, homeKeys: string[], except: string[]): Promise<Entry[]> {
  if (homeKeys.length === 0) return [];
  const hashes = homeKeys.flatMap((key) => ctx.keyring.hashes(key));
  return select(ctx, sql`home_hash = ANY (${hashes}::text[]) AND mpxn <> ALL (${except}::text[])`);
}

/** With an empty directory, no page offers a letter. */
export async function hasHomes(ctx: SqlContext): Promise<boolean> {
  return (await ctx.db.rows(sql`SELECT mpxn FROM meter_points LIMIT 1`)).length > 0;
}

/** The DUID that the directory names at each of these meters, where it names one. */
export async function suppliersOf(ctx: SqlContext, mpxns: string[]): Promise<Map<string, string>> {
  const rows = await ctx.db.rows<{ mpxn: string; supplier: string }>(sql`
    SELECT mpxn, supplier FROM meter_points WHERE mpxn = ANY (${mpxns}::text[]) AND supplier IS NOT NULL`);
  return new Map(rows.map(({ mpxn, supplier }) => [mpxn, supplier]));
}

/** One spelling for each place, so that a blank line and an absent one are no change. */
function tidied({ address, uprn }: Place): Place {
  const { addressLine1, addressLine2, townCity, county, postcode } = address;
  return {
    address: {
      addressLine1: addressLine1.trim(),
      addressLine2: addressLine2?.trim() || undefined,
      townCity: townCity.trim(),
      county: county?.trim() || undefined,
      postcode: postcode.trim(),
    },
    uprn,
  };
}

function rowOf({ keyring }: SqlContext, point: MeterPoint) {
  const { mpxn, supplier } = point;
  const place = tidied(point);
  return {
    mpxn,
    supplier,
    sealed: keyring.seal(mpxn, place),
    home_hash: keyring.hash(homeKey(place)),
    sealed_postcode: keyring.seal(boundTo(mpxn, "sealed_postcode"), place.address.postcode),
    postcode_hash: keyring.hash(postcodeKey(place.address.postcode)),
  };
}

/** Adds or replaces each in turn, so of two rows for one meter the later stands. What is unchanged is not written. */
export async function putMeterPoints(outer: Context, actor: Actor, points: MeterPoint[]): Promise<Listed[]> {
  const stored = await outer.db.rows<{ mpxn: string; supplier: string | null; sealed: string }>(sql`
    SELECT mpxn, supplier, sealed FROM meter_points WHERE mpxn = ANY (${pluck(points, "mpxn")}::text[])`);
  const known = new Map(
    stored.map((row) => [row.mpxn, `${row.supplier} ${outer.keyring.openText(row.mpxn, row.sealed)}`]),
  );
  const changed = new Map<string, MeterPoint>();
  const results = points.map((point): Listed => {
    const [was, now] = [known.get(point.mpxn), `${point.supplier} ${JSON.stringify(tidied(point))}`];
    if (was === now) return "unchanged";
    known.set(point.mpxn, now);
    changed.set(point.mpxn, point);
    return was ? "updated" : "created";
  });
  if (changed.size === 0) return results;

  const rows = JSON.stringify([...changed.values()].map((point) => rowOf(outer, point)));
  await inTransaction(outer, async (ctx) => {
    // In order, so that two batches which overlap cannot deadlock.
    await ctx.db.rows(sql`
      INSERT INTO meter_points (mpxn, supplier, sealed, home_hash, sealed_postcode, postcode_hash)
      SELECT mpxn, supplier, sealed, home_hash, sealed_postcode, postcode_hash FROM json_to_recordset(${rows}::json)
        AS n (mpxn text, supplier text, sealed text, home_hash text, sealed_postcode text, postcode_hash text)
      ORDER BY mpxn
      ON CONFLICT (mpxn) DO UPDATE SET supplier = excluded.supplier, sealed = excluded.sealed,
        home_hash = excluded.home_hash, sealed_postcode = excluded.sealed_postcode, postcode_hash = excluded.postcode_hash`);
    await audit(ctx, actor, "directory.changed", actor);
  });
  return results;
}
