import type { Query } from "./query.ts";
import { requestScope } from "./service.ts";

/** A layout is given neither the path nor the query, and needs both to choose its language. */
export function currentPath(): string {
  return requestScope().path;
}

/** Of a repeated name, the first value. */
export function currentQuery(): Query {
  const { query } = requestScope();
  return Object.fromEntries([...query.keys()].map((name) => [name, query.get(name) ?? undefined]));
}
