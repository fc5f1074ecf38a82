import type { IncomingMessage, ServerResponse } from "node:http";
import { whyBusy } from "../api/in-flight.ts";
import { errorReply, send } from "../api/replies.ts";
import { noteArrival } from "../platform/giving-way.ts";
import type { ApiError, Context } from "../platform/index.ts";
import type { Handle } from "./entrypoints.ts";
import { allowedHeaders, setSecurityHeaders } from "./headers.ts";
import { recordRequest } from "./metrics.ts";
import type { NextApp } from "./next-app.ts";
import {
  asksToWait,
  inLowerCase,
  isNearOurName,
  keepForApi,
  kindOf,
  refusalOf,
  shortened,
  whyTooLong,
} from "./paths.ts";
import { plainPage } from "./plain-page.ts";
import { createScope, type RequestScope, withScope } from "./scope.ts";
import type { Turns } from "./turns.ts";

/** A body that was refused part-way would block its connection. The server's request timeout bounds an endless one. */
function discardRest(request: IncomingMessage): void {
  request.removeAllListeners("data").resume();
}

const failures = { 404: "notFound", 405: "refused", 500: "unavailable" } as const;

async function fail(ctx: Context, response: ServerResponse, status: keyof typeof failures): Promise<void> {
  const page = plainPage(ctx, "en", failures[status], status);
  response.writeHead(status, Object.fromEntries(page.headers)).end(await page.text());
}

function turnAway({ ctx, labels, path }: RequestScope, response: ServerResponse, busy: ApiError): void {
  labels.route = "busy";
  send(response, errorReply(ctx, path, busy));
}

/** What happens around Next on every request: its id and headers before, and its log line and metrics after. */
export function createListener(base: Context, app: NextApp, turns: Turns, stopping: AbortSignal, dev: boolean): Handle {
  const { publicOrigin } = base.settings;
  const ourName = new URL(publicOrigin).hostname;
  return async (request, response) => {
    const began = performance.now();
    noteArrival(base);
    const { authorization = "" } = request.headers;
    const ahead = turns.heldFor(authorization);
    await turns.wait(authorization);
    request.url = shortened(inLowerCase(request.url ?? "/"));
    const scope = createScope(base, request, response, stopping);
    const { ctx, labels, path } = scope;
    const kind = kindOf(path);
    const tooLong = whyTooLong(request.url);
    const entrypoint = app.entrypointFor(kind === "api" ? keepForApi(request, path) : path);
    const isRouteHandler = entrypoint?.isRouteHandler ?? false;
    const isAstray = kind === "page" && !isRouteHandler && isNearOurName(request, ourName);
    // Next's development tools have headers and paths of their own.
    if (!dev) request.headers = allowedHeaders(request.headers);
    const refusal = kind === "api" || dev ? undefined : refusalOf(request.method, path, isRouteHandler);
    if (refusal === 405) response.setHeader("Allow", isRouteHandler ? "GET, HEAD, POST" : "GET, HEAD");
    response.setHeader("X-Transaction-Id", ctx.transactionId ?? "");
    setSecurityHeaders(request, response, kind, path, dev);
    // Only our own paths become labels. Anything else that a visitor types could be personal, or endless.
    if (kind === "asset") labels.route = "asset";
    else if (kind === "page" && entrypoint) labels.route = entrypoint.pathname.replace(/\/\[+\.\.\..*/, "");

    // Thousands of waiting statuses may arrive together, and each soon gives up its place.
    const queued = asksToWait(request.method, path, scope.query) ? 0 : ahead;
    // Asked before Next is, since turning a flood away must cost far less than serving it.
    const busy = kind === "api" ? whyBusy(ctx, authorization, queued) : undefined;

    try {
      if (refusal) await fail(ctx, response, refusal);
      else if (tooLong) send(response, errorReply(ctx, path.slice(0, 96), tooLong));
      else if (isAstray) response.writeHead(308, { Location: publicOrigin + request.url }).end();
      else if (busy) turnAway(scope, response, busy);
      else await withScope(scope, () => (entrypoint?.handle ?? app.route)(request, response, scope));
    } catch (error) {
      ctx.log.error({ error, "transaction-id": ctx.transactionId }, "a request failed");
      if (response.headersSent) response.end();
      else await fail(ctx, response, 500);
    } finally {
      if (request.isPaused()) discardRest(request);
    }
    recordRequest(ctx, labels, request.method ?? "", response.statusCode, performance.now() - began);
  };
}
