import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import * as schemas from "@/src/api/schemas/occupancy.ts";
import { voidView } from "@/src/api/views/jobs.ts";

export const POST = route({
  path: "/v1/admin/disputes/{dispute-id}/uphold",
  tag: "Operator",
  operationId: "upholdDispute",
  summary: "Uphold a dispute",
  description: "Voids all of its `disputed-irs`, whoever holds them, in one void that can be taken back.",
  access: "operator",
  body: schemas.dismissal,
  example: { reason: "The tenancy agreement shows the objector" },
  reply: schemas.voidReply,
  errors: { 409: "CON001: no record stands against whoever raised it." },
  async handle({ ctx, params, body: { reason } }) {
    const scope = await service.operations.scopeOfUpholding(ctx, params["dispute-id"]);
    return { reply: voidView(await service.operations.makeVoid(ctx, "operator", scope, { reason })) };
  },
});

export const { GET, PUT, PATCH, DELETE, OPTIONS } = otherMethods({ POST });
