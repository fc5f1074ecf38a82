import { AsyncLocalStorage } from "node:async_hooks";
import type { ApiScope } from "../api/answer.ts";
import { type Service, service } from "./service.ts";

/** What the server knows of the request in progress, and Next does not. */
export type RequestScope = ApiScope;

declare global {
  /** Next loads its own copies of modules, so this is how app/_lib/service.ts reaches the server's. */
  var consentId: { service: Service; scopes: AsyncLocalStorage<RequestScope> } | undefined;
}

const scopes = new AsyncLocalStorage<RequestScope>();
globalThis.consentId = { service, scopes };

export function withScope<T>(scope: RequestScope, work: () => T): T {
  return scopes.run(scope, work);
}
