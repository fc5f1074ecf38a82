import type { Pdf } from "../letters/pdf.ts";

export function pdfResponse({ name, bytes }: Pdf): Response {
  return new Response(new Uint8Array(bytes), {
    headers: {
      "Content-Type": "application/pdf",
      "Content-Length": String(bytes.length),
      "Content-Disposition": `attachment; filename="${name}"`,
    },
  });
}
