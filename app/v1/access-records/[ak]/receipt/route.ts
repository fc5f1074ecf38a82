import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import { receiptReply } from "@/src/api/schemas/access-records.ts";

export const GET = route({
  path: "/v1/access-records/{ak}/receipt",
  tag: "Access records",
  operationId: "getReceipt",
  summary: "Get the latest receipt of your access record",
  description: "It is kept as long as the access record, even once that has ended.",
  access: "data_user",
  reply: receiptReply,
  replyExample: { receipt: "eyJhbGciOiJFUzI1NiJ9…" },
  handle: async ({ ctx, caller, params }) => ({
    reply: { receipt: await service.access.readReceipt(ctx, params.ak, caller.duid) },
  }),
});

export const { POST, PUT, PATCH, DELETE, OPTIONS } = otherMethods({ GET });
