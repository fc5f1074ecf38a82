import { announceOccupancy } from "../access/occupancy.ts";
import { lockFreeMeters, lockMeters } from "../identity/meter.ts";
import { recordsOwnedBy } from "../identity/records.ts";
import type { Meter } from "../occupancy/household.ts";
import { readMeter, readMeters, reviewSoon, saveMeter } from "../occupancy/meter.ts";
import { nextChangeAt } from "../occupancy/settling.ts";
import { londonDate } from "../platform/clock.ts";
import { type Context, inTransaction } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import { endUnanswerable } from "../reidentification/endings.ts";

/** Those where anyone has confirmed, asked for a look or holds access. At the rest, a change of records is all there is. */
async function watchedAmong(ctx: Context, mpxns: string[]): Promise<string[]> {
  const rows = await ctx.db.rows<{ key: string }>(sql`
    SELECT key FROM unnest(${[...new Set(mpxns)]}::text[]) AS key
    WHERE EXISTS (SELECT FROM residents WHERE mpxn = key) OR EXISTS (SELECT FROM disputes WHERE mpxn = key)
      OR EXISTS (SELECT FROM access_records WHERE mpxn = key)`);
  return rows.map(({ key }) => key);
}

async function saveMeters(ctx: Context, mpxns: string[]): Promise<void> {
  for (const meter of (await readMeters(ctx, mpxns)).values()) await saveMeter(ctx, meter);
}

/**
 * Every change to who lives at a meter runs in here. What the clock had already decided is stored first, so that the
 * change cannot undo it; and afterwards, what follows from the change.
 */
export function changingMeters<T>(outer: Context, mpxns: string[], change: (ctx: Context) => Promise<T>): Promise<T> {
  return inTransaction(outer, async (ctx) => {
    await lockMeters(ctx, mpxns);
    const watched = await watchedAmong(ctx, mpxns);
    await saveMeters(ctx, watched);
    const result = await change(ctx);
    await saveMeters(ctx, watched);
    await reviewSoon(ctx, watched);
    await endUnanswerable(ctx, mpxns);
    return result;
  });
}

/** The same, for a change to one meter's household, which `change` makes in place. */
export function changingHousehold<T>(
  outer: Context,
  mpxn: string,
  change: (ctx: Context, meter: Meter) => Promise<T>,
): Promise<T> {
  return changingMeters(outer, [mpxn], async (ctx) => {
    const meter = await readMeter(ctx, mpxn);
    const result = await change(ctx, meter);
    await saveMeter(ctx, meter);
    return result;
  });
}

const BATCH = 50;

/** Occupancy is right whenever it is read. This only stores it, and sends `occupancy.changed`. */
export async function reviewMeters(outer: Context): Promise<void> {
  while ((await inTransaction(outer, reviewBatch)) === BATCH);
}

async function reviewBatch(ctx: Context): Promise<number> {
  const where = { dueAt: { lte: ctx.clock.now() } };
  const due = await ctx.db.models.occupancyReview.findMany({ where, orderBy: { dueAt: "asc" }, take: BATCH });
  // A meter that is busy, or that another instance is reviewing, is left for the next round.
  const mpxns = await lockFreeMeters(
    ctx,
    due.map(({ mpxn }) => mpxn),
  );
  const next: { mpxn: string; dueAt: Date }[] = [];
  for (const [mpxn, meter] of await readMeters(ctx, mpxns)) {
    await saveMeter(ctx, meter);
    if (meter.hasAccess) await announceOccupancy(ctx, meter);
    const dueAt = nextChangeAt(meter);
    if (dueAt) next.push({ mpxn, dueAt });
  }
  if (mpxns.length === 0) return 0;
  await ctx.db.models.occupancyReview.deleteMany({ where: { mpxn: { in: mpxns } } });
  await ctx.db.models.occupancyReview.createMany({ data: next, skipDuplicates: true });
  return due.length;
}

const SEEDED = "reviews-seeded-to";

/** Release 0.1.0 planned no reviews. This goes once through its access records, for meters with a date still to come. */
export async function seedReviews(ctx: Context): Promise<void> {
  const { installation } = ctx.db.models;
  const today = londonDate(ctx.clock.now());
  for (let after = (await installation.findUnique({ where: { name: SEEDED } }))?.value ?? ""; after !== "end"; ) {
    const slice = await ctx.db.rows<{ ak: string; mpxn: string; isDue: boolean }>(sql`
      SELECT ak, mpxn, is_legacy AND (
        EXISTS (SELECT FROM identity_records i WHERE i.mpxn = a.mpxn AND greatest(i.move_in_date, i.move_out_date) > ${today}::date OFFSET 0)
        OR EXISTS (SELECT FROM tenancy_changes t WHERE t.mpxn = a.mpxn AND t.effective_date > ${today}::date OFFSET 0)) AS "isDue"
      FROM access_records a WHERE ak > ${after} ORDER BY ak LIMIT 1000`);
    await reviewSoon(
      ctx,
      slice.flatMap(({ mpxn, isDue }) => (isDue ? mpxn : [])),
    );
    after = slice.at(-1)?.ak ?? "end";
    await installation.upsert({
      where: { name: SEEDED },
      create: { name: SEEDED, value: after },
      update: { value: after },
    });
  }
}

const INACTIVE = "inactive-data-users";

/** Only active companies corroborate, so a change of status is a change at each of the company's meters. */
export async function reviewDataUsers(ctx: Context): Promise<void> {
  const { dataUser, installation } = ctx.db.models;
  const inactive = (await dataUser.findMany({ where: { status: { not: "active" } } })).map(({ duid }) => duid);
  const before = (await installation.findUnique({ where: { name: INACTIVE } }))?.value.split(" ").filter(Boolean) ?? [];
  const changed = [...inactive, ...before].filter((duid) => inactive.includes(duid) !== before.includes(duid));
  if (changed.length === 0) return;
  for (const duid of changed) {
    for await (const records of recordsOwnedBy(ctx, duid))
      await reviewSoon(
        ctx,
        await watchedAmong(
          ctx,
          records.map(({ mpxn }) => mpxn),
        ),
      );
  }
  const value = inactive.join(" ");
  await installation.upsert({ where: { name: INACTIVE }, create: { name: INACTIVE, value }, update: { value } });
}
