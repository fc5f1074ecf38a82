import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import { exampleId } from "@/src/api/examples.ts";
import { checkQuery, checkReply } from "@/src/api/schemas/access-records.ts";

export const GET = route({
  path: "/v1/access-records/{ak}/check",
  tag: "Access records",
  operationId: "checkAccess",
  summary: "Check a key before releasing data",
  description:
    "For any active account. Release data only if `covers` is true and `duid` is the company that is asking you.",
  access: "account",
  query: checkQuery,
  reply: checkReply,
  replyExample: {
    covers: true,
    reason: null,
    duid: exampleId("duid"),
    "legal-basis": "uk-consent",
    "customer-confirmed": "agreed",
    occupancy: "claimed",
  },
  async handle({ ctx, params, query }) {
    const { reason, found } = await service.access.checkAccess(ctx, params.ak, query.mpxn, query["data-type"]);
    return {
      reply: {
        covers: reason === null,
        reason,
        duid: found?.record.duid ?? null,
        "legal-basis": found?.record.legalBasis ?? null,
        "customer-confirmed": found?.record.customerConfirmed ?? null,
        occupancy: found?.occupancy ?? null,
      },
    };
  },
});

export const { POST, PUT, PATCH, DELETE, OPTIONS } = otherMethods({ GET });
