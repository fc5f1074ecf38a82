import { handler, seeOther } from "@/app/_lib/handlers.ts";
import { service } from "@/app/_lib/service.ts";
import { currentQuery } from "@/app/_lib/url.ts";
import { pdfContent } from "@/src/api/pdf.ts";
import { staffSessionId } from "../../_lib/auth.ts";

/** Whoever is refused goes to the list, which asks them to sign in, says why not, or shows the runs that there are. */
export const GET = handler(async ({ ctx }) => {
  const opened = await service.console.openPrintRun(ctx, await staffSessionId(), currentQuery());
  if (!opened || opened.refusal) return seeOther("/console/letters");
  const { body, headers } = pdfContent(opened.data);
  return new Response(body, { headers });
});
