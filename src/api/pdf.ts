import type { Pdf } from "../letters/pdf.ts";

export type Content = { body: string | Uint8Array<ArrayBuffer>; headers: Record<string, string> };

export function pdfContent({ name, bytes }: Pdf): Content {
  return {
    body: new Uint8Array(bytes),
    headers: { "Content-Type": "application/pdf", "Content-Disposition": `attachment; filename="${name}"` },
  };
}
