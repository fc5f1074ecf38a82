import { announceOccupancy } from "../access/occupancy.ts";
import { lockFreeMeters } from "../identity/meter.ts";
import { recordsOwnedBy } from "../identity/records.ts";
import { planReviews, putOffReviews, readMeters, reviewSoon, saveMeter, watchedAmong } from "../occupancy/store.ts";
import { tellHousehold } from "../occupancy/telling.ts";
import { type Context, inTransaction, MINUTE, pluck, readFact, writeFact } from "../platform/index.ts";

const BATCH = 50;

/** Occupancy is right whenever it is read. This only stores it, and sends `occupancy.changed`. */
export async function reviewMeters(ctx: Context): Promise<void> {
  for (;;) {
    const where = { dueAt: { lte: ctx.clock.now() } };
    const due = await ctx.db.models.occupancyReview.findMany({ where, orderBy: { dueAt: "asc" }, take: BATCH });
    if (due.length === 0 || !(await reviewOrPutOff(ctx, pluck(due, "mpxn"))) || due.length < BATCH) return;
  }
}

/** A batch that fails is tried a meter at a time, so that only the one at fault waits. False if all were busy. */
async function reviewOrPutOff(ctx: Context, mpxns: string[]): Promise<boolean> {
  try {
    return await inTransaction(ctx, (inner) => review(inner, mpxns));
  } catch (error) {
    if (mpxns.length > 1) for (const mpxn of mpxns) await reviewOrPutOff(ctx, [mpxn]);
    else {
      await putOffReviews(ctx, mpxns, MINUTE);
      ctx.log.warn({ error }, "a meter was not reviewed, and will be in a minute");
    }
    return true;
  }
}

async function review(ctx: Context, due: string[]): Promise<boolean> {
  // A meter that is busy, or that another instance is reviewing, is left for the next round.
  const mpxns = await lockFreeMeters(ctx, due);
  if (mpxns.length === 0) return false;
  const meters = [...(await readMeters(ctx, mpxns)).values()];
  for (const meter of meters) {
    await saveMeter(ctx, meter);
    if (meter.hasAccess) await announceOccupancy(ctx, meter);
    await tellHousehold(ctx, meter);
  }
  await planReviews(ctx, meters);
  return true;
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
