import { escapeHtml } from "../mail/layout.ts";
import { type Catalogue, catalogues, type Language } from "../text/index.ts";

/** For a button press that fails. A reload tries the same press again, which a redirect to a page would lose. */
export function plainPage(language: Language, failure: keyof Catalogue["failures"], status: number): Response {
  const { site, failures } = catalogues[language];
  const { heading, body } = failures[failure];
  // Both languages, since a link to the other would lose the press.
  const otherLanguage = language === "en" ? "cy" : "en";
  const other = catalogues[otherLanguage].failures[failure];
  const html = `<!doctype html>
<html lang="${language}"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(heading)} – ${site.name}</title><link rel="stylesheet" href="/plain.css"><link rel="icon" href="/icon.svg"></head>
<body><header>${site.name}</header><main><h1>${escapeHtml(heading)}</h1><p>${escapeHtml(body)}</p>
<section lang="${otherLanguage}"><h2>${escapeHtml(other.heading)}</h2><p>${escapeHtml(other.body)}</p></section></main></body></html>`;
  const headers = { "Content-Type": "text/html; charset=utf-8", ...(status === 503 && { "Retry-After": "2" }) };
  return new Response(html, { status, headers });
}
