import { AsyncLocalStorage } from "node:async_hooks";
import type { IncomingMessage, ServerResponse } from "node:http";
import { parse, type SerializeOptions, serialize } from "cookie";
import Negotiator from "negotiator";
import type { ApiScope } from "../api/answer.ts";
import { type Context, newId } from "../platform/index.ts";
import { allowFormsToLeave } from "./headers.ts";
import { type Service, service } from "./service.ts";

/** What the server knows of the request in progress. Next passes on only some of it, and that only in promises. */
export type RequestScope = ApiScope & {
  path: string;
  query: URLSearchParams;
  cookie(name: string): string | undefined;
  /** The browser's, with its favourite first. */
  languages(): string[];
  /** Lets an inline script run, in this response alone. */
  nonce(): string | undefined;
  /** What a React page has no other way to do. Nothing is sent until the whole page is drawn. */
  response: {
    setStatus(status: number): void;
    setCookie(name: string, value: string, options: SerializeOptions): void;
    allowFormsToLeave(): void;
  };
};

declare global {
  /** Next loads its own copies of modules, so this is how app/_lib/service.ts reaches the server's. */
  var consentId: { service: Service; scopes: AsyncLocalStorage<RequestScope> } | undefined;
}

const scopes = new AsyncLocalStorage<RequestScope>();
globalThis.consentId = { service, scopes };

export function withScope<T>(scope: RequestScope, work: () => T): T {
  return scopes.run(scope, work);
}

function signalOf(response: ServerResponse, stopping: AbortSignal): AbortSignal {
  if (stopping.aborted || response.closed) return AbortSignal.abort();
  const controller = new AbortController();
  // A reason of our own spares making an exception, with its stack, for each request.
  const abort = (): void => {
    stopping.removeEventListener("abort", abort);
    controller.abort("closed");
  };
  stopping.addEventListener("abort", abort);
  response.once("close", abort);
  return controller.signal;
}

export function createScope(
  base: Context,
  request: IncomingMessage,
  response: ServerResponse,
  stopping: AbortSignal,
): RequestScope {
  const [path = "/", search] = (request.url ?? "/").split(/\?(.*)/s);
  let signal: AbortSignal | undefined;
  return {
    ctx: { ...base, transactionId: newId("tid") },
    labels: { route: "other" },
    body: request,
    signal: () => (signal ??= signalOf(response, stopping)),
    path,
    query: new URLSearchParams(search),
    cookie: (name) => parse(request.headers.cookie ?? "")[name],
    languages: () => new Negotiator(request).languages(),
    nonce: () => /'nonce-(.+?)'/.exec(String(response.getHeader("Content-Security-Policy")))?.[1],
    response: {
      setStatus(status) {
        response.statusCode = status;
        if (status === 503) response.setHeader("Retry-After", "2");
      },
      setCookie: (name, value, options) => response.appendHeader("Set-Cookie", serialize(name, value, options)),
      allowFormsToLeave: () => allowFormsToLeave(response),
    },
  };
}
