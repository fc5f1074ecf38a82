import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import { exampleMeter } from "@/src/api/examples.ts";
import { pageRequest } from "@/src/api/route.ts";
import * as schemas from "@/src/api/schemas/reidentification.ts";
import {
  exampleStarted,
  startAnswer,
  startErrors,
  startOptionsOf,
  summaryView,
} from "@/src/api/views/reidentifications.ts";

export const POST = route({
  path: "/v1/identity-records/reidentify",
  tag: "Re-identification",
  operationId: "reidentify",
  summary: "Challenge whoever lives at a meter, or ask for consent by email address",
  description:
    "A magic link is mailed to the customer. For a passkey method, send their browser to `passkey.redirect-url`. They come back with `dar-passkey-token`, or with `dar-error`.",
  access: "data_user",
  body: schemas.startByMeter,
  example: { mpxn: exampleMeter, method: "magic-link", "redirect-url": "https://app.example/done" },
  reply: schemas.startReply,
  replyExample: exampleStarted,
  errors: {
    ...startErrors,
    404: "NOT001: no current record at this meter, or none for `expected-email`; or a key in `renews` is not yours.",
    409: "CON001: a key in `renews` is not active, is for another meter, or was confirmed by someone who is no longer current.",
  },
  commits: "one-statement",
  async handle({ ctx, caller, body, keepReply }) {
    const [options, expectedEmail] = [startOptionsOf({ body, keepReply }), body["expected-email"] ?? undefined];
    const { startByMeter, startByAddress } = service.reidentification;
    // The schema lets no start through that has neither.
    if (!body.mpxn) return startAnswer(await startByAddress(ctx, caller, expectedEmail as string, options));
    return startAnswer(await startByMeter(ctx, caller, body.mpxn, { ...options, expectedEmail }));
  },
});

export const GET = route({
  path: "/v1/identity-records/reidentify",
  tag: "Re-identification",
  operationId: "listReidentifications",
  summary: "List your re-identifications",
  description: "Newest first, for 90 days. Each is its status without the receipt.",
  access: "data_user",
  query: schemas.listQuery,
  reply: schemas.listReply,
  async handle({ ctx, caller, query }) {
    const { campaign, status, reason, mpxn, "created-from": from } = query;
    const filter = {
      duid: caller.duid,
      campaign,
      status,
      reason,
      mpxn,
      createdFrom: from ? new Date(from) : undefined,
    };
    const { items, nextCursor } = await service.campaigns.listRequests(ctx, filter, pageRequest(query));
    return { reply: { reidentifications: items.map(summaryView), "next-cursor": nextCursor } };
  },
});

export const { PUT, PATCH, DELETE, OPTIONS } = otherMethods({ POST, GET });
