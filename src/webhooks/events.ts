import { enqueue, enqueueAll, type NewJob } from "../outbox/jobs.ts";
import { newId, type Sql, type SqlContext, sql, timestamp } from "../platform/index.ts";
import type { EventType, Payloads } from "./event-types.ts";

/** The body is kept as text, so that every attempt sends the same bytes. */
export type Delivery = { eventId: string; eventType: EventType; body: string };

/** What the clock causes can come by the thousand, so it queues apart from what a customer has just done. */
function isBulk(eventType: EventType, payload: Payloads[EventType]): boolean {
  return eventType === "consent.expiring" || ("reason" in payload && payload.reason === "timed-out");
}

export function eventJob<T extends EventType>(
  ctx: SqlContext,
  wid: string,
  eventType: T,
  payload: Payloads[T],
  occurredAt: string = timestamp(ctx.clock.now()),
): NewJob {
  const eventId = newId("evt");
  const event = {
    "event-id": eventId,
    "event-type": eventType,
    "occurred-at": occurredAt,
    wid,
    payload,
  };
  const delivery: Delivery = { eventId, eventType, body: JSON.stringify(event) };
  return { kind: "webhook", lane: wid, bulk: isBulk(eventType, payload), payload: delivery };
}

export function emitTo<T extends EventType>(
  ctx: SqlContext,
  wid: string,
  eventType: T,
  payload: Payloads[T],
): Promise<void> {
  return enqueue(ctx, eventJob(ctx, wid, eventType, payload));
}

/** An SQL array of the webhooks that want an event, for a statement that is being made anyway. */
export function subscribersSql(duid: Sql, eventType: EventType): Sql {
  return sql`ARRAY(SELECT w.wid FROM webhooks w WHERE w.duid = ${duid} AND ${eventType} = ANY (w.event_types))`;
}

export async function subscribersOf(ctx: SqlContext, duid: string, eventType: EventType): Promise<string[]> {
  const [row] = await ctx.db.rows<{ wids: string[] }>(sql`SELECT ${subscribersSql(sql`${duid}`, eventType)} AS wids`);
  return row?.wids ?? [];
}

export async function emit<T extends EventType>(
  ctx: SqlContext,
  duid: string,
  eventType: T,
  payload: Payloads[T],
): Promise<void> {
  const jobs = (await subscribersOf(ctx, duid, eventType)).map((wid) => eventJob(ctx, wid, eventType, payload));
  await enqueueAll(ctx, jobs);
}
