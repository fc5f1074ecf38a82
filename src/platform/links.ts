import { sha256 } from "./ids.ts";

/** The hash of a mailed link's token. Mail clients and people add to the end of a link, or change its case. */
export function linkHashOf(token: string): string {
  return sha256(/^\s*([0-9a-f]{48})/.exec(token.slice(0, 100).toLowerCase())?.[1] ?? "");
}
