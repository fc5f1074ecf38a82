import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import * as schemas from "@/src/api/schemas/data-users.ts";
import { dataUserView } from "@/src/api/views/data-users.ts";

export const PATCH = route({
  path: "/v1/admin/data-users/{duid}",
  tag: "Operator",
  operationId: "changeDataUser",
  summary: "Change or suspend a Data User",
  description:
    "A suspension stops its tokens on every instance within 5 seconds, and its pending re-identifications at once.",
  access: "operator",
  body: schemas.dataUserChange,
  example: { status: "suspended" },
  reply: schemas.dataUserReply,
  async handle({ ctx, params, body }) {
    const changed = await service.dataUsers.changeDataUser(ctx, params.duid, {
      displayName: body["display-name"] ?? undefined,
      returnUrls: body["return-urls"] ?? undefined,
      contactUrl: body["contact-url"] ?? undefined,
      dataTypesSupported: body["data-types-supported"] ?? undefined,
      requestsPerMinute: body["requests-per-minute"],
      status: body.status ?? undefined,
    });
    return { reply: { "data-user": dataUserView(changed) } };
  },
});

export const { GET, POST, PUT, DELETE, OPTIONS } = otherMethods({ PATCH });
