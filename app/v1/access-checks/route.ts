import type { z } from "zod";
import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import { errorItems } from "@/src/api/errors.ts";
import { exampleId, exampleMeter } from "@/src/api/examples.ts";
import * as schemas from "@/src/api/schemas/access-records.ts";
import { fieldsOf } from "@/src/api/schemas/fields.ts";
import { check } from "@/src/api/validation.ts";
import { checkView, exampleCheck } from "@/src/api/views/checks.ts";

const [ak, duid] = [exampleId("ak"), exampleId("duid")];

export const POST = route({
  path: "/v1/access-checks",
  tag: "Access records",
  operationId: "checkAccessBatch",
  summary: "Check up to 1,000 keys (role provider)",
  description:
    "Results are in the order given, each as the single check gives it. Release only where `covers` is true.",
  access: "provider",
  rows: "checks",
  answersAfresh: true,
  body: schemas.checkBatch,
  example: { checks: [{ ak, mpxn: exampleMeter, "data-type": "HH-CONSUMPTION", duid, from: "2026-01-01" }] },
  reply: schemas.checkBatchReply,
  replyExample: { results: [{ ak, ...exampleCheck }] },
  async handle({ ctx, caller, body }) {
    const rows = body.checks.map((row) => check(schemas.checkRow, row));
    const good = rows.flatMap((row) => (row.faults ? [] : row.data));
    const answers = await service.access.checkMany(ctx, caller, good, (found, asked) => {
      const reason = found ? found.reason : ("unknown-key" as const);
      return { ak: asked.ak, ...checkView({ ...found, reason }), reason };
    });
    const results = rows.flatMap(({ faults }, index): z.input<typeof schemas.checkBatchReply>["results"] => {
      if (!faults) return answers.splice(0, 1);
      const given = fieldsOf(body.checks[index]).ak;
      const [reason, errors] = ["invalid" as const, errorItems({ code: "VAL001", faults })];
      return [{ ak: typeof given === "string" ? given : null, ...checkView({ reason }), reason, errors }];
    });
    return { reply: { results } };
  },
});

export const { GET, PUT, PATCH, DELETE, OPTIONS } = otherMethods({ POST });
