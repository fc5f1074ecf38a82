import { z } from "zod";
import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import { pageRequest } from "@/src/api/route.ts";
import { paging } from "@/src/api/schemas/fields.ts";
import * as schemas from "@/src/api/schemas/occupancy.ts";
import { timestamp } from "@/src/platform/clock.ts";

export const GET = route({
  path: "/v1/admin/disputes",
  tag: "Operator",
  operationId: "listDisputes",
  summary: "List open disputes",
  description: "Oldest first. One leaves this list when it is upheld or dismissed.",
  access: "operator",
  query: z.object(paging),
  reply: schemas.disputesReply,
  async handle({ ctx, query }) {
    const { items, nextCursor } = await service.occupancy.listDisputes(ctx, pageRequest(query));
    const disputes = items.map(({ disputeId, mpxn, openedAt, kind, raiserIrs, disputedIrs }) => ({
      "dispute-id": disputeId,
      mpxn,
      "opened-at": timestamp(openedAt),
      kind,
      "raised-by-irs": raiserIrs,
      "disputed-irs": disputedIrs,
    }));
    return { reply: { disputes, "next-cursor": nextCursor } };
  },
});

export const { POST, PUT, PATCH, DELETE, OPTIONS } = otherMethods({ GET });
