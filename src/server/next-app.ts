import { existsSync, readFileSync } from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import { createRequire } from "node:module";
import { join } from "node:path";
import { SetupError } from "../platform/errors.ts";
import { packageRoot } from "../platform/package-root.ts";
import type { Settings } from "../platform/settings.ts";

/**
 * Hands Next the configuration that it built with, as its own standalone server does. It would otherwise load a
 * compiler at every start to read next.config.ts.
 */
function adoptBuiltConfig(): void {
  const path = join(packageRoot, ".next", "required-server-files.json");
  if (!existsSync(path)) throw new SetupError("There is no build yet. Run `npm run build` first.");
  process.env.__NEXT_PRIVATE_STANDALONE_CONFIG = JSON.stringify(JSON.parse(readFileSync(path, "utf8")).config);
}

export type Handle = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

/** `handleOwn` is for paths known to be our routes. It skips the layer that looks for files, rewrites and redirects. */
export type NextApp = { handle: Handle; handleOwn: Handle; close(): Promise<void> };

export async function prepareNext(settings: Settings, dev: boolean): Promise<NextApp> {
  if (!dev) adoptBuiltConfig();
  // next-auth would otherwise assume localhost, or believe X-Forwarded-Host.
  Object.assign(process.env, {
    NEXTAUTH_URL: settings.publicOrigin,
    NEXT_TELEMETRY_DISABLED: "1",
    NODE_ENV: dev ? "development" : "production",
  });
  for (const name of ["AUTH_TRUST_HOST", "VERCEL", "NEXTAUTH_URL_INTERNAL"]) delete process.env[name];
  // Loaded only now, because React picks its production build by NODE_ENV as it loads.
  const load = createRequire(import.meta.url);
  const next = load("next") as typeof import("next").default;
  const app = next({ dev, dir: packageRoot, port: settings.port, hostname: "localhost", quiet: !dev });
  await app.prepare();
  const handle = app.getRequestHandler();
  const { server } = app as unknown as { server: Pick<typeof app, "getRequestHandler"> };
  const { filterInternalHeaders } = load(
    "next/dist/server/lib/server-ipc/utils",
  ) as typeof import("next/dist/server/lib/server-ipc/utils");
  const render = dev ? handle : server.getRequestHandler();
  const handleOwn: Handle = (request, response) => {
    // The skipped layer does this too: a visitor must not send the headers that Next passes to itself.
    filterInternalHeaders(request.headers);
    return render(request, response);
  };
  return { handle, handleOwn, close: () => app.close() };
}
