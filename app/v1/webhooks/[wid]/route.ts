import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import * as schemas from "@/src/api/schemas/webhooks.ts";
import { webhookView } from "@/src/api/views/webhooks.ts";

export const PATCH = route({
  path: "/v1/webhooks/{wid}",
  tag: "Webhooks",
  operationId: "changeWebhook",
  summary: "Change a webhook, or rotate its secret",
  description: "For 15 minutes after a rotation, `webhook-signature` carries both secrets' signatures.",
  access: "data_user",
  body: schemas.webhookChange,
  example: { "rotate-secret": true },
  reply: schemas.webhookChangedReply,
  errors: { 409: "CON001: you already have a webhook with this URL, or have 50." },
  async handle({ ctx, caller, params, body }) {
    const rotateSecret = body["rotate-secret"] === true;
    const webhook = await service.webhooks.changeWebhook(ctx, caller.duid, params.wid, {
      callbackUrl: body["callback-url"] ?? undefined,
      eventTypes: body["event-types"] ? [...new Set(body["event-types"])] : undefined,
      alertEmail: body["alert-email"] ?? undefined,
      notifyDaysBefore: body["notify-days-before"] ?? undefined,
      rotateSecret,
    });
    const view = { ...webhookView(webhook), "signing-secret": rotateSecret ? webhook.secret : undefined };
    return { reply: { ...view, webhook: view } };
  },
});

export const DELETE = route({
  path: "/v1/webhooks/{wid}",
  tag: "Webhooks",
  operationId: "removeWebhook",
  summary: "Remove a webhook and its waiting events",
  access: "data_user",
  async handle({ ctx, caller, params }) {
    await service.webhooks.removeWebhook(ctx, caller.duid, params.wid);
    return { reply: undefined };
  },
});

export const { GET, POST, PUT, OPTIONS } = otherMethods({ PATCH, DELETE });
