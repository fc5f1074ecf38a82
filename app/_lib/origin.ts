import { context } from "./service.ts";

/**
 * Browsers send these headers with every POST, and no page can forge them. So our forms need no token. Origin is "null"
 * under `Referrer-Policy: no-referrer`, which a proxy or a browser's extension may impose.
 */
export function isFromOurPages({ headers }: Request): boolean {
  const origin = headers.get("origin");
  if (origin === "null") return headers.get("sec-fetch-site") === "same-origin";
  return origin === context().settings.publicOrigin;
}
