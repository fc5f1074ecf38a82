import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import { pageRequest } from "@/src/api/route.ts";
import * as schemas from "@/src/api/schemas/access-records.ts";
import { meterQuery } from "@/src/api/schemas/identity-records.ts";
import { validate } from "@/src/api/validation.ts";
import { accessSummaryView } from "@/src/api/views/access-records.ts";

export const GET = route({
  path: "/v1/meter-points/{mpxn}/access-records",
  tag: "Access records",
  operationId: "listAccessRecordsAtMeter",
  summary: "List your access records at one meter",
  access: "data_user",
  query: schemas.meterAccessQuery,
  reply: schemas.meterAccessReply,
  async handle({ ctx, caller, params, query }) {
    const { mpxn } = validate(meterQuery, params);
    const { items, nextCursor } = await service.access.listAccessRecords(
      ctx,
      { duid: caller.duid, mpxn, state: query.state, legalBasis: query["legal-basis"] },
      pageRequest(query),
    );
    return { reply: { mpxn, "access-records": items.map(accessSummaryView), "next-cursor": nextCursor } };
  },
});

export const { POST, PUT, PATCH, DELETE, OPTIONS } = otherMethods({ GET });
