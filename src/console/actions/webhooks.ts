import { audit, inTransaction } from "../../platform/index.ts";
import { requireVisible } from "../../staff/permissions.ts";
import { resendEvent, testWebhook } from "../../webhooks/index.ts";
import { findWebhook } from "../../webhooks/subscriptions.ts";
import type { Action } from "./action.ts";

const back = "/console/webhooks";

export const resend: Action = async (ctx, member, { wid = "", event = "" }) => {
  const { duid, callbackUrl } = requireVisible(member, await findWebhook(ctx, wid));
  const { eventType } = requireVisible(
    member,
    await ctx.db.models.webhookEvent.findFirst({ where: { eventId: event, wid } }),
  );
  return {
    title: "Resend an event",
    button: "Resend",
    back,
    plan: async () => ({
      effects: [`Sends the ${eventType} event ${event} again to ${callbackUrl}, with the same id and body.`],
      perform: () =>
        inTransaction(ctx, async (inner) => {
          await resendEvent(inner, duid, wid, event);
          await audit(inner, member.staffId, "webhook.event-resent", wid, event);
          return { done: "The event is queued again. Reload this page to see the answer." };
        }),
    }),
  };
};

export const test: Action = async (ctx, member, { wid = "" }) => {
  const { duid, callbackUrl } = requireVisible(member, await findWebhook(ctx, wid));
  return {
    title: "Test a webhook",
    button: "Send test",
    back,
    plan: async () => ({
      effects: [`Sends a signed webhook.test event to ${callbackUrl}.`],
      async perform() {
        await testWebhook(ctx, duid, wid, member.staffId);
        return { done: "A test event is queued. Reload this page to see the answer." };
      },
    }),
  };
};
