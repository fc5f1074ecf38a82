import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import { pageRequest } from "@/src/api/route.ts";
import * as schemas from "@/src/api/schemas/audit.ts";
import { timestamp } from "@/src/platform/clock.ts";

export const GET = route({
  path: "/v1/admin/audit-events",
  tag: "Operator",
  operationId: "listAuditEvents",
  summary: "Read the audit trail",
  description: "It holds ids and the operator's reasons, and cannot be changed.",
  access: "operator",
  query: schemas.auditQuery,
  reply: schemas.auditReply,
  async handle({ ctx, query }) {
    const [from, to] = [query.from, query.to].map((time) => (time ? new Date(time) : undefined));
    const filter = { subject: query.subject, actor: query.actor, from, to, newestFirst: query.order === "newest" };
    const { items, nextCursor } = await service.audit.listAuditEvents(ctx, filter, pageRequest(query));
    const events = items.map(({ at, actor, action, subject, related, reason, transactionId }) => {
      return { at: timestamp(at), actor, action, subject, related, reason, "transaction-id": transactionId };
    });
    return { reply: { "audit-events": events, "next-cursor": nextCursor } };
  },
});

export const { POST, PUT, PATCH, DELETE, OPTIONS } = otherMethods({ GET });
