import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import * as schemas from "@/src/api/schemas/occupancy.ts";

export const POST = route({
  path: "/v1/admin/erasures",
  tag: "Operator",
  operationId: "erasePerson",
  summary: "Erase a person",
  description:
    "Erases them and every company's record that names them, withdraws their consents, and tells the holders. It cannot be undone.",
  access: "operator",
  body: schemas.erasure,
  example: { email: "sample.one@example.com", reason: "They asked us to", "dry-run": true },
  reply: schemas.erasureReply,
  commits: "many-transactions",
  async handle({ ctx, body: { email, reason, "dry-run": dryRun } }) {
    const erased = await service.operations.erasePerson(ctx, "operator", email, { reason, dryRun: dryRun === true });
    return { reply: { "records-erased": erased.recordsErased, "consents-withdrawn": erased.consentsWithdrawn } };
  },
});

export const { GET, PUT, PATCH, DELETE, OPTIONS } = otherMethods({ POST });
