import { occupantsAt } from "../identity/meter.ts";
import { type IdentityRecord, type RecordFilter, readRecord, searchRecords } from "../identity/records.ts";
import { isWaitingProof, type Standing } from "../identity/standing.ts";
import { readMeters } from "../occupancy/store.ts";
import { passkeysMadeOn } from "../passkeys/answering.ts";
import type { Passkey } from "../passkeys/store.ts";
import { markedAmong } from "../people/marks.ts";
import { type Context, type Page, type PageRequest, pluck } from "../platform/index.ts";

/** A record as its owner sees it. */
export type OwnRecord = IdentityRecord & { standing: Standing; passkeys: Passkey[]; isUndeliverable: boolean };

async function describer(ctx: Context, records: IdentityRecord[]): Promise<(record: IdentityRecord) => OwnRecord> {
  const meters = await occupantsAt(ctx, pluck(records, "mpxn"));
  // The clock may have settled a proof, which only the household can tell.
  const unsure = [...meters].flatMap(([mpxn, all]) => (all.some(isWaitingProof) ? mpxn : []));
  for (const [mpxn, meter] of await readMeters(ctx, unsure)) meters.set(mpxn, meter.records);
  const wanted = new Set(pluck(records, "ir"));
  const own = [...meters.values()].flat().filter(({ ir }) => wanted.has(ir));
  const standings = new Map(own.map(({ ir, standing }) => [ir, standing]));
  const passkeys = await passkeysMadeOn(ctx, own);
  const marked = await markedAmong(ctx, pluck(own, "personId"));
  const undeliverable = new Set(own.flatMap(({ ir, personId }) => (marked.has(personId) ? ir : [])));
  return (record) => ({
    ...record,
    standing: standings.get(record.ir) ?? "ended",
    passkeys: passkeys.filter(({ ir }) => ir === record.ir),
    isUndeliverable: undeliverable.has(record.ir),
  });
}

export async function readOwnRecord(ctx: Context, duid: string, ir: string): Promise<OwnRecord> {
  const record = await readRecord(ctx, duid, ir);
  return (await describer(ctx, [record]))(record);
}

export async function findOwnRecords(
  ctx: Context,
  duid: string,
  filter: RecordFilter,
  page: PageRequest,
): Promise<Page<OwnRecord>> {
  const { items, nextCursor } = await searchRecords(ctx, duid, filter, page);
  return { items: items.map(await describer(ctx, items)), nextCursor };
}
