import { sha256 } from "./ids.ts";

/** A mailed link's token, or "". Mail clients and people add to the end of a link, or change its case. */
export function linkTokenIn(text = ""): string {
  return /^\s*([0-9a-f]{48})/i.exec(text)?.[1]?.toLowerCase() ?? "";
}

export function linkHashOf(text: string): string {
  return sha256(linkTokenIn(text));
}
