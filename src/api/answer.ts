import type { Readable } from "node:stream";
import { countRequest } from "../data-users/request-limit.ts";
import type { Begin } from "../operations/jobs.ts";
import { ApiError, type Context } from "../platform/index.ts";
import { identifyCaller } from "./authentication.ts";
import { readJson } from "./body.ts";
import { idempotencyKey, type Keep, once } from "./idempotency.ts";
import { type Place, takePlace } from "./in-flight.ts";
import { errorReply, jsonReply, type Reply, toResponse } from "./replies.ts";
import { type Answer, type Asked, ROWS_IN_A_REQUEST, type Route, statusesOf } from "./route.ts";
import { fieldsOf } from "./schemas/fields.ts";
import { validate } from "./validation.ts";

/** Filled in as they become known, for the request's log line and metrics. */
export type Labels = { route: string; duid?: string };

export type ApiScope = {
  ctx: Context;
  labels: Labels;
  /** The request's body as Node has it. Reading it through the Request would cost a web stream. */
  body: Readable;
  /** Aborted when the caller hangs up or the service is stopping. Made only when asked for. */
  signal(): AbortSignal;
};

type Params = Record<string, string>;
type Incoming = { request: Asked; url: URL; params: Params; place: Place };

function notFound(): ApiError {
  return new ApiError("NOT001", "Nothing is at this path. Check it against /v1/openapi.json, or read /docs.");
}

/** The steps that every request takes, in order. */
async function takeSteps(scope: ApiScope, route: Route, { request, url, params, place }: Incoming): Promise<Reply> {
  const { ctx } = scope;
  const path = url.pathname;
  const caller = await identifyCaller(ctx, request, route);
  scope.labels.duid = caller?.duid;
  if (caller) place.assignTo(caller.duid);
  if (Object.values(params).some((value) => value.includes("\0"))) throw notFound();
  const query = route.query && validate(route.query, queryOf(url, route));
  const json = route.body && (await readJson(request, scope.body, Boolean(route.rows)));
  const body = route.body && validate(route.body, json);
  const rows = route.rows && fieldsOf(body)[route.rows];
  if (caller && Array.isArray(rows)) {
    // The first hundred were counted with the caller.
    for (let counted = ROWS_IN_A_REQUEST; counted < rows.length; counted += ROWS_IN_A_REQUEST)
      await countRequest(ctx, caller);
  }

  const replyTo = ({ reply, resource, status, pdf }: Answer<object | undefined>): Reply => {
    const given = status ?? statusesOf(route)[0] ?? 200;
    if (!reply) return { status: given, headers: {}, body: null, pdf };
    return jsonReply(ctx, given, resource ?? path, reply, resource ? { Location: resource } : {});
  };
  const run = async (running: Context, keep?: Keep, begin?: Begin): Promise<Reply> => {
    // What was stored for a repeat is also what is sent, so that the two are the same to the byte.
    let kept: Reply | undefined;
    const keepReply =
      keep &&
      ((answer: Answer<object>) => {
        kept = replyTo(answer);
        return keep(kept);
      });
    const answer = await route.handle({
      ctx: running,
      request,
      caller,
      params,
      query,
      body,
      stopCounting: place.leave,
      keepReply,
      begin,
      get signal() {
        return scope.signal();
      },
    });
    return kept ?? replyTo(answer);
  };
  const key =
    request.method === "POST" &&
    !route.answersAfresh &&
    idempotencyKey(request, caller?.duid ?? "operator", path, json);
  return key ? once[route.commits ?? "one-transaction"](ctx, key, run) : run(ctx);
}

function queryOf({ searchParams }: URL, { refusesEmpty }: Route): Params {
  return Object.fromEntries([...searchParams].filter(([, value]) => refusesEmpty || value !== ""));
}

export async function answer(scope: ApiScope, route: Route, request: Asked, params: Params): Promise<Reply> {
  scope.labels.route = route.path;
  const url = new URL(request.url);
  let place: Place | undefined;
  try {
    place = takePlace(scope.ctx, request.headers.get("authorization") ?? undefined);
    return await takeSteps(scope, route, { request, url, params, place });
  } catch (error) {
    return errorReply(scope.ctx, url.pathname, error);
  } finally {
    place?.leave();
  }
}

export function refuseMethod({ ctx }: ApiScope, request: Asked, allowed: string): Response {
  const error = new ApiError("VAL001", `This path does not take that method. Use ${allowed}.`, { status: 405 });
  return toResponse(errorReply(ctx, new URL(request.url).pathname, error, { Allow: allowed }));
}

export function refusePath({ ctx }: ApiScope, request: Asked): Response {
  return toResponse(errorReply(ctx, new URL(request.url).pathname, notFound()));
}
