import type { z } from "zod";
import type { DataUser, Role } from "../data-users/accounts.ts";
import type { Context } from "../platform/context.ts";
import type { Cursor, PageRequest } from "../platform/paging.ts";

/** Who may call: anyone, Basic credentials, the operator, any Data User's account, or one role. */
export type Access = "public" | "basic" | "operator" | "account" | Role;

type ParamsOf<Path> = Path extends `${string}{${infer Name}}${infer Rest}`
  ? Record<Name, string> & ParamsOf<Rest>
  : unknown;

export type Call<Path, Who, Query, Body> = {
  ctx: Context;
  request: Request;
  caller: Who extends "account" | Role ? DataUser : undefined;
  params: ParamsOf<Path>;
  query: Query;
  body: Body;
};

/** `resource`, when given, is the path of something new, and goes in `Location` too. */
export type Answer<Reply> = { reply: Reply; resource?: string; status?: number };

type Definition<Path, Who, Query extends z.ZodType, Body extends z.ZodType, Reply extends z.ZodObject | undefined> = {
  method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  path: Path;
  operationId: string;
  summary: string;
  description?: string;
  access: Who;
  query?: Query;
  body?: Body;
  example?: z.input<Body>;
  /** The successful statuses, the usual one first. 200, or 204 with no `reply`, unless given. */
  statuses?: number[];
  reply?: Reply;
  replyExample?: Reply extends z.ZodObject ? z.input<Reply> : never;
  /** This route's own errors. Those that any route can give are added to the document. */
  errors?: Partial<Record<403 | 404 | 409 | 422 | 429, string>>;
  handle(
    call: Call<Path, Who, z.output<Query>, z.output<Body>>,
  ): Promise<Answer<Reply extends z.ZodObject ? z.input<Reply> : undefined>>;
};

export type Route = Omit<Definition<string, Access, z.ZodType, z.ZodType, z.ZodObject>, "handle"> & {
  handle(call: Call<string, Access, unknown, unknown>): Promise<Answer<object | undefined>>;
};

export type Resource = { name: string; routes: Route[] };

/** One definition validates the request, types the handler and writes the OpenAPI document. */
export function route<
  const Path extends string,
  Who extends Access,
  Query extends z.ZodType = z.ZodUndefined,
  Body extends z.ZodType = z.ZodUndefined,
  Reply extends z.ZodObject | undefined = undefined,
>(definition: Definition<Path, Who, Query, Body, Reply>): Route {
  return definition as unknown as Route;
}

export function statusesOf({ statuses, reply }: Route): number[] {
  return statuses ?? [reply ? 200 : 204];
}

export function pageRequest({ limit = 200, cursor }: { limit?: number; cursor?: Cursor }): PageRequest {
  return { limit, after: cursor };
}
