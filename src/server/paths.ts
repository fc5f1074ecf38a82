import type { IncomingMessage } from "node:http";
import { httpMethods } from "../api/route.ts";
import { ApiError } from "../platform/errors.ts";

export type Kind = "api" | "asset" | "page";

const NEXT_METHODS = new Set<string>([...httpMethods, "HEAD"]);
const NEXTS_OWN_PAGES = /^\/(404|500|_(?!next\/static\/))/;

export function kindOf(path: string): Kind {
  if (path === "/v1" || path.startsWith("/v1/")) return "api";
  return path.startsWith("/_next/static/") ? "asset" : "page";
}

const STATUS_PATH = /^\/v1\/identity-records\/(reidentify|ir_\w+\/re-identify)\/mlr_\w+$/;

export function asksToWait(method: string | undefined, path: string, query: URLSearchParams): boolean {
  return method === "GET" && Number(query.get("wait")) > 0 && STATUS_PATH.test(path);
}

/** Some mail systems put a whole link in capitals. The query is left for the page to read. */
export function inLowerCase(url: string): string {
  return url.replace(/^\/[A-Z/]+(?=\?|$)/, (path) => path.toLowerCase());
}

function isPlainPath(path: string): boolean {
  try {
    return !/\/\/|\\|\/\.\.?(\/|$)/.test(decodeURIComponent(path));
  } catch {
    return false;
  }
}

/** Next would answer these itself, and not in the API's shape. Gives the path that is then served. */
export function keepForApi(request: IncomingMessage, path: string): string {
  if (!NEXT_METHODS.has(request.method ?? "")) request.method = "OPTIONS";
  // A campaign's label may hold slashes of either kind, which are harmless while they are encoded.
  if (isPlainPath(path.replace(/%(2F|5C)/gi, "_")) && !path.endsWith("/")) return path;
  request.url = "/v1/malformed-path";
  return request.url;
}

/**
 * The status that turns a request outside /v1 away before Next sees it, if any. Next would read a POST to a page as a
 * server action, which we have none of, and answers 500 to a path that it cannot decode or that names its error page.
 */
export function refusalOf(method: string | undefined, path: string, isRouteHandler: boolean): 404 | 405 | undefined {
  if (!isPlainPath(path) || NEXTS_OWN_PAGES.test(path)) return 404;
  if (method === "GET" || method === "HEAD") return undefined;
  return method === "POST" && isRouteHandler ? undefined : 405;
}

/** Next writes a page's address into the page. None of ours is long, so one that is keeps only enough to find its request. */
export function shortened(url: string): string {
  return url.length > 2048 && kindOf(url) !== "api" ? url.slice(0, 96) : url;
}

/** The API refuses a long address instead, since part of a query would be another question. */
export function whyTooLong(url: string): ApiError | undefined {
  if (url.length <= 16 * 1024) return undefined;
  return new ApiError("VAL001", "The URL is over 16 KiB. Send a shorter one.", { status: 414 });
}

function nameIn(host: string): string {
  return host.toLowerCase().replace(/:\d+$/, "");
}

/**
 * Whether the visitor used our name with or without `www.`, or with a final dot, where no form or passkey would work.
 * Any other name may be what a proxy calls us, and a redirect from that would never end.
 */
export function isNearOurName({ headers }: IncomingMessage, ourName: string): boolean {
  const name = nameIn(String(headers["x-forwarded-host"] ?? headers.host));
  const bare = (each: string): string => each.replace(/^www\.|\.$/g, "");
  return name !== ourName && bare(name) === bare(ourName);
}
