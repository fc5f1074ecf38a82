import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import * as schemas from "@/src/api/schemas/reidentification.ts";
import { exampleStatus, statusAnswer } from "@/src/api/views/reidentifications.ts";

export const GET = route({
  path: "/v1/identity-records/{ir}/re-identify/{token-ref}",
  tag: "Re-identification",
  operationId: "getStatusOnOwnRecord",
  summary: "Read the status by your own record",
  description:
    "Believe this, not the redirect. `pending` becomes `confirmed` or `expired`, for good. Reading changes nothing.",
  access: "data_user",
  query: schemas.statusQuery,
  reply: schemas.statusReply,
  replyExample: exampleStatus,
  errors: { 403: "AUTH003: another Data User's token-ref." },
  async handle(call) {
    const { ctx, caller, params, query } = call;
    const reference = { duid: caller.duid, ir: params.ir, tokenRef: params["token-ref"] };
    return statusAnswer(await service.reidentification.waitForStatus(ctx, reference, query.wait ?? 0, call));
  },
});

export const DELETE = route({
  path: "/v1/identity-records/{ir}/re-identify/{token-ref}",
  tag: "Re-identification",
  operationId: "cancelOnOwnRecord",
  summary: "Cancel by your own record",
  access: "data_user",
  reply: schemas.statusReply,
  errors: { 403: "AUTH003: another Data User's token-ref.", 409: "CON001: it is not pending." },
  async handle({ ctx, caller, params }) {
    const reference = { duid: caller.duid, ir: params.ir, tokenRef: params["token-ref"] };
    return statusAnswer(await service.reidentification.cancel(ctx, reference));
  },
});

export const { POST, PUT, PATCH, OPTIONS } = otherMethods({ GET, DELETE });
