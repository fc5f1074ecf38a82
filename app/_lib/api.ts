import type { z } from "zod";
import { type Access, type Definition, type HttpMethod, httpMethods, type Route } from "@/src/api/route.ts";
import { requestScope, service } from "./service.ts";

export type Handler = {
  (request: Request, context: { params: Promise<unknown> }): Promise<Response>;
  definition?: Route;
};

/** A route handler from one definition, which validates the request, types `handle` and writes the OpenAPI document. */
export function route<
  const Path extends string,
  Who extends Access,
  Query extends z.ZodType = z.ZodUndefined,
  Body extends z.ZodType = z.ZodUndefined,
  Reply extends z.ZodObject | undefined = undefined,
>(typed: Definition<Path, Who, Query, Body, Reply>): Handler {
  const definition = typed as unknown as Route;
  // Production reads `definition` and skips this, so a step for every route belongs in `answer`.
  const handler: Handler = async (request, { params }) => {
    const { answer, toResponse } = service.api;
    return toResponse(
      await answer(requestScope(), definition, request, { ...((await params) as Record<string, string>) }),
    );
  };
  return Object.assign(handler, { definition });
}

/** Handlers for the methods that a path does not take. Next's own 405 has no body and no `Allow`. */
export function otherMethods<Served extends HttpMethod>(
  served: Record<Served, Handler>,
): Record<Exclude<HttpMethod, Served>, Handler> {
  const path = Object.values<Handler>(served)[0]?.definition?.path;
  const refuse: Handler = async (request) => {
    const scope = requestScope();
    if (path) scope.labels.route = path;
    return service.api.refuseMethod(scope, request, Object.keys(served).join(", "));
  };
  return Object.fromEntries(httpMethods.map((method) => [method, refuse])) as Record<HttpMethod, Handler>;
}
