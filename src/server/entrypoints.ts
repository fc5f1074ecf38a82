import { existsSync } from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import { createRequire } from "node:module";
import { join, relative } from "node:path";
import { SetupError } from "../platform/errors.ts";
import { packageRoot } from "../platform/package-root.ts";
import { answerDirectly, type RouteFile, routeIn } from "./api-route.ts";
import { sendAsset } from "./assets.ts";
import { kindOf } from "./paths.ts";
import type { RequestScope } from "./scope.ts";
import { sendWhole } from "./whole-page.ts";

export type Handle = (request: IncomingMessage, response: ServerResponse) => Promise<void>;
export type Entrypoint = {
  pathname: string;
  isRouteHandler: boolean;
  handle(request: IncomingMessage, response: ServerResponse, scope: RequestScope): Promise<void>;
};

type BuiltEntrypoint = { pathname: string; isRouteHandler: boolean; file: string };

/** What scripts/next-adapter.mjs wrote. */
type Built = {
  entrypoints: BuiltEntrypoint[];
  dynamicRoutes: { pathname: string; sourceRegex: string }[];
  assets: { pathname: string; file: string }[];
};

/** What Next builds from each page and route handler, as "Invoking Entrypoints" in its docs describes it. */
type Module = {
  handler(request: IncomingMessage, response: ServerResponse, options: object): Promise<void>;
  /** `userland` is what a route's own file exports. Next's docs do not describe it, and its version is pinned. */
  routeModule: { ensureUserland?(): Promise<void>; userland: RouteFile };
};

const load = createRequire(import.meta.url);
const folder = join(packageRoot, ".next");

async function loadModule(file: string): Promise<Module> {
  const built: Module = await load(join(folder, file));
  await built.routeModule.ensureUserland?.();
  return built;
}

function handlerOf({ pathname, isRouteHandler, file }: BuiltEntrypoint, port: number): Entrypoint["handle"] {
  const relativeProjectDir = relative(process.cwd(), packageRoot);
  const isApi = kindOf(pathname) === "api";
  let built: Module | undefined;
  return async (request, response, scope) => {
    // Loaded when first asked for, so that what is never used takes no memory.
    built ??= await loadModule(file);
    const { handler, routeModule } = built;
    const route = isApi && routeIn(routeModule.userland, request);
    if (route) return answerDirectly(scope, route, request, response);
    // Next would take a path's parameters from the query, as a proxy of its own sends them. We read ours from the URL.
    const requestMeta = { relativeProjectDir, hostname: `localhost:${port}`, query: {} };
    const byNext = (): Promise<void> => handler(request, response, { requestMeta });
    return isRouteHandler ? byNext() : sendWhole(byNext, request, response);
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
  for (const each of entrypoints) byPath.set(each.pathname, { ...each, handle: handlerOf(each, port) });
  for (const { pathname, file } of assets)
    byPath.set(pathname, { pathname, isRouteHandler: false, handle: sendAsset.bind(null, join(folder, file)) });
  const dynamic = dynamicRoutes.map(({ pathname, sourceRegex }) => ({ pathname, pattern: new RegExp(sourceRegex) }));
  return (path) => byPath.get(path) ?? byPath.get(dynamic.find(({ pattern }) => pattern.test(path))?.pathname ?? "");
}
