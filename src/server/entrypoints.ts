import { existsSync } from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import { createRequire } from "node:module";
import { join, relative } from "node:path";
import { SetupError } from "../platform/errors.ts";
import { packageRoot } from "../platform/package-root.ts";
import { type ScopedHandle, withApiRoutes } from "./api-routes.ts";
import { sendAsset } from "./assets.ts";
import { sendWhole } from "./whole-page.ts";

export type Handle = (request: IncomingMessage, response: ServerResponse) => Promise<void>;
export type Entrypoint = { pathname: string; isRouteHandler: boolean; handle: ScopedHandle };

/** What scripts/next-adapter.mjs wrote. */
type Built = {
  entrypoints: { pathname: string; isRouteHandler: boolean; file: string }[];
  dynamicRoutes: { pathname: string; sourceRegex: string }[];
  assets: { pathname: string; file: string }[];
};

/** What Next builds from each page and route handler, as "Invoking Entrypoints" in its docs describes it. */
type Module = { handler(request: IncomingMessage, response: ServerResponse, options: object): Promise<void> };

const load = createRequire(import.meta.url);
const folder = join(packageRoot, ".next");

function handlerOf(file: string, port: number): Handle {
  const relativeProjectDir = relative(process.cwd(), packageRoot);
  let built: Module | undefined;
  return async (request, response) => {
    // Loaded when first asked for, so that what is never used takes no memory.
    built ??= (await load(join(folder, file))) as Module;
    // Next would take a path's parameters from the query, as a proxy of its own sends them. We read ours from the URL.
    const requestMeta = { relativeProjectDir, hostname: `localhost:${port}`, query: {} };
    await built.handler(request, response, { requestMeta });
  };
}

/**
 * Finds the built page, route handler or asset for a path. Calling it directly spares Next's router, which looks for files,
 * rewrites and redirects on every request.
 */
export function loadEntrypoints(port: number): (path: string) => Entrypoint | undefined {
  const list = join(folder, "entrypoints.json");
  if (!existsSync(list)) throw new SetupError("There is no build yet. Run `npm run build` first.");
  const { entrypoints, dynamicRoutes, assets }: Built = load(list);
  const byPath = new Map<string, Entrypoint>();
  for (const { pathname, isRouteHandler, file } of entrypoints) {
    const byNext = handlerOf(file, port);
    const handle = isRouteHandler ? withApiRoutes(pathname, byNext) : sendWhole.bind(null, byNext);
    byPath.set(pathname, { pathname, isRouteHandler, handle });
  }
  for (const { pathname, file } of assets)
    byPath.set(pathname, { pathname, isRouteHandler: false, handle: sendAsset.bind(null, join(folder, file)) });
  const dynamic = dynamicRoutes.map(({ pathname, sourceRegex }) => ({ pathname, pattern: new RegExp(sourceRegex) }));
  return (path) => byPath.get(path) ?? byPath.get(dynamic.find(({ pattern }) => pattern.test(path))?.pathname ?? "");
}
