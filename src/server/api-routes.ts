// An API route uses nothing of Next, whose wrapping would be a fifth of a start's cost, and most of a waiting status's memory.
import { existsSync } from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { answer } from "../api/answer.ts";
import { send } from "../api/replies.ts";
import type { Route } from "../api/route.ts";
import { packageRoot } from "../platform/package-root.ts";
import type { RequestScope } from "./scope.ts";

export type ScopedHandle = (request: IncomingMessage, response: ServerResponse, scope: RequestScope) => Promise<void>;

/** What a file under app/v1 exports: a handler for each method, which has a definition if `route()` made it. */
type RouteFile = Record<string, { definition?: Route } | undefined>;

function paramsOf(route: Route, path: string): Record<string, string> {
  const given = path.split("/");
  const params: Record<string, string> = {};
  for (const [index, part] of route.path.split("/").entries())
    if (part.startsWith("{")) params[part.slice(1, -1)] = decodeURIComponent(given[index] ?? "");
  return params;
}

export async function answerDirectly(
  scope: RequestScope,
  route: Route,
  { method = "", url, headers }: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  // Node gives a list only for Set-Cookie, which is not among the headers that we let in.
  const asked = {
    method,
    url: scope.ctx.settings.publicOrigin + url,
    headers: new Headers(headers as Record<string, string>),
  };
  send(response, await answer(scope, route, asked, paramsOf(route, scope.path)));
}

/** Answers the routes that scripts/bundle.mjs built for this path, if any, and leaves every other request to Next. */
export function withApiRoutes(pathname: string, byNext: ScopedHandle): ScopedHandle {
  const file = join(packageRoot, "dist", "routes", pathname, "route.js");
  if (!existsSync(file)) return byNext;
  let exported: RouteFile | undefined;
  return async (request, response, scope) => {
    exported ??= (await import(pathToFileURL(file).href)) as RouteFile;
    const route = exported[request.method === "HEAD" ? "GET" : String(request.method)]?.definition;
    return route ? answerDirectly(scope, route, request, response) : byNext(request, response, scope);
  };
}
