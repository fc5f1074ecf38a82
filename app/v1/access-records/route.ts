import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import { exampleId } from "@/src/api/examples.ts";
import * as schemas from "@/src/api/schemas/access-records.ts";
import { accessTokenView, exampleAccessRecord, spendingErrors, submissionOf } from "@/src/api/views/access-records.ts";

export const POST = route({
  path: "/v1/access-records",
  tag: "Access records",
  operationId: "createAccessRecord",
  summary: "Register access, spending a token-ref",
  description:
    "Give exactly one of `reidentification-token` and `record-metadata.identity-record-ref`. A token-ref can be spent once, within an hour of its confirmation.",
  access: "data_user",
  body: schemas.newAccessRecord,
  example: exampleAccessRecord,
  statuses: [201],
  reply: schemas.accessTokenReply,
  replyExample: { "access-token": { key: exampleId("ak"), expiry: "2027-03-01T09:30:00Z" } },
  errors: {
    ...spendingErrors,
    409: "CON001: the token-ref is spent or was confirmed before its customer withdrew, or the identity record has ended.",
  },
  async handle({ ctx, caller, body }) {
    const record = await service.reidentification.createAccessRecord(ctx, caller, submissionOf(body));
    return { resource: `/v1/access-records/${record.ak}`, reply: accessTokenView(record) };
  },
});

export const { GET, PUT, PATCH, DELETE, OPTIONS } = otherMethods({ POST });
