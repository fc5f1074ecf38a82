import { enqueue } from "../outbox/jobs.ts";
import { timestamp } from "../platform/clock.ts";
import type { SqlContext } from "../platform/context.ts";
import { type Sql, sql } from "../platform/database.ts";
import { newId } from "../platform/ids.ts";
import type { EventType, Payloads } from "./event-types.ts";

/** The body is kept as text, so that every attempt sends the same bytes. */
export type Delivery = { eventId: string; eventType: EventType; body: string };

export async function emitTo<T extends EventType>(
  ctx: SqlContext,
  wid: string,
  eventType: T,
  payload: Payloads[T],
): Promise<void> {
  const eventId = newId("evt");
  const event = {
    "event-id": eventId,
    "event-type": eventType,
    "occurred-at": timestamp(ctx.clock.now()),
    wid,
    payload,
  };
  const delivery: Delivery = { eventId, eventType, body: JSON.stringify(event) };
  await enqueue(ctx, { kind: "webhook", lane: wid, payload: delivery });
}

/** An SQL array of the webhooks that want an event, for a statement that is being made anyway. */
export function subscribersSql(duid: Sql, eventType: EventType): Sql {
  return sql`ARRAY(SELECT w.wid FROM webhooks w WHERE w.duid = ${duid} AND ${eventType} = ANY (w.event_types))`;
}

export async function emit<T extends EventType>(
  ctx: SqlContext,
  duid: string,
  eventType: T,
  payload: Payloads[T],
): Promise<void> {
  const [row] = await ctx.db.rows<{ wids: string[] }>(sql`SELECT ${subscribersSql(sql`${duid}`, eventType)} AS wids`);
  for (const wid of row?.wids ?? []) await emitTo(ctx, wid, eventType, payload);
}
