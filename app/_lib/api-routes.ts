/// <reference types="next" />
import { type OpenApiDocument, openApiDocument } from "@/src/api/openapi.ts";
import { type HttpMethod, httpMethods, type ListedRoute } from "@/src/api/route.ts";
import type { Handler } from "./api.ts";

export type RouteFile = Partial<Record<HttpMethod, Handler>>;

const found = import.meta.glob(["../v1/**/route.ts", "!../v1/openapi.json/route.ts"], { eager: true });

/** Every route file, by its path as OpenAPI writes it. */
export const routeFiles: Map<string, RouteFile> = new Map(
  Object.entries(found as Record<string, RouteFile>)
    .filter(([name]) => !name.includes("[..."))
    .map(([name, file]) => [name.slice(2, -"/route.ts".length).replace(/\[(.*?)\]/g, "{$1}"), file]),
);

export const routes: ListedRoute[] = [...routeFiles.values()].flatMap((file) =>
  httpMethods.flatMap((method) => (file[method]?.definition ? { ...file[method].definition, method } : [])),
);

let described: OpenApiDocument | undefined;

export function apiDocument(origin: string): OpenApiDocument {
  if (described?.servers[0]?.url !== origin) described = openApiDocument(routes, origin);
  return described;
}
