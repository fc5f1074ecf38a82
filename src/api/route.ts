import type { z } from "zod";
import type { DataUser, Role } from "../data-users/accounts.ts";
import type { Pdf } from "../letters/pdf.ts";
import type { Begin } from "../operations/jobs.ts";
import type { Context } from "../platform/context.ts";
import type { Cursor, PageRequest } from "../platform/paging.ts";
import type { KeptReply } from "../reidentification/storing.ts";

/** Who may call: anyone, Basic credentials, the operator, their mail relay, any account but a provider's, or one role. */
export type Access = "public" | "basic" | "operator" | "relay" | "account" | Role;

/** The longest list that a route with `rows` takes. */
export const MOST_ROWS = 1000;
export const ROWS_IN_A_REQUEST = 100;

type ParamsOf<Path> = Path extends `${string}{${infer Name}}${infer Rest}`
  ? Record<Name, string> & ParamsOf<Rest>
  : unknown;

/** What the API reads of a request, besides its body. */
export type Asked = Pick<Request, "method" | "url" | "headers">;

export type Call<Path, Who, Query, Body> = {
  ctx: Context;
  request: Asked;
  caller: Who extends "account" | Role ? DataUser : undefined;
  params: ParamsOf<Path>;
  query: Query;
  body: Body;
  /** Aborted when the caller hangs up or the service is stopping. */
  signal: AbortSignal;
  /** For a request that is about to wait, holding nothing: it leaves the count of those in flight. */
  stopCounting(): void;
  /** Given when a route that commits in one statement has an Idempotency-Key. That statement must store the result. */
  keepReply?(answer: Answer<object>): KeptReply;
  /** Given when a route that commits as a job has an Idempotency-Key. The job must be stored through it. */
  begin?: Begin;
};

/** `resource`, when given, is the path of something new, and goes in `Location` too. */
export type Answer<Reply> = { reply: Reply; resource?: string; status?: number; pdf?: Pdf };

export type Definition<
  Path,
  Who,
  Query extends z.ZodType,
  Body extends z.ZodType,
  Reply extends z.ZodObject | undefined,
> = {
  /** As OpenAPI writes it. A test checks it against the file's place. */
  path: Path;
  /** Its section of the reference. */
  tag: string;
  operationId: string;
  summary: string;
  description?: string;
  access: Who;
  /** One more role that may call. */
  alsoFor?: Role;
  query?: Query;
  /** An empty query parameter is usually as if left out. Here that would skip a check, so it is refused. */
  refusesEmpty?: true;
  body?: Body;
  /** The body's list, of up to MOST_ROWS. The body may then be 1 MiB, and counts as one request for each 100 rows. */
  rows?: string;
  example?: z.input<Body>;
  /** In place of `body`, for a route that reads a raw mail or JSON for itself: an example of the JSON. */
  takesMail?: object;
  /** The successful statuses, the usual one first. 200, or 204 with no `reply`, unless given. */
  statuses?: number[];
  reply?: Reply;
  replyExample?: Reply extends z.ZodObject ? z.input<Reply> : never;
  /** For a GET that answers with a `pdf`, in place of a `reply`. */
  givesPdf?: true;
  /** This route's own errors. Those that any route can give are added to the document. */
  errors?: Partial<Record<400 | 403 | 404 | 409 | 422 | 429, string>>;
  /** How a POST's work commits, which decides how its Idempotency-Key is kept. One transaction, unless given. */
  commits?: "one-statement" | "many-transactions" | "job";
  /** For a POST that only asks. It ignores an Idempotency-Key, since an earlier answer may no longer be true. */
  answersAfresh?: true;
  handle(
    call: Call<Path, Who, z.output<Query>, z.output<Body>>,
  ): Promise<Answer<Reply extends z.ZodObject ? z.input<Reply> : undefined>>;
};

export type Route = Omit<Definition<string, Access, z.ZodType, z.ZodType, z.ZodObject>, "handle"> & {
  handle(call: Call<string, Access, unknown, unknown>): Promise<Answer<object | undefined>>;
};

export const httpMethods = ["GET", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"] as const;
export type HttpMethod = (typeof httpMethods)[number];

/** A route, with the name under which its file exports it. */
export type ListedRoute = Route & { method: HttpMethod };

export function statusesOf({ statuses, reply, givesPdf }: Route): number[] {
  return statuses ?? [reply || givesPdf ? 200 : 204];
}

export function pageRequest({ limit = 200, cursor }: { limit?: number; cursor?: Cursor }): PageRequest {
  return { limit, after: cursor };
}
