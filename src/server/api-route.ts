// An API route uses nothing of Next, whose wrapping would be a fifth of a start's cost, and 30 kB for each status that waits.
import type { IncomingMessage, ServerResponse } from "node:http";
import { answer } from "../api/answer.ts";
import { send } from "../api/replies.ts";
import type { Route } from "../api/route.ts";
import type { RequestScope } from "./scope.ts";

/** What a file under app/v1 exports: a handler for each method, which has a definition if `route()` made it. */
export type RouteFile = Record<string, { definition?: Route } | undefined>;

export function routeIn(file: RouteFile, { method = "" }: IncomingMessage): Route | undefined {
  return file[method === "HEAD" ? "GET" : method]?.definition;
}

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
