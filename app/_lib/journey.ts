import type { Outcome, Visitor } from "../../src/reidentification/session.ts";
import type { Method } from "../../src/reidentification/states.ts";
import { type Query, withQuery } from "./query.ts";
import type { Visit } from "./visit.ts";

export const pages: Record<Method, { path: string; parameter: string }> = {
  "magic-link": { path: "/confirm", parameter: "token" },
  "passkey-assert": { path: "/passkey/assert", parameter: "session" },
  "passkey-register": { path: "/passkey/register", parameter: "session" },
};

export function visitorAt(visit: Visit, method: Method, fields: Query): Visitor {
  return {
    method,
    secret: fields[pages[method].parameter] ?? "",
    browser: visit.browser,
    language: visit.chosenLanguage,
  };
}

/** The visitor that a form names, by its `page` field. */
export function visitorIn(visit: Visit, form: Query): Visitor | undefined {
  return form.page && Object.hasOwn(pages, form.page) ? visitorAt(visit, form.page as Method, form) : undefined;
}

/** What every form on a page sends. */
export function fieldsOf({ method, secret }: Visitor): Record<string, string> {
  return { page: method, [pages[method].parameter]: secret };
}

/** The language travels in the URL too, for a browser that keeps no cookies. */
export function destinationOf(
  visit: Visit,
  { method, secret, language }: Visitor,
  { returnTo, problem, finished }: Outcome,
): string {
  const { path, parameter } = pages[method];
  return (
    returnTo ??
    visit.site.origin +
      withQuery(path, { [parameter]: secret, lang: language, problem, done: finished ? "1" : undefined })
  );
}
