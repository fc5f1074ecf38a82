import type { IncomingMessage } from "node:http";
import type { Context } from "../platform/context.ts";
import { journeyPages, type Kind, setSecurityHeaders } from "./headers.ts";
import type { Handle, NextApp } from "./next-app.ts";
import { Visit } from "./visit.ts";

const NEXT_METHODS = new Set(["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"]);
const PROBES = new Set(["/healthz", "/readyz", "/metrics"]);
/** A route that is missing here still works. It is counted as "other", and takes the longer way through Next. */
const OWN_PATHS = new Set([
  ...journeyPages,
  ...PROBES,
  ...["/", "/press", "/ceremony", "/privacy", "/accessibility", "/docs", "/.well-known/jwks.json"],
  ...["", "/press", "/ceremony", "/download", "/withdraw", "/remove", "/rename"].map((tail) => `/account${tail}`),
  ...["/api/auth/callback/code", "/api/auth/callback/passkey"],
]);

function kindOf(path: string): Kind {
  if (path === "/v1" || path.startsWith("/v1/")) return "api";
  return path.startsWith("/_next/static/") ? "asset" : "page";
}

function isPlainPath(path: string): boolean {
  try {
    return !/\/\/|\\|\/\.\.?(\/|$)/.test(decodeURIComponent(path));
  } catch {
    return false;
  }
}

/** Next would answer these itself, with a redirect or an empty error, and not in the API's shape. */
function keepForApi(request: IncomingMessage, path: string): void {
  if (!NEXT_METHODS.has(request.method ?? "")) request.method = "OPTIONS";
  if (!isPlainPath(path)) request.url = "/v1/malformed-path";
}

/** A body that was refused part-way would block its connection. The server's request timeout bounds an endless one. */
function discardRest(request: IncomingMessage): void {
  request.removeAllListeners("data").resume();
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

    visits.set(visit.transactionId, visit);
    try {
      await (kind === "api" || isOwnPage ? app.handleOwn : app.handle)(request, response);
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
