/** One of the account's pages, numbered from 1. */
export type Numbered<T> = { items: T[]; page: number; pages: number; total: number };

/** A number that is past the end gives the last page, since a list may have shrunk. */
export function placeOf(total: number, wanted: number, size: number): { page: number; pages: number; skip: number } {
  const pages = Math.max(1, Math.ceil(total / size));
  const page = Math.min(Math.max(1, Math.floor(wanted) || 1), pages);
  return { page, pages, skip: (page - 1) * size };
}

export function numbered<T>(all: T[], wanted: number, size: number): Numbered<T> {
  const { page, pages, skip } = placeOf(all.length, wanted, size);
  return { items: all.slice(skip, skip + size), page, pages, total: all.length };
}
