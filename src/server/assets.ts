import { readFile } from "node:fs/promises";
import type { IncomingMessage, ServerResponse } from "node:http";
import Negotiator from "negotiator";

/** The smallest first. */
const suffixes: Record<string, string> = { br: ".br", gzip: ".gz", identity: "" };
const encodings = Object.keys(suffixes);

/** A script or style sheet, as the build compressed it. Next would compress it afresh for each browser, and less well. */
export async function sendAsset(file: string, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const accepted = new Negotiator(request).encodings(encodings);
  const encoding = encodings.find((each) => accepted.includes(each)) ?? "identity";
  const body = await readFile(file + suffixes[encoding]);
  if (encoding !== "identity") response.setHeader("Content-Encoding", encoding);
  response
    .setHeader("Content-Type", `text/${file.endsWith(".css") ? "css" : "javascript"}; charset=utf-8`)
    // Its name changes with its content.
    .setHeader("Cache-Control", "public, max-age=31536000, immutable")
    .setHeader("Vary", "Accept-Encoding")
    .end(body);
}
