import type { Page } from "./types/index.ts";

/** Await it for one page, or use `for await` for every item of that page and those after it. */
export type Listing<List, Item> = Promise<List> & AsyncIterable<Item>;

/** `getPage` gets nothing for the first page, and `{ cursor }` for each later one. */
export function listing<Key extends string, Item, List extends Page<Key, Item>>(
  key: Key,
  getPage: (next?: { cursor: string }) => Promise<List>,
): Listing<List, Item> {
  const first = getPage();
  return Object.assign(first, {
    async *[Symbol.asyncIterator]() {
      for (let page: List = await first; ; page = await getPage({ cursor: page["next-cursor"] })) {
        yield* page[key];
        if (!page["next-cursor"]) return;
      }
    },
  });
}
