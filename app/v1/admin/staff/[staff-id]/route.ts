import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";

export const DELETE = route({
  path: "/v1/admin/staff/{staff-id}",
  tag: "Operator",
  operationId: "removeStaff",
  summary: "Remove a member of staff",
  description:
    "Their sessions end at once, and their passkeys stop working, as does any invitation to them or from them.",
  access: "operator",
  async handle({ ctx, params }) {
    await service.staff.removeStaff(ctx, "operator", params["staff-id"]);
    return { reply: undefined };
  },
});

export const { GET, POST, PUT, PATCH, OPTIONS } = otherMethods({ DELETE });
