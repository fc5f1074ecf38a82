import { type Pdf, pdfOfRun } from "../letters/pdf.ts";
import type { Context } from "../platform/index.ts";
import { type Opened, open } from "./gate.ts";
import { type Params, tidy } from "./params.ts";

export function openPrintRun(ctx: Context, sessionId: string | undefined, params: Params): Promise<Opened<Pdf>> {
  return open(ctx, sessionId, "/console/letters", params, ({ member }) =>
    pdfOfRun(ctx, member.staffId, tidy(params).run ?? ""),
  );
}
