import { cache } from "react";
import { browserId, ensureBrowserId } from "@/app/_lib/cookies.ts";
import { chosenLanguage } from "@/app/_lib/language.ts";
import { type Query, withQuery } from "@/app/_lib/query.ts";
import { context, service, site } from "@/app/_lib/service.ts";
import { currentPath, currentQuery } from "@/app/_lib/url.ts";
import type { Outcome, Submission } from "@/src/reidentification/journey/action.ts";
import type { Browser } from "@/src/reidentification/journey/request.ts";
import type { View } from "@/src/reidentification/journey/view.ts";
import { methodTable, secretIn } from "@/src/reidentification/methods.ts";
import { type Method, methods } from "@/src/reidentification/states.ts";
import { asLanguage } from "@/src/text/index.ts";
import { HOME_FIELD } from "./homes.tsx";

function browserAt(method: Method, fields: Query, cookie: string | undefined): Browser {
  return { method, secret: secretIn(method, fields) ?? "", cookie, language: chosenLanguage() };
}

/** Read once for the layout, which needs its language, and the page. */
export const currentJourney: () => Promise<{ browser: Browser; view: View }> = cache(async () => {
  const [path, query] = [currentPath(), currentQuery()];
  const method = methods.find((each) => path.startsWith(methodTable[each].path)) ?? methods[0];
  const browser = browserAt(method, query, ensureBrowserId());
  return { browser, view: await service.journey.viewRequest(context(), browser, query.done !== undefined) };
});

/** What names a request in each of its page's forms. */
export function fieldsOf({ method, secret }: Browser): Record<string, string> {
  return { page: method, [methodTable[method].parameter]: secret };
}

export function browserIn(fields: Query): Browser | undefined {
  const method = methods.find((each) => each === fields.page);
  return method && browserAt(method, fields, browserId());
}

export function submissionIn(fields: Query): Omit<Submission, "button"> {
  const homes = Object.keys(fields).flatMap((name) =>
    name.startsWith(HOME_FIELD) ? name.slice(HOME_FIELD.length) : [],
  );
  return { typed: fields.code ?? fields.number, homes, form: fields.form, shownIn: asLanguage(fields.shown) };
}

/** The language travels in the URL too, for a browser that keeps no cookies. */
export function destinationOf({ method, secret, language }: Browser, outcome: Outcome): string {
  const { path, parameter } = methodTable[method];
  const { returnTo, problem, finished, resent } = outcome;
  const query = { [parameter]: secret, lang: language, problem, done: finished && "1", resent: resent && "1" };
  return returnTo ?? site().origin + withQuery(path, query);
}
