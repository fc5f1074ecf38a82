import type { Page } from "@playwright/test";

export type Fetched = { type: string; bytes: number };

/** Notes what a page fetches from now on, with its size on the wire, headers included. */
export function weigh(page: Page): () => Promise<Fetched[]> {
  const fetched: Promise<Fetched>[] = [];
  page.on("requestfinished", (request) => {
    const type = request.resourceType();
    fetched.push(request.sizes().then((size) => ({ type, bytes: size.responseHeadersSize + size.responseBodySize })));
  });
  return () => Promise.all(fetched);
}

export const bytesOf = (fetched: Fetched[]): number => fetched.reduce((sum, { bytes }) => sum + bytes, 0);

/** A browser shows nothing until it has these, and waits for nothing else. */
export const isNeeded = (type: string): boolean => type === "document" || type === "stylesheet";
