import type { IncomingMessage, ServerResponse } from "node:http";
import type { Context } from "../platform/context.ts";
import type { Handle } from "./entrypoints.ts";
import { journeyPages, setSecurityHeaders } from "./headers.ts";
import type { NextApp } from "./next-app.ts";
import { keepForApi, kindOf, PROBES, refusalOf, takesPosts } from "./paths.ts";
import { withScope } from "./scope.ts";
import { Visit } from "./visit.ts";

/** A body that was refused part-way would block its connection. The server's request timeout bounds an endless one. */
function discardRest(request: IncomingMessage): void {
  request.removeAllListeners("data").resume();
}

function closeSignal(response: ServerResponse): AbortSignal {
  const controller = new AbortController();
  response.once("close", () => controller.abort());
  return controller.signal;
}

const failures = { 404: "notFound", 405: "refused", 500: "unavailable" } as const;

async function fail(visit: Visit, response: ServerResponse, status: keyof typeof failures): Promise<void> {
  const page = visit.plainPage(failures[status], status);
  response.writeHead(status, Object.fromEntries(page.headers)).end(await page.text());
}

/** What happens around Next on every request: its id, headers and cookies before, and its log line and metrics after. */
export function createListener(ctx: Context, app: NextApp, dev: boolean): Handle {
  const visits = new Map<string, Visit>();
  globalThis.consentIdVisits = visits;
  return async (request, response) => {
    const began = performance.now();
    const [path = "/", query = ""] = (request.url ?? "/").split("?", 2);
    const kind = kindOf(path);
    const entrypoint = app.entrypoints.get(path);
    const visit = new Visit(ctx, request, response);
    request.headers["x-transaction-id"] = visit.transactionId;
    response.setHeader("X-Transaction-Id", visit.transactionId);
    setSecurityHeaders(request, response, kind, path, dev);
    if (kind === "api") keepForApi(request, path);
    if (kind === "page") visit.exchangeCookies(query, journeyPages.has(path) || path === "/account");

    // Next's development tools post to paths of their own.
    const refusal = kind === "api" || dev ? undefined : refusalOf(request.method, path);
    if (refusal === 405) response.setHeader("Allow", takesPosts(path) ? "POST" : "GET, HEAD");

    visits.set(visit.transactionId, visit);
    try {
      if (refusal) await fail(visit, response, refusal);
      else {
        const scope = {
          ctx: { ...ctx, transactionId: visit.transactionId },
          labels: visit.labels,
          body: request,
          signal: () => closeSignal(response),
        };
        await withScope(scope, () => (entrypoint ?? app.route)(request, response));
      }
    } catch (error) {
      ctx.log.error({ error, "transaction-id": visit.transactionId }, "a request failed");
      if (response.headersSent) response.end();
      else await fail(visit, response, 500);
    } finally {
      visits.delete(visit.transactionId);
      if (request.isPaused()) discardRest(request);
    }
    // Only our own paths become labels. Anything else that a visitor types could be personal, or endless.
    if (kind === "asset") visit.labels.route = "asset";
    else if (kind === "page" && entrypoint) visit.labels.route = path;
    else if (path.startsWith("/api/auth/")) visit.labels.route = "/api/auth";
    record(ctx, visit, request.method ?? "", response.statusCode, performance.now() - began);
  };
}

function record(
  { log, metrics }: Context,
  { labels, transactionId }: Visit,
  method: string,
  status: number,
  ms: number,
): void {
  const { route, duid } = labels;
  metrics.requests.inc({ method, route, status });
  metrics.duration.observe({ route }, ms / 1000);
  const isRoutine = status < 400 && (route === "asset" || PROBES.has(route));
  log[isRoutine ? "debug" : "info"](
    { "transaction-id": transactionId, method, route, status, ms: Math.round(ms), duid },
    "request",
  );
}
