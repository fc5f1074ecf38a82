import type { IncomingMessage } from "node:http";
import type { Kind } from "./headers.ts";

const NEXT_METHODS = new Set(["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"]);
const BUTTON_PATHS = new Set(["/press", "/ceremony", "/account/press", "/account/ceremony"]);
const NEXTS_OWN_PAGES = /^\/(404|500|_(?!next\/static\/))/;
export const PROBES = new Set(["/healthz", "/readyz", "/metrics"]);

export function kindOf(path: string): Kind {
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
export function keepForApi(request: IncomingMessage, path: string): void {
  if (!NEXT_METHODS.has(request.method ?? "")) request.method = "OPTIONS";
  if (!isPlainPath(path) || path.endsWith("/")) request.url = "/v1/malformed-path";
}

/**
 * The status that turns a request outside /v1 away before Next sees it, if any. Next would read a POST to a page as a
 * server action, which we have none of, and answers 500 to a path that it cannot decode or that names its error page.
 */
export function refusalOf(method: string | undefined, path: string): 404 | 405 | undefined {
  if (!isPlainPath(path) || NEXTS_OWN_PAGES.test(path)) return 404;
  if (method === "GET" || method === "HEAD") return undefined;
  return method === "POST" && takesPosts(path) ? undefined : 405;
}

export function takesPosts(path: string): boolean {
  return BUTTON_PATHS.has(path) || path.startsWith("/api/auth/");
}
