import { z } from "zod";
import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import { pageRequest } from "@/src/api/route.ts";
import { paging } from "@/src/api/schemas/fields.ts";
import * as schemas from "@/src/api/schemas/webhooks.ts";
import { optionalTimestamp, timestamp } from "@/src/platform/clock.ts";
import type { EventType } from "@/src/webhooks/event-types.ts";

export const GET = route({
  path: "/v1/webhooks/{wid}/deliveries",
  tag: "Webhooks",
  operationId: "listDeliveries",
  summary: "See delivery attempts",
  description: "Newest first, for 30 days.",
  access: "data_user",
  query: z.object(paging),
  reply: schemas.deliveriesReply,
  async handle({ ctx, caller, params, query }) {
    const { items, nextCursor } = await service.webhooks.listAttempts(ctx, caller.duid, params.wid, pageRequest(query));
    const deliveries = items.map((row) => ({
      "event-id": row.eventId,
      "event-type": row.eventType as EventType,
      attempt: row.attempt,
      "attempted-at": timestamp(row.attemptedAt),
      outcome: row.outcome as "delivered" | "failed",
      "status-code": row.statusCode,
      error: row.error,
      "next-attempt-at": optionalTimestamp(row.nextAttemptAt),
    }));
    return { reply: { deliveries, "next-cursor": nextCursor } };
  },
});

export const { POST, PUT, PATCH, DELETE, OPTIONS } = otherMethods({ GET });
