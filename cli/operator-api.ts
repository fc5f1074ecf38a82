import type { ConsentIdOperator } from "../client/index.ts";
import { listing } from "../client/listing.ts";
import { query } from "../client/paths.ts";
import type { Page } from "../client/types/index.ts";
import { operatorFromEnvironment } from "./environment.ts";

/** Calls a route under /v1/admin, and gives the reply's own fields. */
export type OperatorApi = <Reply>(method: string, path: string, body?: object) => Promise<Reply>;

function withoutEnvelope(reply: object | undefined): object {
  return Object.fromEntries(Object.entries(reply ?? {}).filter(([key]) => key !== "response"));
}

export function operatorApi(operator: ConsentIdOperator): OperatorApi {
  return async <Reply>(method: string, path: string, body?: object) =>
    withoutEnvelope(await operator.call(method, path, body)) as Reply;
}

export function operatorApiFromEnvironment(): OperatorApi {
  return operatorApi(operatorFromEnvironment());
}

/** Every page of a list, as one reply. */
export async function listAll<Key extends string, Item = unknown>(
  api: OperatorApi,
  path: string,
  key: Key,
): Promise<Record<Key, Item[]>> {
  const items: Item[] = [];
  for await (const item of listing<Key, Item, Page<Key, Item>>(key, (next) => api("GET", path + query(next))))
    items.push(item);
  return { [key]: items } as Record<Key, Item[]>;
}

/** Standard output is JSON for scripts. A sentence for the person goes to standard error. */
export function print(reply: object | undefined, sentence?: string): void {
  console.log(JSON.stringify(withoutEnvelope(reply), null, 2));
  if (sentence) console.error(sentence);
}
