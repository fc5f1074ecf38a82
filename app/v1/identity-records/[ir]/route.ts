import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import * as schemas from "@/src/api/schemas/identity-records.ts";
import { changeOf, ignoredKeysOf, recordView } from "@/src/api/views/identity-records.ts";
import { timestamp } from "@/src/platform/clock.ts";
import type { Context } from "@/src/platform/context.ts";

async function recordAnswer(ctx: Context, duid: string, ir: string) {
  return { reply: { "identity-record": recordView(await service.operations.readOwnRecord(ctx, duid, ir)) } };
}

export const GET = route({
  path: "/v1/identity-records/{ir}",
  tag: "Identity records",
  operationId: "getIdentityRecord",
  summary: "Read your own record",
  access: "data_user",
  reply: schemas.recordReply,
  handle: ({ ctx, caller, params }) => recordAnswer(ctx, caller.duid, params.ir),
});

export const PATCH = route({
  path: "/v1/identity-records/{ir}",
  tag: "Identity records",
  operationId: "changeIdentityRecord",
  summary: "Change your own record",
  description:
    "Another email names another person: the record's open re-identifications end, the earlier person's passkeys stop answering for it, and both addresses are told. What was theirs stays theirs. With a move-in-date more than 30 days later, given within 30 days either way, the record is handed over: it acts as if it had ended and a new one had been made, and drops any verification and move-out-date that did not come with the change.",
  access: "data_user",
  body: schemas.recordChange,
  example: { "move-out-date": "2026-04-30" },
  reply: schemas.recordReply,
  errors: { 409: "CON001: the record is erased." },
  async handle({ ctx, caller, params, body }) {
    await service.operations.changeRecord(ctx, caller, params.ir, changeOf(body), ignoredKeysOf(body));
    return recordAnswer(ctx, caller.duid, params.ir);
  },
});

export const DELETE = route({
  path: "/v1/identity-records/{ir}",
  tag: "Identity records",
  operationId: "eraseIdentityRecord",
  summary: "Erase your own record",
  description:
    "Erases its personal data and its queued mail, and ends its open re-identifications. A person keeps their passkeys while another record names them, or while they have access to withdraw.",
  access: "data_user",
  query: schemas.erasureQuery,
  reply: schemas.erasedReply,
  errors: { 409: "CON001: already erased, or one of your access records on it is active." },
  async handle({ ctx, caller, params: { ir }, query }) {
    return {
      reply: {
        ir,
        "anonymised-at": timestamp(
          await service.operations.eraseRecord(ctx, caller.duid, ir, query.reason !== undefined),
        ),
      },
    };
  },
});

export const { POST, PUT, OPTIONS } = otherMethods({ GET, PATCH, DELETE });
