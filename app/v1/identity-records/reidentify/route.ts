import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import { exampleMeter } from "@/src/api/examples.ts";
import * as schemas from "@/src/api/schemas/reidentification.ts";
import { exampleStarted, startAnswer, startErrors, wantedBy } from "@/src/api/views/reidentifications.ts";

export const POST = route({
  path: "/v1/identity-records/reidentify",
  tag: "Re-identification",
  operationId: "reidentify",
  summary: "Challenge whoever lives at a meter",
  description:
    "A magic link is mailed to the customer. For a passkey method, send their browser to `passkey.redirect-url`. They come back with `dar-passkey-token`, or with `dar-error`.",
  access: "data_user",
  body: schemas.startByMeter,
  example: { mpxn: exampleMeter, method: "magic-link", "redirect-url": "https://app.example/done" },
  reply: schemas.startReply,
  replyExample: exampleStarted,
  errors: { ...startErrors, 404: "NOT001: no current record at this meter." },
  handle: async ({ ctx, caller, body }) =>
    startAnswer(await service.reidentification.startByMeter(ctx, caller, body.mpxn, wantedBy(body))),
});

export const { GET, PUT, PATCH, DELETE, OPTIONS } = otherMethods({ POST });
