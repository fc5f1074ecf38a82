import type { Context } from "@/src/platform/context.ts";
import type { RequestScope } from "@/src/server/scope.ts";
import type { Service } from "@/src/server/service.ts";

function notServing(): never {
  throw new Error("Start the service with `npm start` or `consent-id serve`, not with `next start`");
}

/** The server's one service. Looked up on use, since `next build` loads these files with no server running. */
export const service: Service = new Proxy({} as Service, {
  get: (_, name) => Reflect.get(globalThis.consentId?.service ?? notServing(), name),
});

export function requestScope(): RequestScope {
  return globalThis.consentId?.scopes.getStore() ?? notServing();
}

/** The first argument of everything in the service, for the request in progress. */
export function context(): Context {
  return requestScope().ctx;
}

export type Site = { origin: string; host: string; operator: string; contactUrl?: string; sender: string };

export function site(): Site {
  const { publicOrigin: origin, operatorName, operatorContactUrl, mailFrom } = context().settings;
  const { host } = new URL(origin);
  return { origin, host, operator: operatorName, contactUrl: operatorContactUrl, sender: mailFrom.address };
}
