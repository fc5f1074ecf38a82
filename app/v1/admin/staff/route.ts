import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import { pageRequest } from "@/src/api/route.ts";
import * as schemas from "@/src/api/schemas/staff.ts";
import { optionalTimestamp, timestamp } from "@/src/platform/clock.ts";

export const POST = route({
  path: "/v1/admin/staff",
  tag: "Operator",
  operationId: "inviteStaff",
  summary: "Invite someone to the console",
  description:
    "Mails an invitation, which works once within 3 days. Inviting a member again sends them a new one, and using it ends their earlier passkeys and sessions.",
  access: "operator",
  body: schemas.newStaff,
  example: { email: "sample.colleague@example.com", role: "support" },
  statuses: [201],
  reply: schemas.invitedReply,
  errors: { 404: "No Data User has that DUID.", 409: "The address is a member's, with another role or company." },
  async handle({ ctx, body: { email, role, duid } }) {
    const staffId = await service.staff.inviteStaff(ctx, "operator", { email, role, duid: duid ?? undefined });
    return { reply: { "staff-id": staffId }, resource: `/v1/admin/staff/${staffId}` };
  },
});

export const GET = route({
  path: "/v1/admin/staff",
  tag: "Operator",
  operationId: "listStaff",
  summary: "List the console's staff",
  access: "operator",
  query: schemas.staffQuery,
  reply: schemas.staffReply,
  async handle({ ctx, query }) {
    const { items, nextCursor } = await service.staff.listStaff(ctx, pageRequest(query));
    const staff = items.map(({ staffId, email, role, duid, createdAt, joinedAt, signedInAt }) => ({
      "staff-id": staffId,
      email,
      role,
      duid,
      "created-at": timestamp(createdAt),
      "joined-at": optionalTimestamp(joinedAt),
      "last-signed-in-at": optionalTimestamp(signedInAt),
    }));
    return { reply: { staff, "next-cursor": nextCursor } };
  },
});

export const { PUT, PATCH, DELETE, OPTIONS } = otherMethods({ GET, POST });
