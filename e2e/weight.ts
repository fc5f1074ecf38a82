import type { Page, Request } from "@playwright/test";

export type Fetched = { type: string; bytes: number };

/** Notes what a page fetches from now on, with its size on the wire, headers included. */
export function weigh(page: Page): () => Promise<Fetched[]> {
  const finished: Request[] = [];
  page.on("requestfinished", (request) => finished.push(request));
  return () =>
    Promise.all(
      finished.map(async (request) => {
        const { responseHeadersSize, responseBodySize } = await request.sizes();
        return { type: request.resourceType(), bytes: responseHeadersSize + responseBodySize };
      }),
    );
}

export const bytesOf = (fetched: Fetched[]): number => fetched.reduce((sum, { bytes }) => sum + bytes, 0);

/** A browser shows nothing until it has these, and waits for nothing else. */
export const isNeeded = (type: string): boolean => type === "document" || type === "stylesheet";
