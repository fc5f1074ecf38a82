import type { IncomingMessage, ServerResponse } from "node:http";
import type { Context } from "../platform/context.ts";
import { journeyPages, setSecurityHeaders } from "./headers.ts";
import type { Handle, NextApp } from "./next-app.ts";
import { keepForApi, kindOf, OWN_PATHS, PROBES, refusalOf, takesPosts } from "./paths.ts";
import { Visit } from "./visit.ts";

/** A body that was refused part-way would block its connection. The server's request timeout bounds an endless one. */
function discardRest(request: IncomingMessage): void {
  request.removeAllListeners("data").resume();
}

async function refuse(visit: Visit, response: ServerResponse, path: string, status: 404 | 405): Promise<void> {
  const page = visit.plainPage(status === 404 ? "notFound" : "refused", status);
  if (status === 405) response.setHeader("Allow", takesPosts(path) ? "POST" : "GET, HEAD");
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
    const isOwnPage = kind === "page" && OWN_PATHS.has(path);
    const visit = new Visit(ctx, request, response);
    request.headers["x-transaction-id"] = visit.transactionId;
    response.setHeader("X-Transaction-Id", visit.transactionId);
    setSecurityHeaders(request, response, kind, path, dev);
    if (kind === "api") keepForApi(request, path);
    if (kind === "page") visit.exchangeCookies(query, journeyPages.has(path) || path === "/account");

    // Next's development tools post to paths of their own.
    const refusal = kind === "api" || dev ? undefined : refusalOf(request.method, path);

    visits.set(visit.transactionId, visit);
    try {
      if (refusal) await refuse(visit, response, path, refusal);
      else await (kind === "api" || isOwnPage ? app.handleOwn : app.handle)(request, response);
    } catch (error) {
      ctx.log.error({ error, "transaction-id": visit.transactionId }, "a request failed");
      if (!response.headersSent) response.statusCode = 500;
      response.end();
    } finally {
      visits.delete(visit.transactionId);
      if (request.isPaused()) discardRest(request);
    }
    // Only our own paths become labels. Anything else that a visitor types could be personal, or endless.
    if (kind === "asset") visit.labels.route = "asset";
    else if (isOwnPage) visit.labels.route = path;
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
