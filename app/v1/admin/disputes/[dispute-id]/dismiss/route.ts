import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import * as schemas from "@/src/api/schemas/occupancy.ts";

export const POST = route({
  path: "/v1/admin/disputes/{dispute-id}/dismiss",
  tag: "Operator",
  operationId: "dismissDispute",
  summary: "Set an objection aside",
  description: "The newcomer no longer waits for whoever objected.",
  access: "operator",
  body: schemas.dismissal,
  example: { reason: "The tenancy agreement shows the newcomer" },
  reply: schemas.dismissedReply,
  async handle({ ctx, params, body }) {
    await service.operations.dismissDispute(ctx, "operator", params["dispute-id"], body.reason);
    return { reply: { "dispute-id": params["dispute-id"] } };
  },
});

export const { GET, PUT, PATCH, DELETE, OPTIONS } = otherMethods({ POST });
