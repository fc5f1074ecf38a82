import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import { campaignReply } from "@/src/api/schemas/reidentification.ts";

export const GET = route({
  path: "/v1/campaigns/{campaign}",
  tag: "Re-identification",
  operationId: "getCampaign",
  summary: "Count a campaign's requests",
  description:
    "Requests, not customers: a reminder is one more. A label that you have not used in the last 90 days has counts of 0.",
  access: "data_user",
  reply: campaignReply,
  replyExample: {
    campaign: { started: 120, pending: 30, confirmed: 70, expired: 20, reasons: { superseded: 12, refused: 8 } },
    "mail-held": false,
  },
  handle: async ({ ctx, caller, params }) => ({
    reply: {
      campaign: await service.campaigns.countCampaign(ctx, caller.duid, params.campaign),
      "mail-held": await service.campaigns.isHeld(ctx, caller.duid),
    },
  }),
});

export const { POST, PUT, PATCH, DELETE, OPTIONS } = otherMethods({ GET });
