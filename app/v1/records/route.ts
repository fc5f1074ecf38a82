import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import { pageRequest } from "@/src/api/route.ts";
import * as schemas from "@/src/api/schemas/access-records.ts";
import { ownAccessView } from "@/src/api/views/access-records.ts";

export const GET = route({
  path: "/v1/records",
  tag: "Access records",
  operationId: "listAccessRecords",
  summary: "List your access records",
  access: "data_user",
  query: schemas.accessQuery,
  reply: schemas.ownRecordsReply,
  async handle({ ctx, caller, query }) {
    const before = query["expires-before"];
    const filter = {
      duid: caller.duid,
      state: query.state,
      legalBasis: query["legal-basis"],
      expiresBefore: before === undefined ? undefined : new Date(before),
    };
    const { items, total, nextCursor } = await service.access.countAndListAccessRecords(
      ctx,
      filter,
      pageRequest(query),
    );
    return { reply: { records: items.map(ownAccessView), total, "next-cursor": nextCursor } };
  },
});

export const { POST, PUT, PATCH, DELETE, OPTIONS } = otherMethods({ GET });
