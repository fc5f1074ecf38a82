import type { IncomingMessage, ServerResponse } from "node:http";
import { createRequire } from "node:module";
import { join, relative } from "node:path";
import { packageRoot } from "../platform/package-root.ts";

export type Handle = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

/** What Next builds from each page and route handler, as its guide to adapters describes it. */
type Entrypoint = { handler(request: IncomingMessage, response: ServerResponse, options: object): Promise<void> };

const load = createRequire(import.meta.url);
const folder = join(packageRoot, ".next", "server");

function handlerOf(file: string, port: number): Handle {
  const { filterInternalHeaders } = load(
    "next/dist/server/lib/server-ipc/utils",
  ) as typeof import("next/dist/server/lib/server-ipc/utils");
  const relativeProjectDir = relative(process.cwd(), packageRoot);
  let entrypoint: Entrypoint | undefined;
  return async (request, response) => {
    // Loaded when first asked for, so that what is never used takes no memory.
    entrypoint ??= (await load(join(folder, file))) as Entrypoint;
    // The router would do this: a visitor must not send the headers that Next passes to itself.
    filterInternalHeaders(request.headers);
    // Next would send the headers ahead, in a packet of their own. These replies follow at once.
    response.flushHeaders = () => {};
    await entrypoint.handler(request, response, { requestMeta: { relativeProjectDir, hostname: `localhost:${port}` } });
  };
}

/**
 * The built handler of each fixed path, and of `/v1` for all below it. Calling one directly spares Next's router,
 * which looks for files, rewrites and redirects on every request.
 */
export function builtEntrypoints(port: number): Map<string, Handle> {
  const manifest: Record<string, string> = load(join(folder, "app-paths-manifest.json"));
  const paths = Object.entries(manifest).map(
    ([name, file]) => [name.replace(/\/(page|route)$/, "") || "/", file] as const,
  );
  return new Map(paths.filter(([path]) => !/\[|\/_/.test(path)).map(([path, file]) => [path, handlerOf(file, port)]));
}
