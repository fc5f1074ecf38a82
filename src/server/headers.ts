import type { IncomingMessage, ServerResponse } from "node:http";
import { randomBuffer } from "../platform/ids.ts";

/** Pages whose buttons end at a Data User's site. Browsers apply `form-action` to every hop of that redirect. */
export const journeyPages = new Set(["/confirm", "/passkey/assert", "/passkey/register"]);

const NOTHING = "default-src 'none'; frame-ancestors 'none'";

function pagePolicy(path: string, dev: boolean): string {
  // No inline script runs but the data that Next writes, which carries this response's nonce.
  const scripts = `'self' 'nonce-${randomBuffer(16).toString("base64")}'`;
  return [
    NOTHING,
    dev
      ? `script-src ${scripts} 'unsafe-eval'; style-src 'self' 'unsafe-inline'`
      : `script-src ${scripts}; style-src 'self'`,
    "img-src 'self'; connect-src 'self'; base-uri 'none'",
    ...(journeyPages.has(path) ? [] : ["form-action 'self'"]),
  ].join("; ");
}

export type Kind = "api" | "asset" | "page";

export function setSecurityHeaders(
  request: IncomingMessage,
  response: ServerResponse,
  kind: Kind,
  path: string,
  dev: boolean,
): void {
  const policy = kind === "page" ? pagePolicy(path, dev) : NOTHING;
  response.setHeader("Content-Security-Policy", policy);
  // Browsers ignore this over plain http, so it is safe on localhost.
  response.setHeader("Strict-Transport-Security", "max-age=63072000; includeSubDomains");
  response.setHeader("X-Content-Type-Options", "nosniff");
  // Our links load whole pages, so these come from no browser of ours. Next answers 500 to a malformed one.
  if (!dev) for (const name of ["rsc", "next-action", "next-router-state-tree"]) delete request.headers[name];
  if (kind === "asset") return;
  response.setHeader("Cache-Control", "no-store");
  // Only assets are compressed. The rest is small, and the size of a compressed page can betray a secret in it.
  delete request.headers["accept-encoding"];
  if (kind === "api") return;
  // Next reads the nonce from the request.
  request.headers["content-security-policy"] = policy;
  // `no-referrer` would make our own forms post `Origin: null`. This keeps the token in the URL at home just as well.
  response.setHeader("Referrer-Policy", "strict-origin");
  response.setHeader("X-Frame-Options", "DENY");
  response.setHeader("X-Robots-Tag", path === "/" || path === "/docs" ? "all" : "noindex");
}
