import { DAY } from "@/src/platform/clock.ts";
import { asLanguage, type Language } from "@/src/text/index.ts";
import { readCookie, setCookie } from "./cookies.ts";
import { withQuery } from "./query.ts";
import { requestScope } from "./service.ts";
import { currentQuery } from "./url.ts";

function browserLanguage(): Language {
  return (
    requestScope()
      .languages()
      .map((tag) => asLanguage(tag.toLowerCase().split("-")[0]))
      .find(Boolean) ?? "en"
  );
}

/** Set once the customer has used the language link. */
export function chosenLanguage(): Language | undefined {
  return asLanguage(currentQuery().lang) ?? asLanguage(readCookie("language"));
}

/** The customer's choice, then what we hold for them (the Data User's choice, say), then the browser's. */
export function currentLanguage(stored?: Language | null): Language {
  return chosenLanguage() ?? stored ?? browserLanguage();
}

export function rememberLanguage(): void {
  const asked = asLanguage(currentQuery().lang);
  if (asked) setCookie("language", asked, 365 * DAY);
}

/** A link to another of our pages, which names the language unless that page would choose it anyway. */
export function linkIn(language: Language, path: string): string {
  const usual = asLanguage(readCookie("language")) ?? browserLanguage();
  return withQuery(path, { lang: language === usual ? undefined : language });
}

/** Where a form posts. The language travels in the URL too, for a browser that keeps no cookies. */
export function formAction(path: string): string {
  return withQuery(path, { lang: chosenLanguage() });
}
