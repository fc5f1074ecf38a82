import { STATUS_CODES } from "node:http";
import type { Duplex } from "node:stream";
import type { Context } from "../platform/context.ts";
import { plainHtml } from "./plain-page.ts";

/** With Node's 16 KiB, the cookies of other sites under the same domain can keep a customer from their link. */
export const LARGEST_HEAD_BYTES = 128 * 1024;
const LINGER_MS = 2000;

const statuses: Record<string, number> = { HPE_HEADER_OVERFLOW: 431, ERR_HTTP_REQUEST_TIMEOUT: 408 };

/** Answers a request that Node gave up reading. Its path is unknown, so one that is too large gets a page. */
export function refuseUnreadable(ctx: Context, { code = "" }: NodeJS.ErrnoException, socket: Duplex): void {
  // Node reports each further piece of the same request.
  if (!socket.writable) return;
  const status = statuses[code] ?? 400;
  const body = status === 431 ? plainHtml(ctx, "en", "tooLarge") : "";
  const head = [
    `HTTP/1.1 ${status} ${STATUS_CODES[status]}`,
    "Connection: close",
    "Cache-Control: no-store",
    "Content-Type: text/html; charset=utf-8",
    `Content-Length: ${Buffer.byteLength(body)}`,
  ];
  socket.end(`${head.join("\r\n")}\r\n\r\n${body}`);
  // Closing at once, with the request half read, would reset the connection and lose the answer.
  setTimeout(() => socket.destroy(), LINGER_MS).unref();
}
