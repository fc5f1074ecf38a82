import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import * as schemas from "@/src/api/schemas/access-records.ts";
import {
  accessTokenView,
  exampleAccessRecord,
  publicAccessView,
  spendingErrors,
  submissionOf,
} from "@/src/api/views/access-records.ts";
import { timestamp } from "@/src/platform/clock.ts";

export const GET = route({
  path: "/v1/access-records/{ak}",
  tag: "Access records",
  operationId: "getAccessRecord",
  summary: "Read an access record",
  description: "For anyone who holds the key. It shows no personal data, meter number or reference.",
  access: "public",
  reply: schemas.accessRecordReply,
  handle: async ({ ctx, params }) => ({
    reply: { "access-record": publicAccessView(await service.access.readAccessRecord(ctx, params.ak)) },
  }),
});

export const PUT = route({
  path: "/v1/access-records/{ak}",
  tag: "Access records",
  operationId: "replaceAccessRecord",
  summary: "Replace or renew an access record",
  description:
    "Both references may be left out. To renew, give a fresh token-ref, which is spent. Terms that go beyond the old ones are mailed to the customer, and change `customer-confirmed`. Another `identity-record-ref` of yours with the same email address and meter moves it there.",
  access: "data_user",
  body: schemas.accessRecordReplacement,
  example: exampleAccessRecord,
  reply: schemas.accessTokenReply,
  errors: {
    ...spendingErrors,
    409: "CON001: it is not active, or the token-ref is spent, proves someone else, or was confirmed before its customer withdrew.",
  },
  handle: async ({ ctx, caller, params, body }) => ({
    reply: accessTokenView(
      await service.reidentification.replaceAccessRecord(ctx, caller, params.ak, submissionOf(body)),
    ),
  }),
});

export const DELETE = route({
  path: "/v1/access-records/{ak}",
  tag: "Access records",
  operationId: "revokeAccessRecord",
  summary: "Revoke an access record",
  access: "data_user",
  reply: schemas.revokedReply,
  errors: { 409: "CON001: already revoked." },
  handle: async ({ ctx, caller, params: { ak } }) => ({
    reply: { ak, "revoked-at": timestamp(await service.access.revokeAccessRecord(ctx, caller.duid, ak)) },
  }),
});

export const { POST, PATCH, OPTIONS } = otherMethods({ GET, PUT, DELETE });
