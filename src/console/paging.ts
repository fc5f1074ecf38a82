import { type Numbered, numbered, placeOf } from "../account/paging.ts";
import type { Params } from "./params.ts";

/** Smaller than a list's, since a page may have several. */
export const ROWS = 20;

/** One of a page's several tables. Each has its own `param` in the query, so turning one leaves the others. */
export type Paged<T> = Numbered<T> & { param: string };

export function paged<T>(all: T[], params: Params, name: string): Paged<T> {
  const param = `${name}-page`;
  return { ...numbered(all, Number(params[param]), ROWS), param };
}

/** For more rows than should be read at once. */
export async function pagedQuery<T>(
  total: number,
  params: Params,
  name: string,
  read: (window: { skip: number; take: number }) => Promise<T[]>,
): Promise<Paged<T>> {
  const param = `${name}-page`;
  const { page, pages, skip } = placeOf(total, Number(params[param]), ROWS);
  return { items: await read({ skip, take: ROWS }), page, pages, total, param };
}

/** For rows that cost something to show, so that only one page's are loaded. */
export async function loaded<T, Item>(page: Paged<T>, load: (items: T[]) => Promise<Item[]>): Promise<Paged<Item>> {
  return { ...page, items: await load(page.items) };
}
