import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import { webhookTestReply } from "@/src/api/schemas/webhooks.ts";

export const POST = route({
  path: "/v1/webhooks/{wid}/test",
  tag: "Webhooks",
  operationId: "testWebhook",
  summary: "Send a test event",
  description: "Queues a signed `webhook.test`. The webhook's deliveries show how it went.",
  access: "data_user",
  statuses: [202],
  reply: webhookTestReply,
  async handle({ ctx, caller, params: { wid } }) {
    await service.webhooks.testWebhook(ctx, caller.duid, wid);
    return { reply: { wid } };
  },
});

export const { GET, PUT, PATCH, DELETE, OPTIONS } = otherMethods({ POST });
