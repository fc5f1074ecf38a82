import { cache } from "react";
import type { Outcome, Visitor } from "@/src/reidentification/session.ts";
import type { Method } from "@/src/reidentification/states.ts";
import type { View } from "@/src/reidentification/view.ts";
import { browserId, ensureBrowserId } from "./cookies.ts";
import { chosenLanguage } from "./language.ts";
import { type Query, withQuery } from "./query.ts";
import { context, service, site } from "./service.ts";
import { currentPath, currentQuery } from "./url.ts";

export const pages: Record<Method, { path: string; parameter: string }> = {
  "magic-link": { path: "/confirm", parameter: "token" },
  "passkey-assert": { path: "/passkey/assert", parameter: "session" },
  "passkey-register": { path: "/passkey/register", parameter: "session" },
};

async function visitorAt(method: Method, fields: Query, browser: string | undefined): Promise<Visitor> {
  return { method, secret: fields[pages[method].parameter] ?? "", browser, language: await chosenLanguage() };
}

/** Read once for the layout, which needs its language, and the page. */
export const currentJourney: () => Promise<{ visitor: Visitor; view: View }> = cache(async () => {
  const method = (Object.keys(pages) as Method[]).find((each) => currentPath().startsWith(pages[each].path));
  const visitor = await visitorAt(method ?? "magic-link", currentQuery(), await ensureBrowserId());
  return { visitor, view: await service.journey.viewSession(context(), visitor) };
});

/** The visitor that a form names, by its `page` field. */
export async function visitorIn(form: Query): Promise<Visitor | undefined> {
  if (!form.page || !Object.hasOwn(pages, form.page)) return undefined;
  return visitorAt(form.page as Method, form, await browserId());
}

/** What every form on a page sends. */
export function fieldsOf({ method, secret }: Visitor): Record<string, string> {
  return { page: method, [pages[method].parameter]: secret };
}

/** The language travels in the URL too, for a browser that keeps no cookies. */
export function destinationOf({ method, secret, language }: Visitor, { returnTo, problem, finished }: Outcome): string {
  const { path, parameter } = pages[method];
  const query = { [parameter]: secret, lang: language, problem, done: finished ? "1" : undefined };
  return returnTo ?? site().origin + withQuery(path, query);
}
