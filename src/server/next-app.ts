import { createServer } from "node:http";
import { createRequire } from "node:module";
import { packageRoot } from "../platform/package-root.ts";
import type { Settings } from "../platform/settings.ts";
import { type Entrypoint, type Handle, loadEntrypoints } from "./entrypoints.ts";

export type NextApp = {
  /** Next's ordinary request handler, which serves any path. */
  route: Handle;
  /** The shorter way. It finds nothing in development. */
  entrypointFor(path: string): Entrypoint | undefined;
  close(): Promise<void>;
};

export async function prepareNext(settings: Settings, dev: boolean): Promise<NextApp> {
  const find = dev ? () => undefined : loadEntrypoints(settings.port);
  // next-auth would otherwise assume localhost, or believe X-Forwarded-Host.
  Object.assign(process.env, {
    NEXTAUTH_URL: settings.publicOrigin,
    NEXT_TELEMETRY_DISABLED: "1",
    NODE_ENV: dev ? "development" : "production",
  });
  for (const name of ["AUTH_TRUST_HOST", "VERCEL", "NEXTAUTH_URL_INTERNAL"]) delete process.env[name];
  // Loaded only now, because React picks its production build by NODE_ENV as it loads.
  const next = createRequire(import.meta.url)("next") as typeof import("next").default;
  // Next takes over every request with an `Upgrade` header on its server, which only development needs. So it is given
  // one that never listens, and ours answers such a request like any other.
  const httpServer = dev ? undefined : createServer();
  const app = next({ dev, dir: packageRoot, port: settings.port, hostname: "localhost", quiet: !dev, httpServer });
  await app.prepare();
  const router = app.getRequestHandler();
  const route: Handle = (request, response) => {
    // The router takes a path with [duid] in it for the route's own name, and fills that in from the query.
    request.url = request.url?.replace(/^[^?]*/, (path) => path.replaceAll("[", "%5B"));
    return router(request, response);
  };
  const routed = (path: string): Entrypoint | undefined => {
    const entrypoint = find(path);
    return entrypoint && { ...entrypoint, handle: route };
  };
  // Slower, with the same pages and replies. It tells a fault in the shorter way from one in a page, after upgrading Next.
  return { route, entrypointFor: process.env.USE_NEXT_ROUTER === "1" ? routed : find, close: () => app.close() };
}
