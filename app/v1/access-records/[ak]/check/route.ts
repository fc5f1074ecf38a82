import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import { checkQuery, checkReply } from "@/src/api/schemas/access-records.ts";
import { checkView, exampleCheck } from "@/src/api/views/checks.ts";

export const GET = route({
  path: "/v1/access-records/{ak}/check",
  tag: "Access records",
  operationId: "checkAccess",
  summary: "Check a key before releasing data",
  description: "For any active account. A provider gives `duid` and `from` too, and releases only if `covers` is true.",
  access: "account",
  alsoFor: "provider",
  query: checkQuery,
  refusesEmpty: true,
  reply: checkReply,
  replyExample: exampleCheck,
  errors: { 403: "AUTH003: `from` was given by someone who is not given `data-from`." },
  async handle({ ctx, caller, params: { ak }, query }) {
    const check = await service.access.checkAccess(ctx, caller, { ...query, ak });
    return { reply: { ...checkView(check), reason: check.reason } };
  },
});

export const { POST, PUT, PATCH, DELETE, OPTIONS } = otherMethods({ GET });
