import { z } from "zod";
import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import { pageRequest } from "@/src/api/route.ts";
import { paging } from "@/src/api/schemas/fields.ts";
import * as schemas from "@/src/api/schemas/webhooks.ts";
import { webhookView } from "@/src/api/views/webhooks.ts";
import { defaultEventTypes } from "@/src/webhooks/event-types.ts";

export const POST = route({
  path: "/v1/webhooks",
  tag: "Webhooks",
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
  errors: { 409: "CON001: you already have a webhook with this URL, or have 50." },
  async handle({ ctx, caller, body }) {
    const webhook = await service.webhooks.createWebhook(ctx, caller.duid, {
      callbackUrl: body["callback-url"],
      eventTypes: [...new Set(body["event-types"] ?? defaultEventTypes)],
      alertEmail: body["alert-email"] ?? undefined,
      notifyDaysBefore: body["notify-days-before"] ?? 30,
    });
    const view = { ...webhookView(webhook), "signing-secret": webhook.secret };
    return { resource: `/v1/webhooks/${webhook.wid}`, reply: { ...view, webhook: view } };
  },
});

export const GET = route({
  path: "/v1/webhooks",
  tag: "Webhooks",
  operationId: "listWebhooks",
  summary: "List your webhooks",
  access: "data_user",
  query: z.object(paging),
  reply: schemas.webhooksReply,
  async handle({ ctx, caller, query }) {
    const { items, nextCursor } = await service.webhooks.listWebhooks(ctx, caller.duid, pageRequest(query));
    return { reply: { webhooks: items.map(webhookView), "next-cursor": nextCursor } };
  },
});

export const { PUT, PATCH, DELETE, OPTIONS } = otherMethods({ POST, GET });
