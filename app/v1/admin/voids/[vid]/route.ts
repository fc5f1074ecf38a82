import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import * as schemas from "@/src/api/schemas/occupancy.ts";

export const DELETE = route({
  path: "/v1/admin/voids/{vid}",
  tag: "Operator",
  operationId: "takeVoidBack",
  summary: "Take a void back",
  description: "One that is still running stops, and all that it has voided counts again.",
  access: "operator",
  reply: schemas.takenBackReply,
  errors: { 409: "CON001: it has already been taken back." },
  handle: async ({ ctx, params: { vid } }) => ({
    reply: { vid, "taken-back": (await service.operations.takeVoidBack(ctx, "operator", vid)).takenBack },
  }),
});

export const { GET, POST, PUT, PATCH, OPTIONS } = otherMethods({ DELETE });
