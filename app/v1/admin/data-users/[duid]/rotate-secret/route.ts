import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import * as schemas from "@/src/api/schemas/data-users.ts";

export const POST = route({
  path: "/v1/admin/data-users/{duid}/rotate-secret",
  tag: "Operator",
  operationId: "rotateSecret",
  summary: "Give a Data User a new secret",
  access: "operator",
  body: schemas.secretRotation,
  example: { "grace-seconds": 3600 },
  reply: schemas.credentialsReply,
  handle: async ({ ctx, params, body }) => ({
    reply: await service.dataUsers.rotateSecret(ctx, params.duid, body["grace-seconds"] ?? 0),
  }),
});

export const { GET, PUT, PATCH, DELETE, OPTIONS } = otherMethods({ POST });
