import { cache } from "react";
import { DAY } from "@/src/platform/clock.ts";
import { newSecret } from "@/src/platform/ids.ts";
import { context, requestScope } from "./service.ts";

export function cookieOptions(): { path: "/"; httpOnly: true; sameSite: "lax"; secure: boolean } {
  return { path: "/", httpOnly: true, sameSite: "lax", secure: context().settings.publicOrigin.startsWith("https:") };
}

/** The prefix stops a sibling domain from planting the cookie. */
export function cookieName(name: string): string {
  return `${cookieOptions().secure ? "__Host-" : ""}${name}`;
}

export function readCookie(name: string): string | undefined {
  return requestScope().cookie(cookieName(`consent-id.${name}`));
}

/** Works in a page too, where Next's own `cookies().set` does not. */
export function setCookie(name: string, value: string, maxAge: number): void {
  requestScope().response.setCookie(cookieName(`consent-id.${name}`), value, { ...cookieOptions(), maxAge });
}

/** Our random cookie, which ties a proof or a confirmation to the browser that gave it. */
export function browserId(): string | undefined {
  return /^[0-9a-f]{48}$/.exec(readCookie("browser") ?? "")?.[0];
}

/** For a page. It sets the cookie, since neither half of a double click carries one that the POST set. */
export const ensureBrowserId: () => string = cache(() => {
  const id = browserId() ?? newSecret();
  setCookie("browser", id, 2 * DAY);
  return id;
});

/** Carries a refused field to the next page. In the URL, it would end up in a proxy's log. */
export function keepTyped(value: string): void {
  setCookie("typed", value.slice(0, 300).toWellFormed(), 60);
}

export const takeTyped: () => string | undefined = cache(() => {
  const typed = readCookie("typed");
  if (typed !== undefined) setCookie("typed", "", 0);
  return typed;
});
