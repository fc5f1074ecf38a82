import Negotiator from "negotiator";
import { headers } from "next/headers";
import { DAY } from "@/src/platform/clock.ts";
import { asLanguage, type Language } from "@/src/text/index.ts";
import { readCookie, setCookie } from "./cookies.ts";
import { withQuery } from "./query.ts";
import { currentQuery } from "./url.ts";

async function browserLanguage(): Promise<Language> {
  const wanted = new Negotiator({ headers: { "accept-language": (await headers()).get("accept-language") ?? "" } });
  return (
    wanted
      .languages()
      .map((tag) => asLanguage(tag.toLowerCase().split("-")[0]))
      .find(Boolean) ?? "en"
  );
}

/** Set once the customer has used the language link. */
export async function chosenLanguage(): Promise<Language | undefined> {
  return asLanguage(currentQuery().lang) ?? asLanguage(await readCookie("language"));
}

/** The customer's choice, then what we hold for them (the Data User's choice, say), then the browser's. */
export async function currentLanguage(stored?: Language | null): Promise<Language> {
  return (await chosenLanguage()) ?? stored ?? browserLanguage();
}

export function rememberLanguage(): void {
  const asked = asLanguage(currentQuery().lang);
  if (asked) setCookie("language", asked, 365 * DAY);
}

/** A link to another of our pages, which names the language unless that page would choose it anyway. */
export async function linkIn(language: Language, path: string): Promise<string> {
  const usual = asLanguage(await readCookie("language")) ?? (await browserLanguage());
  return withQuery(path, { lang: language === usual ? undefined : language });
}

/** Where a form posts. The language travels in the URL too, for a browser that keeps no cookies. */
export async function formAction(path: string): Promise<string> {
  return withQuery(path, { lang: await chosenLanguage() });
}
