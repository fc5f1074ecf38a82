import type { IncomingMessage, ServerResponse } from "node:http";
import { gzipSync } from "node:zlib";
import Negotiator from "negotiator";
import type { Handle } from "./entrypoints.ts";

/**
 * The size of a compressed page can betray a secret in it, to a site that makes the browser ask again and again. Without
 * a cookie, as on a first visit, a page holds nothing that whoever knows its address could not fetch for themselves.
 */
function mayCompress(request: IncomingMessage): boolean {
  return !request.headers.cookie && new Negotiator(request).encoding(["gzip"]) !== undefined;
}

/** Next sends a page's headers, its parts and its end one by one. This gathers them into a single write. */
export async function sendWhole(draw: Handle, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const { flushHeaders, write, end } = response;
  const restore = (): ServerResponse => Object.assign(response, { flushHeaders, write, end });
  const parts: Uint8Array[] = [];
  Object.assign(response, {
    flushHeaders() {},
    write: (part: Uint8Array) => parts.push(part) > 0,
    end(last?: string) {
      const page = Buffer.concat(last ? [...parts, Buffer.from(last)] : parts);
      if (page.length === 0 || !mayCompress(request)) return restore().end(page);
      response.setHeader("Content-Encoding", "gzip").removeHeader("Content-Length");
      return restore().end(gzipSync(page, { level: 1 }));
    },
  });
  await draw(request, response).finally(restore);
}
