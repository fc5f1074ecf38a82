import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { SetupError } from "../platform/errors.ts";
import { packageRoot } from "../platform/package-root.ts";
import type { Settings } from "../platform/settings.ts";
import { builtEntrypoints, type Handle } from "./entrypoints.ts";

/**
 * Hands Next the configuration that it built with, as its own standalone server does. It would otherwise load a
 * compiler at every start to read next.config.ts.
 */
function adoptBuiltConfig(): void {
  const path = join(packageRoot, ".next", "required-server-files.json");
  if (!existsSync(path)) throw new SetupError("There is no build yet. Run `npm run build` first.");
  process.env.__NEXT_PRIVATE_STANDALONE_CONFIG = JSON.stringify(JSON.parse(readFileSync(path, "utf8")).config);
}

/** `route` is Next's router, which serves any path. `entrypoints` is the shorter way, and is empty in development. */
export type NextApp = { route: Handle; entrypoints: Map<string, Handle>; close(): Promise<void> };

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
  const next = createRequire(import.meta.url)("next") as typeof import("next").default;
  const app = next({ dev, dir: packageRoot, port: settings.port, hostname: "localhost", quiet: !dev });
  await app.prepare();
  const entrypoints = dev ? new Map<string, Handle>() : builtEntrypoints(settings.port);
  return { route: app.getRequestHandler(), entrypoints, close: () => app.close() };
}
