import { escapeHtml } from "../mail/layout.ts";
import type { Context } from "../platform/context.ts";
import { type Catalogue, catalogues, type Language } from "../text/index.ts";

export type Failure = keyof Catalogue["failures"];
type Fields = Record<string, string | undefined>;

function wayOn(origin: string, language: Language, again: Fields | undefined): string {
  const { tryAgain, goToAccount } = catalogues[language].site;
  if (!again)
    return `<p><a class="button" href="${origin}/account?lang=${language}">${escapeHtml(goToAccount)}</a></p>`;
  const inputs = Object.entries(again).map(
    ([name, value = ""]) => `<input type="hidden" name="${escapeHtml(name)}" value="${escapeHtml(value)}">`,
  );
  return `<form method="post">${inputs.join("")}<button class="button">${escapeHtml(tryAgain)}</button></form>`;
}

/**
 * The error page of a route handler, which cannot draw React. `again` is the form that failed, to be sent once more.
 * It is in both languages, since a link to the other would lose that form. Its links name our origin, since a form is
 * refused on any other name that reaches us.
 */
export function plainHtml(ctx: Context, language: Language, failure: Failure, again?: Fields): string {
  const origin = ctx.settings.publicOrigin;
  const { site, failures } = catalogues[language];
  const { heading, body } = failures[failure];
  const otherLanguage = language === "en" ? "cy" : "en";
  const other = catalogues[otherLanguage].failures[failure];
  return `<!doctype html>
<html lang="${language}"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="strict-origin"><title>${escapeHtml(heading)} – ${site.name}</title><link rel="stylesheet" href="/plain.css"><link rel="icon" href="/icon.svg"></head>
<body><header><a href="${origin}/">${site.name}</a></header><main><h1>${escapeHtml(heading)}</h1><p>${escapeHtml(body)}</p>${wayOn(origin, language, again)}
<section lang="${otherLanguage}"><h2>${escapeHtml(other.heading)}</h2><p>${escapeHtml(other.body)}</p>${wayOn(origin, otherLanguage, again)}</section></main></body></html>`;
}

export function plainPage(
  ctx: Context,
  language: Language,
  failure: Failure,
  status: number,
  again?: Fields,
): Response {
  const headers = { "Content-Type": "text/html; charset=utf-8", ...(status === 503 && { "Retry-After": "2" }) };
  return new Response(plainHtml(ctx, language, failure, again), { status, headers });
}
