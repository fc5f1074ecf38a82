import { readCookie, setCookie } from "@/app/_lib/cookies.ts";
import { chosenLanguage } from "@/app/_lib/language.ts";
import { type Query, withQuery } from "@/app/_lib/query.ts";
import { context } from "@/app/_lib/service.ts";
import type { Visitor } from "@/src/account/letter-asks.ts";
import { HOUR } from "@/src/platform/clock.ts";
import { linkTokenIn } from "@/src/platform/links.ts";
import { currentSessionId } from "./session.ts";

/** With `token`, they came from a request's landing, and need no session. */
export async function visitorIn({ token }: Query): Promise<Visitor> {
  return token === undefined ? { sessionId: await currentSessionId() } : { link: linkTokenIn(token) };
}

/** Another of these pages, for the same visitor. The language travels too, for a browser that keeps no cookies. */
export function pathFor({ link }: Visitor, path: string, query: Query = {}): string {
  return withQuery(path, { token: link, ...query, lang: chosenLanguage() });
}

/** Where they came from. */
export function homePathOf(visitor: Visitor, query: Query = {}): string {
  return pathFor(visitor, visitor.link === undefined ? "/account" : "/confirm", query);
}

/** A postcode goes from page to page sealed, which keeps it out of histories and proxies' logs. */
export function sealPostcode(postcode: string): string {
  return context().keyring.seal("postcode", postcode);
}

export function openPostcode(sealed = ""): string | undefined {
  try {
    return context().keyring.open<string>("postcode", sealed);
  } catch {
    return undefined;
  }
}

/** Holds a letter's code, which may be empty, while its reader signs in. */
export function holdCode(code: string): void {
  setCookie("letter", `=${code}`, HOUR);
}

export function takeHeldCode(): string | undefined {
  const held = readCookie("letter");
  if (held) setCookie("letter", "", 0);
  return held ? held.slice(1) : undefined;
}
