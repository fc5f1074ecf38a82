// A company chooses how many events a customer's act causes, and how many webhooks get each. The act must not wait on that.

import { dropJob, enqueueAll, type Job, type NewJob } from "../outbox/jobs.ts";
import { type SqlContext, timestamp } from "../platform/index.ts";
import type { EventType, Payloads } from "./event-types.ts";
import { eventJob, subscribersOf } from "./events.ts";

/** The most deliveries that one transaction queues. */
const MOST_DELIVERIES = 200;
const LANE = " fan-out";

/** Each of these events, for each of these webhooks. */
type Parcel = { eventType: EventType; occurredAt: string; wids: string[]; payloads: Payloads[EventType][] };

function deliveriesOf(ctx: SqlContext, { eventType, occurredAt, wids, payloads }: Parcel): NewJob[] {
  return payloads.flatMap((payload) => wids.map((wid) => eventJob(ctx, wid, eventType, payload, occurredAt)));
}

/** Queues the first parcel's deliveries, and leaves any other parcels for the outbox to open. */
export async function emitAll<T extends EventType>(
  ctx: SqlContext,
  duid: string,
  eventType: T,
  payloads: Payloads[T][],
): Promise<void> {
  const wids = await subscribersOf(ctx, duid, eventType);
  if (wids.length === 0) return;
  const [size, occurredAt] = [Math.ceil(MOST_DELIVERIES / wids.length), timestamp(ctx.clock.now())];
  const jobs: NewJob[] = [];
  for (let from = 0; from < payloads.length; from += size) {
    const parcel: Parcel = { eventType, occurredAt, wids, payloads: payloads.slice(from, from + size) };
    if (from === 0) jobs.push(...deliveriesOf(ctx, parcel));
    else jobs.push({ kind: "webhook", lane: duid + LANE, payload: parcel });
  }
  await enqueueAll(ctx, jobs);
}

export function isParcel({ lane }: Job): boolean {
  return lane.endsWith(LANE);
}

/** Its deliveries take its place in one transaction, so a parcel that is claimed twice is opened once. */
export function openParcel(outer: SqlContext, { id, sealed }: Job): Promise<void> {
  return outer.db.sqlTransaction(async (db) => {
    const ctx = { ...outer, db };
    if (await dropJob(ctx, id)) await enqueueAll(ctx, deliveriesOf(ctx, ctx.keyring.open<Parcel>(id, sealed)));
  });
}
