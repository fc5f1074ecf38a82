import { z } from "zod";
import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import { exampleId } from "@/src/api/examples.ts";
import { pageRequest } from "@/src/api/route.ts";
import { paging } from "@/src/api/schemas/fields.ts";
import * as schemas from "@/src/api/schemas/occupancy.ts";
import { listedVoid, voidView } from "@/src/api/views/jobs.ts";

export const POST = route({
  path: "/v1/admin/voids",
  tag: "Operator",
  operationId: "createVoid",
  summary: "Void records, or a tenancy change",
  description:
    "What is void is left out of deciding who lives at a meter, so whoever it displaced is current again. A proof of the home is voided at all of its meters. Open requests that rest on it end, and stay ended if it is taken back. A large void works a slice at a time, and answers when it has finished. One that is cut short resumes by itself, and sending it again joins it, under the same `vid`. A dry run is the same work, rolled back, and answers 200.",
  access: "operator",
  body: schemas.newVoid,
  example: { duid: exampleId("duid"), "import-id": "sample-import", reason: "Wrong dates", "dry-run": true },
  statuses: [201, 200],
  reply: schemas.voidReply,
  replyExample: {
    vid: exampleId("vid"),
    state: "void",
    voided: 5000,
    meters: 5000,
    restored: 4200,
    "requests-ended": 12,
  },
  errors: { 404: "NOT001: no such record, Data User or tenancy change." },
  commits: "job",
  async handle({ ctx, body, begin }) {
    const { ir, duid, reason, "created-from": from } = body;
    const ofOwner = { importId: body["import-id"] ?? undefined, createdFrom: from ? new Date(from) : undefined };
    const target = ir ? { ir } : duid ? { duid, ...ofOwner } : { sourceReference: body["source-reference"] ?? "" };
    const scope = await service.operations.scopeOf(ctx, target);
    if (body["dry-run"]) {
      const { moved: voided, meters, effect } = await service.operations.previewVoid(ctx, "operator", scope);
      const counts = { voided, meters, restored: effect.restored, "requests-ended": effect.requestsEnded };
      return { reply: { vid: null, state: null, ...counts }, status: 200 };
    }
    const made = await service.operations.makeVoid(ctx, "operator", scope, { reason, begin });
    return { reply: voidView(made), resource: `/v1/admin/voids/${made.vid}` };
  },
});

export const GET = route({
  path: "/v1/admin/voids",
  tag: "Operator",
  operationId: "listVoids",
  summary: "List voids",
  description: "Oldest first, each with its progress. Companies' undone imports are among them.",
  access: "operator",
  query: z.object(paging),
  reply: schemas.voidsReply,
  async handle({ ctx, query }) {
    const { items, nextCursor } = await service.operations.listVoids(ctx, pageRequest(query));
    return { reply: { voids: items.map(listedVoid), "next-cursor": nextCursor } };
  },
});

export const { PUT, PATCH, DELETE, OPTIONS } = otherMethods({ GET, POST });
