import type { Readable } from "node:stream";
import { Hono } from "hono";
import type { Context } from "../platform/context.ts";
import { ApiError } from "../platform/errors.ts";
import { identifyCaller } from "./authentication.ts";
import { readJson } from "./body.ts";
import { idempotencyKey, once } from "./idempotency.ts";
import { openApiDocument } from "./openapi.ts";
import { errorReply, jsonReply, type Reply, toResponse } from "./replies.ts";
import { type Route, statusesOf } from "./route.ts";
import { resources } from "./routes/index.ts";
import { validate } from "./validation.ts";

/** Filled in as they become known, for the request's log line and metrics. */
export type Labels = { route: string; duid?: string };

/** `stream` is the request's body as Node has it. Reading it through the Request would cost a web stream. */
type Bindings = { ctx: Context; labels: Labels; stream: Readable };

function notFound(): ApiError {
  return new ApiError("NOT001", "Nothing is at this path. Check it against /v1/openapi.json, or read /docs.");
}

/** The steps that every request takes, in order. */
async function answer(
  { ctx, labels, stream }: Bindings,
  route: Route,
  request: Request,
  path: string,
  params: Record<string, string>,
): Promise<Reply> {
  const caller = await identifyCaller(ctx, request, route.access);
  labels.duid = caller?.duid;
  if (Object.values(params).some((value) => value.includes("\0"))) throw notFound();
  const query = route.query && validate(route.query, queryOf(request));
  const json = route.body && (await readJson(request, stream));
  const body = route.body && validate(route.body, json);

  const run = async (running: Context): Promise<Reply> => {
    const {
      reply,
      resource,
      status = statusesOf(route)[0] ?? 200,
    } = await route.handle({ ctx: running, request, caller, params, query, body });
    if (!reply) return { status, headers: {}, body: null };
    return jsonReply(ctx, status, resource ?? path, reply, resource ? { Location: resource } : {});
  };
  const key = route.method === "POST" ? idempotencyKey(request) : undefined;
  if (key === undefined) return run(ctx);
  const { replayed, ...reply } = await once(ctx, { caller: caller?.duid ?? "operator", key, path, body: json }, run);
  return replayed ? { ...reply, headers: { ...reply.headers, "Idempotent-Replayed": "true" } } : reply;
}

function queryOf(request: Request): Record<string, string> {
  return Object.fromEntries([...new URL(request.url).searchParams].filter(([, value]) => value !== ""));
}

function mount(app: Hono<{ Bindings: Bindings }>, template: string, routes: Route[]): void {
  app.all(template.replace(/\{([\w-]+)\}/g, ":$1"), async ({ env, req }) => {
    env.labels.route = template;
    const method = req.method === "HEAD" ? "GET" : req.method;
    const route = routes.find((candidate) => candidate.method === method);
    if (route) return toResponse(await answer(env, route, req.raw, req.path, req.param()));
    return wrongMethod(env.ctx, req.path, routes.map((each) => each.method).join(", "));
  });
}

function wrongMethod(ctx: Context, path: string, allowed: string): Response {
  const error = new ApiError("VAL001", `This path does not take that method. Use ${allowed}.`, { status: 405 });
  return toResponse(errorReply(ctx, path, error, { Allow: allowed }));
}

export function createApi(): (request: Request, bindings: Bindings) => Promise<Response> {
  const app = new Hono<{ Bindings: Bindings }>();
  app.all("/v1/openapi.json", ({ env, req }) => {
    env.labels.route = req.path;
    const isRead = req.method === "GET" || req.method === "HEAD";
    return isRead
      ? Response.json(openApiDocument(env.ctx.settings.publicOrigin))
      : wrongMethod(env.ctx, req.path, "GET");
  });
  const routes = resources.flatMap((resource) => resource.routes);
  // A fixed word such as /exists must be tried before {ir}, and it sorts before the brace.
  for (const template of [...new Set(routes.map(({ path }) => path))].sort()) {
    mount(
      app,
      template,
      routes.filter(({ path }) => path === template),
    );
  }
  app.notFound(({ env, req }) => toResponse(errorReply(env.ctx, req.path, notFound())));
  app.onError((error, { env, req }) => toResponse(errorReply(env.ctx, req.path, error)));
  return async (request, bindings) => app.fetch(request, bindings);
}
