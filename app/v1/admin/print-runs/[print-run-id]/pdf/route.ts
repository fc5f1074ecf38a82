import { otherMethods, route } from "@/app/_lib/api.ts";
import { service } from "@/app/_lib/service.ts";

export const GET = route({
  path: "/v1/admin/print-runs/{print-run-id}/pdf",
  tag: "Operator",
  operationId: "getPrintRunPdf",
  summary: "Get a print run's letters",
  description: "A sheet of A4 for each letter, addressed for a window envelope. It is the same PDF for 3 days.",
  access: "operator",
  givesPdf: true,
  errors: { 404: "NOT001: no print run of the last 3 days has this id." },
  handle: async ({ ctx, params }) => ({
    reply: undefined,
    pdf: await service.letters.pdfOfRun(ctx, "operator", params["print-run-id"]),
  }),
});

export const { POST, PUT, PATCH, DELETE, OPTIONS } = otherMethods({ GET });
