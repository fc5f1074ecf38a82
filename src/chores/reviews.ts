import { announceOccupancy } from "../access/occupancy.ts";
import { lockFreeMeters } from "../identity/meter.ts";
import { recordsOwnedBy } from "../identity/records.ts";
import { planReviews, readMeters, reviewSoon, saveMeter, watchedAmong } from "../occupancy/store.ts";
import { type Context, inTransaction, pluck, readFact, writeFact } from "../platform/index.ts";

const BATCH = 50;

/** Occupancy is right whenever it is read. This only stores it, and sends `occupancy.changed`. */
export async function reviewMeters(outer: Context): Promise<void> {
  while ((await inTransaction(outer, reviewBatch)) === BATCH);
}

async function reviewBatch(ctx: Context): Promise<number> {
  const where = { dueAt: { lte: ctx.clock.now() } };
  const due = await ctx.db.models.occupancyReview.findMany({ where, orderBy: { dueAt: "asc" }, take: BATCH });
  // A meter that is busy, or that another instance is reviewing, is left for the next round.
  const mpxns = await lockFreeMeters(ctx, pluck(due, "mpxn"));
  if (mpxns.length === 0) return 0;
  const meters = [...(await readMeters(ctx, mpxns)).values()];
  for (const meter of meters) {
    await saveMeter(ctx, meter);
    if (meter.hasAccess) await announceOccupancy(ctx, meter);
  }
  await planReviews(ctx, meters);
  return due.length;
}

const INACTIVE = "inactive-data-users";

/** Only active companies corroborate, so a change of status is a change at each of the company's meters. */
export async function reviewDataUsers(ctx: Context): Promise<void> {
  const { dataUser } = ctx.db.models;
  const inactive = (await dataUser.findMany({ where: { status: { not: "active" } } })).map(({ duid }) => duid);
  const before = (await readFact(ctx, INACTIVE))?.split(" ").filter(Boolean) ?? [];
  const changed = [...inactive, ...before].filter((duid) => inactive.includes(duid) !== before.includes(duid));
  if (changed.length === 0) return;
  for (const duid of changed) {
    for await (const records of recordsOwnedBy(ctx, duid))
      await reviewSoon(ctx, await watchedAmong(ctx, pluck(records, "mpxn")));
  }
  await writeFact(ctx, INACTIVE, inactive.join(" "));
}
