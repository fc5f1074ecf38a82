import type { IncomingMessage, ServerResponse } from "node:http";
import { parse, serialize } from "cookie";
import Negotiator from "negotiator";
import { readLimited } from "../api/body.ts";
import type { Labels } from "../api/index.ts";
import { asApiError } from "../api/replies.ts";
import { DAY } from "../platform/clock.ts";
import type { Context } from "../platform/context.ts";
import { newId, newSecret } from "../platform/ids.ts";
import { asLanguage, type Catalogue, type Language } from "../text/index.ts";
import { type Operations, operations } from "./operations.ts";
import { plainPage } from "./plain-page.ts";
import { scrape } from "./scrape.ts";

export type Result<T> = { ok: true; value: T } | { ok: false; status: number };
export type Site = { origin: string; host: string; operator: string; contactUrl?: string; sender: string };

type ArgumentsOf<Name extends keyof Operations> = Operations[Name] extends (ctx: Context, ...rest: infer A) => unknown
  ? A
  : never;

/**
 * One request's way into the service. Next loads its own copies of modules, so `app/` is handed this object, imports
 * only its type, and gets results from it rather than thrown errors.
 */
export class Visit {
  readonly transactionId = newId("tid");
  readonly labels: Labels = { route: "other" };
  /** Our random cookie, which ties a proof or a confirmation to the browser that gave it. */
  browser: string | undefined;
  /** Set when the customer has used the language link. */
  chosenLanguage: Language | undefined;
  /** What was in a field when its form was refused. */
  typed: string | undefined;
  readonly #ctx: Context;
  readonly #request: IncomingMessage;
  readonly #response: ServerResponse;

  constructor(ctx: Context, request: IncomingMessage, response: ServerResponse) {
    this.#ctx = { ...ctx, transactionId: this.transactionId };
    this.#request = request;
    this.#response = response;
  }

  get site(): Site {
    const {
      publicOrigin: origin,
      operatorName: operator,
      operatorContactUrl: contactUrl,
      mailFrom,
    } = this.#ctx.settings;
    return { origin, host: new URL(origin).host, operator, contactUrl, sender: mailFrom.address };
  }

  get isSecure(): boolean {
    return this.#ctx.settings.publicOrigin.startsWith("https:");
  }

  /** The prefix stops a sibling domain from planting the cookie. */
  cookieName(name: string): string {
    return `${this.isSecure ? "__Host-" : ""}${name}`;
  }

  /** The browser cookie is set on a page's GET, since neither press of a double click carries one set by the POST. */
  exchangeCookies(query: string, needsBrowser: boolean): void {
    const cookies = parse(this.#request.headers.cookie ?? "");
    const get = (name: string): string | undefined => cookies[this.cookieName(`consent-id.${name}`)];
    const set = (name: string, value: string, seconds: number): unknown =>
      this.#response.appendHeader(...this.#cookie(name, value, seconds));

    this.browser = /^[0-9a-f]{48}$/.exec(get("browser") ?? "")?.[0];
    if (needsBrowser && this.#request.method === "GET") {
      this.browser ??= newSecret();
      set("browser", this.browser, 2 * DAY);
    }
    const asked = asLanguage(new URLSearchParams(query).get("lang"));
    if (asked && this.#request.method === "GET") set("language", asked, 365 * DAY);
    this.chosenLanguage = asked ?? asLanguage(get("language"));
    this.typed = get("typed");
    if (this.typed !== undefined && this.#request.method === "GET") set("typed", "", 0);
  }

  /** A header that carries a refused field to the next page. In the URL, it would end up in a proxy's log. */
  keepTyped(value: string): [string, string] {
    return this.#cookie("typed", value.slice(0, 300).toWellFormed(), 60);
  }

  #cookie(name: string, value: string, maxAge: number): [string, string] {
    const options = { maxAge, path: "/", httpOnly: true, sameSite: "lax", secure: this.isSecure } as const;
    return ["Set-Cookie", serialize(this.cookieName(`consent-id.${name}`), value, options)];
  }

  /** The customer's choice, then the Data User's, then the browser's. */
  language(ofRequest?: Language | null): Language {
    const preferred = (): Language | undefined =>
      new Negotiator(this.#request)
        .languages()
        .map((tag) => asLanguage(tag.toLowerCase().split("-")[0]))
        .find(Boolean);
    return this.chosenLanguage ?? ofRequest ?? preferred() ?? "en";
  }

  async call<Name extends keyof Operations>(
    name: Name,
    ...rest: ArgumentsOf<Name>
  ): Promise<Result<Awaited<ReturnType<Operations[Name]>>>> {
    const operation = operations[name] as (ctx: Context, ...rest: unknown[]) => ReturnType<Operations[Name]>;
    try {
      return { ok: true, value: await operation(this.#ctx, ...rest) };
    } catch (error) {
      return { ok: false, status: asApiError(this.#ctx, error).status };
    }
  }

  /** A React page has no other way to give its status. */
  setStatus(status: number): void {
    this.#response.statusCode = status;
  }

  /** The body of a POST from one of our own pages, or the page that refuses it. */
  async readPost(request: Request): Promise<string | Response> {
    if (request.headers.get("origin") !== this.#ctx.settings.publicOrigin) return this.plainPage("refused", 403);
    return (await readLimited(this.#request).catch(() => undefined))?.toString() ?? this.plainPage("refused", 413);
  }

  plainPage(failure: keyof Catalogue["failures"], status: number): Response {
    return plainPage(this.language(), failure, status);
  }

  /** For next-auth's cookies. The first writes and all read. */
  accountSecrets(): string[] {
    return this.#ctx.keyring.keys.map((key) => key.derive("account").toString("base64url"));
  }

  warn(message: string): void {
    this.#ctx.log.warn({ "transaction-id": this.transactionId }, message);
  }

  metrics(request: Request): Promise<Response> {
    return scrape(this.#ctx, request);
  }
}

declare global {
  /** The requests in progress, by transaction id. */
  var consentIdVisits: Map<string, Visit> | undefined;
}
