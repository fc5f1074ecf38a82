// A Data User's site, for new visitors and for renewals. It uses only the public API, through the client.
import { randomUUID } from "node:crypto";
import type { IncomingMessage, RequestListener } from "node:http";
import { type ConsentId, ConsentIdError, type Status } from "consent-id-client";
import { subscribe } from "./events.ts";
import * as pages from "./pages.ts";
import { type Renewal, Renewals } from "./renewals.ts";
import { wordsForEmailError, wordsForError } from "./words.ts";

/** The last three are for the demo: its inbox, meters to fill the renewal form, and a postcode to try. */
export type SiteOptions = {
  client: ConsentId;
  origin: string;
  inboxUrl?: string;
  meters?: string[];
  postcode?: string;
};

/** A page that is still waiting has the status 202. */
type Answer = { html: string; status?: number } | { redirect: string };

const methods = ["magic-link", "passkey-assert", "passkey-register"] as const;

async function bodyOf(request: IncomingMessage): Promise<string> {
  let body = "";
  for await (const chunk of request.setEncoding("utf8")) {
    body += chunk;
    if (body.length > 65_536) throw new Error("The body is too large");
  }
  return body;
}

export async function createSite({
  client,
  origin,
  inboxUrl,
  meters = [],
  postcode,
}: SiteOptions): Promise<RequestListener> {
  const renewals = new Renewals(client, origin);
  const events = await subscribe(client, `${origin}/events`);

  async function join(session: string, form: URLSearchParams): Promise<Answer> {
    const email = form.get("email")?.trim() ?? "";
    try {
      return { redirect: `/renewal?id=${(await renewals.startByEmail(session, email)).id}` };
    } catch (error) {
      return { status: 400, html: pages.home(email, wordsForEmailError(error)) };
    }
  }

  async function start(session: string, form: URLSearchParams): Promise<Answer> {
    const method = methods.find((each) => each === form.get("method")) ?? "magic-link";
    const [meter = "", gas = ""] = ["mpxn", "gas"].map((name) => form.get(name)?.trim() ?? "");
    try {
      const { renewal, passkeyUrl } = await renewals.start(session, gas ? [meter, gas] : [meter], method);
      return { redirect: passkeyUrl ?? `/renewal?id=${renewal.id}` };
    } catch (error) {
      return { status: 400, html: pages.renew([meter, gas], wordsForError(error)) };
    }
  }

  async function showRenewed(renewal: Renewal, result: Status): Promise<Answer> {
    const keys = result["access-keys"];
    const recordAt = async (mpxn: string) => {
      const ak = keys.some((key) => key.mpxn === mpxn) && renewals.consents.keyAt(mpxn, result);
      return { mpxn, record: ak ? (await client.getAccessRecord(ak))["access-record"] : undefined };
    };
    return {
      html: pages.renewed({
        // A key is replaced in place only if it was this same customer's.
        isRenewed: keys.every(({ ak }) => renewal.renews.includes(ak)),
        notReplaced: renewal.renews.filter((ak) => !keys.some((key) => key.ak === ak)).length,
        meters: await Promise.all((renewal.email ? keys.map(({ mpxn }) => mpxn) : renewal.meters).map(recordAt)),
        receipt: await client.verifyReceipt(result.receipt),
        events: events.about([result["token-ref"], ...keys.map(({ ak }) => ak)]),
      }),
    };
  }

  async function show(session: string, renewal: Renewal | undefined): Promise<Answer> {
    if (renewal?.session !== session || renewal.tokenRefs.length === 0) return { redirect: "/" };
    const result = await renewals.resultOf(renewal);
    if (!result) return { status: 202, html: pages.waiting(renewal, inboxUrl, postcode) };
    return result.status === "confirmed" ? showRenewed(renewal, result) : { html: pages.notRenewed(result.reason) };
  }

  /** For a request that another program started with our credentials, such as the demo's curl. */
  async function statusOf(tokenRef: string | null): Promise<Status | undefined> {
    if (!tokenRef || !/^mlr_\w+$/.test(tokenRef)) return undefined;
    return client.getStatus(tokenRef).catch((error: unknown) => {
      if (error instanceof ConsentIdError && [403, 404].includes(error.status)) return undefined;
      throw error;
    });
  }

  /** Anyone can type a URL, so what it holds only says which status to read. */
  async function comeBack(session: string, query: URLSearchParams): Promise<Answer> {
    const renewal = renewals.find(query.get("dar-state"));
    if (renewal?.session === session) return { redirect: `/renewal?id=${renewal.id}` };
    const result = renewal ? await renewals.resultOf(renewal) : await statusOf(query.get("dar-passkey-token"));
    if (result?.status === "confirmed") return { html: pages.confirmedElsewhere() };
    return { html: result?.status === "expired" ? pages.notRenewed(result.reason) : pages.startedElsewhere() };
  }

  async function receiveEvent(request: IncomingMessage): Promise<Answer> {
    const event = events.receive(await bodyOf(request), request.headers);
    // A customer need not come back to us, so the event settles a renewal too.
    const renewal = event?.["event-type"] === "reidentification.confirmed" && renewals.find(event.payload.state);
    if (renewal) await renewals.resultOf(renewal);
    return { status: event ? 200 : 400, html: "" };
  }

  async function route(request: IncomingMessage, session: string): Promise<Answer> {
    const { pathname, searchParams } = new URL(request.url ?? "/", origin);
    switch (`${request.method === "HEAD" ? "GET" : request.method} ${pathname}`) {
      case "GET /":
        return { html: pages.home() };
      case "POST /join":
        return join(session, new URLSearchParams(await bodyOf(request)));
      case "GET /renew":
        return { html: pages.renew(meters) };
      case "POST /start":
        return start(session, new URLSearchParams(await bodyOf(request)));
      case "GET /renewal":
        return show(session, renewals.find(searchParams.get("id")));
      case "GET /return":
        return comeBack(session, searchParams);
      case "GET /terms":
        return { html: pages.terms() };
      case "POST /events":
        return receiveEvent(request);
      default:
        return { status: 404, html: pages.notFound() };
    }
  }

  return async (request, response) => {
    const session = /(?:^|; )sample-session=([\w-]+)/.exec(request.headers.cookie ?? "")?.[1] ?? randomUUID();
    const secure = origin.startsWith("https:") ? "; Secure" : "";
    response.setHeader("Set-Cookie", `sample-session=${session}; Path=/; HttpOnly; SameSite=Lax${secure}`);
    const answer = await route(request, session).catch((): Answer => ({ status: 503, html: pages.stillChecking() }));
    if ("redirect" in answer) return void response.writeHead(303, { Location: answer.redirect }).end();
    const headers = { "Content-Type": "text/html; charset=utf-8", "Cache-Control": "no-store" };
    response.writeHead(answer.status ?? 200, headers).end(answer.html);
  };
}
