import { z } from "zod";
import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import { pageRequest } from "@/src/api/route.ts";
import * as schemas from "@/src/api/schemas/data-users.ts";
import { paging } from "@/src/api/schemas/fields.ts";
import { dataUserView } from "@/src/api/views/data-users.ts";

export const POST = route({
  path: "/v1/admin/data-users",
  tag: "Operator",
  operationId: "createDataUser",
  summary: "Add a Data User",
  access: "operator",
  body: schemas.newDataUser,
  example: { "display-name": "Sample Energy", "return-urls": ["https://app.example/done"] },
  statuses: [201],
  reply: schemas.credentialsReply,
  async handle({ ctx, body }) {
    const reply = await service.dataUsers.createDataUser(ctx, {
      displayName: body["display-name"],
      returnUrls: body["return-urls"],
      contactUrl: body["contact-url"] ?? undefined,
      dataTypesSupported: body["data-types-supported"] ?? undefined,
      requestsPerMinute: body["requests-per-minute"],
      role: body.role ?? "data_user",
    });
    return { reply, resource: `/v1/data-users/${reply.duid}` };
  },
});

export const GET = route({
  path: "/v1/admin/data-users",
  tag: "Operator",
  operationId: "listDataUsers",
  summary: "List Data Users",
  access: "operator",
  query: z.object(paging),
  reply: schemas.dataUsersReply,
  async handle({ ctx, query }) {
    const { items, nextCursor } = await service.dataUsers.listDataUsers(ctx, pageRequest(query));
    return { reply: { "data-users": items.map(dataUserView), "next-cursor": nextCursor } };
  },
});

export const { PUT, PATCH, DELETE, OPTIONS } = otherMethods({ POST, GET });
