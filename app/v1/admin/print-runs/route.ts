import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";
import { exampleId } from "@/src/api/examples.ts";
import { printRunReply } from "@/src/api/schemas/print-runs.ts";

export const POST = route({
  path: "/v1/admin/print-runs",
  tag: "Operator",
  operationId: "takePrintRun",
  summary: "Take the letters that wait to be printed",
  description:
    "Takes up to 500, oldest first. Their codes work from now, so get the run's PDF and post them today. It answers 200 if none wait, or if `LETTERS_PER_DAY` have been taken today.",
  access: "operator",
  statuses: [201, 200],
  reply: printRunReply,
  replyExample: { "print-run-id": exampleId("run"), letters: 42 },
  async handle({ ctx }) {
    const { printRunId, letters } = await service.letters.takePrintRun(ctx);
    const reply = { "print-run-id": printRunId, letters };
    return printRunId ? { reply, resource: `/v1/admin/print-runs/${printRunId}/pdf` } : { reply, status: 200 };
  },
});

export const { GET, PUT, PATCH, DELETE, OPTIONS } = otherMethods({ POST });
