import type { ServerResponse } from "node:http";
import type { Pdf } from "../letters/pdf.ts";
import { databaseFault } from "../platform/database-errors.ts";
import { ApiError, type Context, timestamp } from "../platform/index.ts";
import { errorItems, isApiError } from "./errors.ts";
import { type Content, pdfContent } from "./pdf.ts";

/** A reply as plain data, so that it can be stored under an Idempotency-Key. */
export type Reply = { status: number; headers: Record<string, string>; body: string | null; pdf?: Pdf };

export function jsonReply(
  ctx: Context,
  status: number,
  resource: string,
  fields: object,
  headers: Record<string, string> = {},
): Reply {
  const response = { resource, timestamp: timestamp(ctx.clock.now()), "transaction-id": ctx.transactionId };
  return { status, headers, body: JSON.stringify({ response, ...fields }) };
}

/** Logs what is not the caller's fault, and says what they may know of it. */
export function asApiError(ctx: Context, error: unknown): ApiError {
  if (isApiError(error)) return error;
  const fault = databaseFault(error);
  const details = { error, "transaction-id": ctx.transactionId };
  if (fault === "busy") ctx.log.warn(details, "a request waited too long for a lock or a connection");
  else ctx.log.error(details, fault ? "the database is away" : "a request failed");
  return fault
    ? new ApiError("SRV001", "The service is unavailable for a moment. Try again shortly.", {
        status: 503,
        retryAfter: 2,
      })
    : new ApiError(
        "SRV001",
        "Something went wrong on our side. Try again, and if it goes on, give the operator the transaction-id.",
      );
}

export function errorReply(
  ctx: Context,
  resource: string,
  thrown: unknown,
  headers: Record<string, string> = {},
): Reply {
  const error = asApiError(ctx, thrown);
  const scheme = error.code === "AUTH004" || error.code === "AUTH005" ? 'Basic realm="consent-id"' : "Bearer";
  return jsonReply(
    ctx,
    error.status,
    resource,
    { errors: errorItems(error) },
    {
      ...headers,
      ...(error.retryAfter && { "Retry-After": String(error.retryAfter) }),
      ...(error.status === 401 && { "WWW-Authenticate": scheme }),
    },
  );
}

function contentOf({ body, pdf }: Reply): Content | undefined {
  if (pdf) return pdfContent(pdf);
  return body === null ? undefined : { body, headers: { "Content-Type": "application/json" } };
}

/** For Next, which drops any Content-Length. */
export function toResponse(reply: Reply): Response {
  const content = contentOf(reply);
  return new Response(content?.body, { status: reply.status, headers: { ...reply.headers, ...content?.headers } });
}

/** In one write, with its length. */
export function send(response: ServerResponse, reply: Reply): void {
  const content = contentOf(reply);
  const described = content && { ...content.headers, "Content-Length": Buffer.byteLength(content.body) };
  response.writeHead(reply.status, { ...reply.headers, ...described }).end(content?.body);
}
