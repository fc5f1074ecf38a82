import { z } from "zod";
import { optionalTimestamp, timestamp } from "../../platform/clock.ts";
import type { EventType } from "../../webhooks/event-types.ts";
import {
  changeWebhook,
  createWebhook,
  listAttempts,
  listWebhooks,
  removeWebhook,
  type Webhook,
} from "../../webhooks/subscriptions.ts";
import { pageRequest, type Resource, route } from "../route.ts";
import { paging } from "../schemas/fields.ts";
import * as schemas from "../schemas/webhooks.ts";

function viewOf(webhook: Webhook): z.input<typeof schemas.webhook> {
  return {
    wid: webhook.wid,
    "callback-url": webhook.callbackUrl,
    "event-types": webhook.eventTypes as EventType[],
    "alert-email": webhook.alertEmail ?? null,
    "notify-days-before": webhook.notifyDaysBefore,
    "created-at": timestamp(webhook.createdAt),
  };
}

const errors = { 409: "CON001: you already have a webhook with this URL, or have 50." };

export const webhooks: Resource = {
  name: "Webhooks",
  routes: [
    route({
      method: "POST",
      path: "/v1/webhooks",
      operationId: "createWebhook",
      summary: "Subscribe to events",
      access: "data_user",
      body: schemas.newWebhook,
      example: {
        "callback-url": "https://app.example/events",
        "event-types": ["reidentification.confirmed", "consent.withdrawal"],
        "alert-email": "on-call@app.example",
      },
      statuses: [201],
      reply: schemas.webhookCreatedReply,
      errors,
      async handle({ ctx, caller, body }) {
        const webhook = await createWebhook(ctx, caller.duid, {
          callbackUrl: body["callback-url"],
          eventTypes: [...new Set(body["event-types"])],
          alertEmail: body["alert-email"] ?? undefined,
          notifyDaysBefore: body["notify-days-before"] ?? 30,
        });
        return {
          resource: `/v1/webhooks/${webhook.wid}`,
          reply: { ...viewOf(webhook), "signing-secret": webhook.secret },
        };
      },
    }),
    route({
      method: "GET",
      path: "/v1/webhooks",
      operationId: "listWebhooks",
      summary: "List your webhooks",
      access: "data_user",
      query: z.object(paging),
      reply: schemas.webhooksReply,
      async handle({ ctx, caller, query }) {
        const { items, nextCursor } = await listWebhooks(ctx, caller.duid, pageRequest(query));
        return { reply: { webhooks: items.map(viewOf), "next-cursor": nextCursor } };
      },
    }),
    route({
      method: "PATCH",
      path: "/v1/webhooks/{wid}",
      operationId: "changeWebhook",
      summary: "Change a webhook, or rotate its secret",
      description: "For 15 minutes after a rotation, `webhook-signature` carries both secrets' signatures.",
      access: "data_user",
      body: schemas.webhookChange,
      example: { "rotate-secret": true },
      reply: schemas.webhookChangedReply,
      errors,
      async handle({ ctx, caller, params, body }) {
        const rotateSecret = body["rotate-secret"] === true;
        const webhook = await changeWebhook(ctx, caller.duid, params.wid, {
          callbackUrl: body["callback-url"] ?? undefined,
          eventTypes: body["event-types"] ? [...new Set(body["event-types"])] : undefined,
          alertEmail: body["alert-email"] ?? undefined,
          notifyDaysBefore: body["notify-days-before"] ?? undefined,
          rotateSecret,
        });
        return { reply: { ...viewOf(webhook), "signing-secret": rotateSecret ? webhook.secret : undefined } };
      },
    }),
    route({
      method: "DELETE",
      path: "/v1/webhooks/{wid}",
      operationId: "removeWebhook",
      summary: "Remove a webhook and its waiting events",
      access: "data_user",
      async handle({ ctx, caller, params }) {
        await removeWebhook(ctx, caller.duid, params.wid);
        return { reply: undefined };
      },
    }),
    route({
      method: "GET",
      path: "/v1/webhooks/{wid}/deliveries",
      operationId: "listDeliveries",
      summary: "See delivery attempts",
      description: "Newest first, for 30 days.",
      access: "data_user",
      query: z.object(paging),
      reply: schemas.deliveriesReply,
      async handle({ ctx, caller, params, query }) {
        const { items, nextCursor } = await listAttempts(ctx, caller.duid, params.wid, pageRequest(query));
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
    }),
  ],
};
