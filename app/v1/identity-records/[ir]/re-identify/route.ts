import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import * as schemas from "@/src/api/schemas/reidentification.ts";
import { exampleStarted, startAnswer, startErrors, startOptionsOf } from "@/src/api/views/reidentifications.ts";

export const POST = route({
  path: "/v1/identity-records/{ir}/re-identify",
  tag: "Re-identification",
  operationId: "reidentifyOwnRecord",
  summary: "Challenge the person on your own record",
  access: "data_user",
  body: schemas.startForOwner,
  example: { method: "magic-link", "redirect-url": "https://app.example/done" },
  reply: schemas.startReply,
  replyExample: exampleStarted,
  errors: {
    ...startErrors,
    409: "CON001: the record has ended, or a key in `renews` is not active, is for another meter, or was confirmed by someone who is not current on this record.",
  },
  commits: "one-statement",
  handle: async ({ ctx, caller, params, body, keepReply }) =>
    startAnswer(
      await service.reidentification.startForOwner(ctx, caller, params.ir, startOptionsOf({ body, keepReply })),
    ),
});

export const { GET, PUT, PATCH, DELETE, OPTIONS } = otherMethods({ POST });
