import { z } from "zod";
import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import { pageRequest } from "@/src/api/route.ts";
import { paging } from "@/src/api/schemas/fields.ts";
import * as schemas from "@/src/api/schemas/occupancy.ts";
import { listedErasure } from "@/src/api/views/jobs.ts";

export const POST = route({
  path: "/v1/admin/erasures",
  tag: "Operator",
  operationId: "erasePerson",
  summary: "Erase a person",
  description:
    "Erases them and every company's record that names them, withdraws their consents, and tells the holders. It cannot be undone. One that is cut short resumes by itself, and sending it again joins it.",
  access: "operator",
  body: schemas.erasure,
  example: { email: "sample.one@example.com", reason: "They asked us to", "dry-run": true },
  reply: schemas.erasureReply,
  commits: "job",
  async handle({ ctx, begin, body: { email, reason, "dry-run": dryRun } }) {
    const options = { reason, begin, dryRun: dryRun === true };
    const { id, recordsErased, consentsWithdrawn } = await service.operations.erasePerson(
      ctx,
      "operator",
      email,
      options,
    );
    return { reply: { "erasure-id": id, "records-erased": recordsErased, "consents-withdrawn": consentsWithdrawn } };
  },
});

export const GET = route({
  path: "/v1/admin/erasures",
  tag: "Operator",
  operationId: "listErasures",
  summary: "List erasures",
  description: "Oldest first, each with its progress, and nothing of the person.",
  access: "operator",
  query: z.object(paging),
  reply: schemas.erasuresReply,
  async handle({ ctx, query }) {
    const { items, nextCursor } = await service.operations.listErasures(ctx, pageRequest(query));
    return { reply: { erasures: items.map(listedErasure), "next-cursor": nextCursor } };
  },
});

export const { PUT, PATCH, DELETE, OPTIONS } = otherMethods({ GET, POST });
