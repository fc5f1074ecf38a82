import type { z } from "zod";
import { timestamp } from "../../platform/clock.ts";
import type { EventType } from "../../webhooks/event-types.ts";
import type { Webhook } from "../../webhooks/subscriptions.ts";
import type * as schemas from "../schemas/webhooks.ts";

export function webhookView(webhook: Webhook): z.input<typeof schemas.webhook> {
  return {
    wid: webhook.wid,
    "callback-url": webhook.callbackUrl,
    "event-types": webhook.eventTypes as EventType[],
    "alert-email": webhook.alertEmail ?? null,
    "notify-days-before": webhook.notifyDaysBefore,
    "created-at": timestamp(webhook.createdAt),
    active: true,
  };
}
