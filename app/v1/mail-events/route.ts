import { z } from "zod";
import { otherMethods, route } from "@/app/_lib/api.ts";
import { requestScope, service } from "@/app/_lib/service.ts";
import { readEvent } from "@/src/api/body.ts";
import { outcomes } from "@/src/mail-events/outcomes.ts";

export const POST = route({
  path: "/v1/mail-events",
  tag: "Mail events",
  operationId: "reportMailEvent",
  summary: "Report a bounce or a complaint",
  description:
    "For the operator's mail relay. Send a raw mail as `message/rfc822` (RFC 3464 or 5965), or Amazon SES's notification as SNS does. An event counts only if it quotes the id of a mail that we sent to that address. `MAIL_EVENTS_TOKEN` may also be sent as a Basic password, with any user name.",
  access: "relay",
  takesMail: {
    notificationType: "Bounce",
    bounce: { bounceType: "Permanent", bouncedRecipients: [{ emailAddress: "sample.one@example.com" }] },
    mail: { messageId: "0102000000000000-00000000-0000-0000-0000-000000000000-000000" },
  },
  answersAfresh: true,
  reply: z.object({
    outcome: z.enum(outcomes).meta({
      description:
        "`bounced`: the address is marked. `returned`: the mail failed, through no fault of the address. `complained`: that company's campaign mail to it stops. The rest change nothing; `to-confirm` is SNS's request, which the console shows.",
    }),
  }),
  replyExample: { outcome: "bounced" },
  errors: { 400: "VAL001: not a mail or a notification, or over 1 MiB." },
  async handle({ ctx, request }) {
    const [type, bytes] = [request.headers.get("content-type") ?? "", await readEvent(requestScope().body)];
    return { reply: { outcome: await service.mailEvents.takeEvent(ctx, type, bytes) } };
  },
});

export const { GET, PUT, PATCH, DELETE, OPTIONS } = otherMethods({ POST });
