import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import { exampleId } from "@/src/api/examples.ts";
import * as schemas from "@/src/api/schemas/occupancy.ts";

export const POST = route({
  path: "/v1/admin/voids",
  tag: "Operator",
  operationId: "createVoid",
  summary: "Void records, or a tenancy change",
  description:
    "What is void is left out of deciding who lives at a meter, so whoever it displaced is current again. Open requests that rest on it end, and stay ended if it is taken back. A large void works a slice at a time, and answers when it has finished. A dry run answers 200.",
  access: "operator",
  body: schemas.newVoid,
  example: { duid: exampleId("duid"), "import-id": "sample-import", reason: "Wrong dates", "dry-run": true },
  statuses: [201, 200],
  reply: schemas.voidReply,
  replyExample: { vid: exampleId("vid"), voided: 5000, meters: 5000, restored: 4200, "requests-ended": 12 },
  errors: { 404: "NOT001: no such record, Data User or tenancy change." },
  commits: "many-transactions",
  async handle({ ctx, body }) {
    const { ir, duid, reason, "created-from": from } = body;
    const ofOwner = { importId: body["import-id"] ?? undefined, createdFrom: from ? new Date(from) : undefined };
    const target = ir ? { ir } : duid ? { duid, ...ofOwner } : { sourceReference: body["source-reference"] ?? "" };
    const { requestsEnded, ...made } = await service.operations.makeVoid(ctx, "operator", target, {
      reason,
      dryRun: body["dry-run"] === true,
    });
    const reply = { ...made, "requests-ended": requestsEnded };
    return reply.vid ? { reply, resource: `/v1/admin/voids/${reply.vid}` } : { reply, status: 200 };
  },
});

export const { GET, PUT, PATCH, DELETE, OPTIONS } = otherMethods({ POST });
