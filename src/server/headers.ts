import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from "node:http";
import { randomBuffer } from "../platform/ids.ts";
import type { Kind } from "./paths.ts";

const NOTHING = "default-src 'none'; frame-ancestors 'none'";
const FORMS_STAY = "; form-action 'self'";

// Next steers itself by request headers, and trusts whatever stands before it to remove a visitor's. Our links load
// whole pages, so no browser of ours sends any of those.
const ALLOWED = [
  "accept",
  "accept-encoding",
  "accept-language",
  "authorization",
  "content-length",
  "content-type",
  "cookie",
  "host",
  "idempotency-key",
  "origin",
  "sec-fetch-site",
  "transfer-encoding",
  "user-agent",
];

export function allowedHeaders(given: IncomingHttpHeaders): IncomingHttpHeaders {
  const kept: IncomingHttpHeaders = {};
  for (const name of ALLOWED) if (name in given) kept[name] = given[name];
  return kept;
}

function pagePolicy(dev: boolean): string {
  // No inline script runs but Next's data and our ScriptWatch, which carry this response's nonce.
  const scripts = `script-src 'self' 'nonce-${randomBuffer(16).toString("base64")}'`;
  const sources = dev ? `${scripts} 'unsafe-eval'; style-src 'self' 'unsafe-inline'` : `${scripts}; style-src 'self'`;
  return `${NOTHING}; ${sources}; img-src 'self'; connect-src 'self'; base-uri 'none'${FORMS_STAY}`;
}

/** For a page whose buttons end at a Data User's site. Browsers apply `form-action` to every hop of that redirect. */
export function allowFormsToLeave(response: ServerResponse): void {
  const policy = String(response.getHeader("Content-Security-Policy"));
  response.setHeader("Content-Security-Policy", policy.replace(FORMS_STAY, ""));
}

export function setSecurityHeaders(
  request: IncomingMessage,
  response: ServerResponse,
  kind: Kind,
  path: string,
  dev: boolean,
): void {
  const policy = kind === "page" ? pagePolicy(dev) : NOTHING;
  response.setHeader("Content-Security-Policy", policy);
  // Browsers ignore this over plain http, so it is safe on localhost.
  response.setHeader("Strict-Transport-Security", "max-age=63072000; includeSubDomains");
  response.setHeader("X-Content-Type-Options", "nosniff");
  if (kind === "asset") return;
  response.setHeader("Cache-Control", "no-store");
  if (kind === "api") return;
  // Next reads the nonce from the request.
  request.headers["content-security-policy"] = policy;
  // `no-referrer` would make our own forms post `Origin: null`. This keeps the token in the URL at home just as well.
  response.setHeader("Referrer-Policy", "strict-origin");
  response.setHeader("X-Frame-Options", "DENY");
  response.setHeader("X-Robots-Tag", path === "/" || path === "/docs" ? "all" : "noindex");
}
