import { metersWithAccessOf } from "../access/store.ts";
import { lockMeters } from "../identity/meter.ts";
import { tenuresOf } from "../identity/store.ts";
import type { Meter } from "../occupancy/household.ts";
import { householdsOf, readMeter, readMeters, reviewSoon, saveMeter, watchedAmong } from "../occupancy/store.ts";
import { lockPerson } from "../people/store.ts";
import { type Context, inTransaction, pluck } from "../platform/index.ts";
import { endUnanswerable } from "../reidentification/endings.ts";

async function saveMeters(ctx: Context, mpxns: string[]): Promise<void> {
  for (const meter of (await readMeters(ctx, mpxns)).values()) await saveMeter(ctx, meter);
}

/**
 * Every change to who lives at a meter runs in here, under its lock. What the clock had already decided is stored first,
 * so that the change cannot undo it. Afterwards it settles, ends the requests that nobody can answer, and has holders told.
 */
export function changeHome<T>(outer: Context, mpxns: string[], change: (ctx: Context) => Promise<T>): Promise<T> {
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

/** The same, for what someone says about one meter. `change` stores its own result, with `saveMeter`. */
export function changeHousehold<T>(
  outer: Context,
  mpxn: string,
  change: (ctx: Context, meter: Meter) => Promise<T>,
): Promise<T> {
  return changeHome(outer, [mpxn], async (ctx) => change(ctx, await readMeter(ctx, mpxn)));
}

/** Every meter where anything is a person's. */
export async function metersOfPerson(ctx: Context, personId: string): Promise<string[]> {
  const things = [
    ...(await tenuresOf(ctx, personId)),
    ...(await householdsOf(ctx, personId)),
    ...(await metersWithAccessOf(ctx, personId)),
  ];
  return [...new Set(pluck(things, "mpxn"))];
}

/** The same, for a change to people themselves: at all of their meters, and with nothing new becoming theirs meanwhile. */
export async function changePeople<T>(
  outer: Context,
  personIds: string[],
  change: (ctx: Context, mpxns: string[]) => Promise<T>,
): Promise<T> {
  const theirMeters = async (ctx: Context): Promise<string[]> => {
    const mpxns: string[] = [];
    for (const personId of personIds) mpxns.push(...(await metersOfPerson(ctx, personId)));
    return [...new Set(mpxns)];
  };
  const known = await theirMeters(outer);
  return changeHome(outer, known, async (ctx) => {
    for (const personId of personIds.toSorted()) await lockPerson(ctx, personId);
    // Meters are otherwise locked before people. Should this wait on someone who is waiting for us, one of us runs again.
    const late = (await theirMeters(ctx)).filter((mpxn) => !known.includes(mpxn));
    return late.length > 0 ? changeHome(ctx, late, (inner) => change(inner, [...known, ...late])) : change(ctx, known);
  });
}
