import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import { exampleId } from "@/src/api/examples.ts";
import { pageRequest } from "@/src/api/route.ts";
import * as schemas from "@/src/api/schemas/identity-records.ts";
import { exampleRecord, newRecordOf, recordView } from "@/src/api/views/identity-records.ts";
import { passkeyView } from "@/src/api/views/reidentifications.ts";

export const POST = route({
  path: "/v1/identity-records",
  tag: "Identity records",
  operationId: "createIdentityRecord",
  summary: "Record who lives at a meter",
  description:
    "The record with the latest move-in date is the current one, so give the true date. The email is never returned.",
  access: "data_user",
  body: schemas.newRecord,
  example: exampleRecord,
  statuses: [201],
  reply: schemas.createdReply,
  replyExample: { ir: exampleId("ir"), "passkey-registration-redirect": null },
  errors: {
    409: "CON001: you have 100 records at this meter, or asked for a passkey registration on a record that has already ended.",
    422: "VAL002: the return URL is not registered.",
  },
  async handle({ ctx, caller, body }) {
    const returnUrl = body["initiate-passkey-registration"]
      ? new URL(body["passkey-return-url"] ?? "").href
      : undefined;
    const { ir, enrolment } = await service.operations.createRecord(ctx, caller, newRecordOf(body), returnUrl);
    return {
      resource: `/v1/identity-records/${ir}`,
      reply: { ir, "passkey-registration-redirect": passkeyView(enrolment) },
    };
  },
});

export const GET = route({
  path: "/v1/identity-records",
  tag: "Identity records",
  operationId: "findIdentityRecords",
  summary: "List your own records, or find them by meter, email or reference",
  access: "data_user",
  query: schemas.recordQuery,
  reply: schemas.recordsReply,
  async handle({ ctx, caller, query }) {
    const filter = { ...query, reference: query["customer-reference"] };
    const { items, nextCursor } = await service.operations.findOwnRecords(ctx, caller.duid, filter, pageRequest(query));
    return { reply: { "identity-records": items.map(recordView), "next-cursor": nextCursor } };
  },
});

export const { PUT, PATCH, DELETE, OPTIONS } = otherMethods({ POST, GET });
