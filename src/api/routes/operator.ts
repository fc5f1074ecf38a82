import { z } from "zod";
import {
  changeDataUser,
  createDataUser,
  type DataUser,
  listDataUsers,
  type Role,
  rotateSecret,
} from "../../data-users/accounts.ts";
import { listAuditEvents } from "../../platform/audit.ts";
import { timestamp } from "../../platform/clock.ts";
import { pageRequest, type Resource, route } from "../route.ts";
import * as schemas from "../schemas/data-users.ts";
import { paging } from "../schemas/fields.ts";
import { publicView } from "./data-users.ts";

function fullView(dataUser: DataUser) {
  return {
    ...publicView(dataUser),
    role: dataUser.role as Role,
    "return-urls": dataUser.returnUrls,
    "created-at": timestamp(dataUser.createdAt),
  };
}

export const operator: Resource = {
  name: "Operator",
  routes: [
    route({
      method: "POST",
      path: "/v1/admin/data-users",
      operationId: "createDataUser",
      summary: "Add a Data User",
      access: "operator",
      body: schemas.newDataUser,
      example: { "display-name": "Sample Energy", "return-urls": ["https://app.example/done"] },
      statuses: [201],
      reply: schemas.credentialsReply,
      async handle({ ctx, body }) {
        const reply = await createDataUser(ctx, {
          displayName: body["display-name"],
          returnUrls: body["return-urls"],
          contactUrl: body["contact-url"] ?? undefined,
          role: body.role ?? "data_user",
        });
        return { reply, resource: `/v1/data-users/${reply.duid}` };
      },
    }),
    route({
      method: "GET",
      path: "/v1/admin/data-users",
      operationId: "listDataUsers",
      summary: "List Data Users",
      access: "operator",
      query: z.object(paging),
      reply: schemas.dataUsersReply,
      async handle({ ctx, query }) {
        const { items, nextCursor } = await listDataUsers(ctx, pageRequest(query));
        return { reply: { "data-users": items.map(fullView), "next-cursor": nextCursor } };
      },
    }),
    route({
      method: "PATCH",
      path: "/v1/admin/data-users/{duid}",
      operationId: "changeDataUser",
      summary: "Change or suspend a Data User",
      description:
        "A suspension stops its tokens on every instance within 5 seconds, and its pending re-identifications at once.",
      access: "operator",
      body: schemas.dataUserChange,
      example: { status: "suspended" },
      reply: schemas.dataUserReply,
      async handle({ ctx, params, body }) {
        const changed = await changeDataUser(ctx, params.duid, {
          displayName: body["display-name"] ?? undefined,
          returnUrls: body["return-urls"] ?? undefined,
          contactUrl: body["contact-url"] ?? undefined,
          status: body.status ?? undefined,
        });
        return { reply: { "data-user": fullView(changed) } };
      },
    }),
    route({
      method: "POST",
      path: "/v1/admin/data-users/{duid}/rotate-secret",
      operationId: "rotateSecret",
      summary: "Give a Data User a new secret",
      access: "operator",
      body: schemas.secretRotation,
      example: { "grace-seconds": 3600 },
      reply: schemas.credentialsReply,
      handle: async ({ ctx, params, body }) => ({
        reply: await rotateSecret(ctx, params.duid, body["grace-seconds"] ?? 0),
      }),
    }),
    route({
      method: "GET",
      path: "/v1/admin/audit-events",
      operationId: "listAuditEvents",
      summary: "Read the audit trail",
      description: "Oldest first. It holds ids only, and cannot be changed.",
      access: "operator",
      query: schemas.auditQuery,
      reply: schemas.auditReply,
      async handle({ ctx, query }) {
        const { items, nextCursor } = await listAuditEvents(ctx, query.subject, pageRequest(query));
        const events = items.map(({ at, actor, action, subject, related, transactionId }) => {
          return { at: timestamp(at), actor, action, subject, related, "transaction-id": transactionId };
        });
        return { reply: { "audit-events": events, "next-cursor": nextCursor } };
      },
    }),
  ],
};
