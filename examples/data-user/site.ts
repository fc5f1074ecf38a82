// A Data User's renewal site. It uses only the public API, through the client.
import { randomUUID } from "node:crypto";
import { createServer, type IncomingMessage, type Server } from "node:http";
import {
  type ConsentId,
  ConsentIdError,
  type NewAccessRecord,
  verifyWebhook,
  type WebhookEvent,
} from "consent-id/client";
import * as pages from "./pages.ts";

export type SiteOptions = { client: ConsentId; origin: string; inboxUrl?: string; meter?: string };

/** A real site keeps these in its own session store. */
type Session = { tokenRef?: string; sentTo?: string; ak?: string };
type Answer = { html: string; status?: number } | { redirect: string };

const methods = ["magic-link", "passkey-assert", "passkey-register"] as const;

function consentFor(tokenRef: string, origin: string): NewAccessRecord {
  const now = Date.now();
  return {
    "reidentification-token": tokenRef,
    "record-metadata": {
      "schema-version": "1.0",
      "controller-arrangement": {
        "arrangement-type": "sole",
        controllers: [{ name: pages.NAME, role: "sole", "contact-url": origin }],
      },
    },
    processing: {
      "legal-basis": "uk-consent",
      purpose: "To suggest ways to cut your energy bill",
      "data-types": ["HH-CONSUMPTION"],
    },
    notice: { "shared-notice": { "terms-url": origin, "notice-version": "1" } },
    "access-event": {
      "registered-at": new Date(now).toISOString(),
      expiry: new Date(now + 365 * 86_400_000).toISOString(),
      consent: { "consent-type": "expressed-consent", method: "Web form" },
    },
  };
}

/** Registers this site's webhook, or takes a new secret for the one that an earlier run registered. */
async function subscribe({ client, origin }: SiteOptions): Promise<string> {
  const wanted = {
    "callback-url": `${origin}/events`,
    "event-types": ["reidentification.confirmed" as const, "consent.withdrawal" as const],
  };
  const earlier = (await client.listWebhooks()).webhooks.find((webhook) => webhook["callback-url"].endsWith("/events"));
  const reply = earlier
    ? await client.changeWebhook(earlier.wid, { ...wanted, "rotate-secret": true })
    : await client.createWebhook(wanted);
  return reply["signing-secret"] ?? "";
}

async function bodyOf(request: IncomingMessage): Promise<string> {
  let body = "";
  for await (const chunk of request.setEncoding("utf8")) {
    body += chunk;
    if (body.length > 65_536) throw new Error("The body is too large");
  }
  return body;
}

export async function createSite(options: SiteOptions): Promise<Server> {
  const { client, origin, inboxUrl } = options;
  const signingSecret = await subscribe(options);
  const sessions = new Map<string, Session>();
  const events = new Map<string, WebhookEvent>();

  async function start(session: Session, form: URLSearchParams): Promise<Answer> {
    const method = methods.find((each) => each === form.get("method")) ?? "magic-link";
    const returnUrl = `${origin}/return`;
    const started = await client.reidentify({
      mpxn: form.get("mpxn") ?? "",
      method,
      "redirect-url": returnUrl,
      "passkey-return-url": returnUrl,
    });
    // The token-ref is kept here, on our side. What comes back in a URL is only a hint that it is time to look.
    session.tokenRef = (started["magic-link"] ?? started.passkey)?.["token-ref"];
    session.sentTo = started["magic-link"]?.["dispatched-to"];
    session.ak = undefined;
    return { redirect: started.passkey?.["redirect-url"] ?? "/return" };
  }

  async function comeBack({ tokenRef, sentTo, ak }: Session, query: URLSearchParams): Promise<Answer> {
    const returned = query.get("dar-passkey-token") ?? tokenRef;
    // Anyone can type a URL, and a link can be opened in another browser. Neither may renew anything here.
    if (!tokenRef || returned !== tokenRef) return { html: pages.startedElsewhere(query.get("dar-error")) };
    if (ak) return { redirect: "/access" };
    const status = await client.getStatus(tokenRef);
    if (status.status === "pending") return { html: pages.waiting(sentTo, inboxUrl) };
    return { html: status.status === "confirmed" ? pages.confirmed(status) : pages.notConfirmed(status.reason) };
  }

  async function renew(session: Session): Promise<Answer> {
    if (!session.tokenRef) return { redirect: "/" };
    try {
      session.ak ??= (await client.createAccessRecord(consentFor(session.tokenRef, origin)))["access-token"].key;
    } catch (error) {
      // The second press of a double click finds the token-ref spent, and the status says on what.
      session.ak ??= (await client.getStatus(session.tokenRef))["spent-on"] ?? undefined;
      if (!session.ak) throw error;
    }
    return { redirect: "/access" };
  }

  async function showAccess({ tokenRef, ak }: Session): Promise<Answer> {
    if (!tokenRef || !ak) return { redirect: "/" };
    const receipt = await client.verifyReceipt((await client.getStatus(tokenRef)).receipt);
    const ours = [...events.values()].filter(({ payload }) =>
      Object.values(payload).some((value) => value === tokenRef || value === ak),
    );
    return { html: pages.access((await client.getAccessRecord(ak))["access-record"], receipt, ours) };
  }

  async function receiveEvent(request: IncomingMessage): Promise<Answer> {
    const event = verifyWebhook(signingSecret, await bodyOf(request), request.headers);
    events.set(event["event-id"], event);
    return { html: "" };
  }

  async function route(request: IncomingMessage, session: Session): Promise<Answer> {
    const url = new URL(request.url ?? "/", origin);
    switch (`${request.method} ${url.pathname}`) {
      case "GET /":
        return { html: pages.home(options.meter ?? "") };
      case "POST /start":
        return start(session, new URLSearchParams(await bodyOf(request)));
      case "GET /return":
        return comeBack(session, url.searchParams);
      case "POST /renew":
        return renew(session);
      case "GET /access":
        return showAccess(session);
      case "POST /events":
        return receiveEvent(request);
      default:
        return { status: 404, html: pages.problem("There is no such page.") };
    }
  }

  return createServer(async (request, response) => {
    const sent = /(?:^|; )sample-session=([\w-]+)/.exec(request.headers.cookie ?? "")?.[1] ?? "";
    const id = sessions.has(sent) ? sent : randomUUID();
    const session = sessions.get(id) ?? {};
    const answer = await route(request, session).catch((error: unknown) => ({
      status: 400,
      html: pages.problem(error instanceof ConsentIdError ? error.message : "That did not work. Try again."),
    }));
    if (session.tokenRef && id !== sent) {
      sessions.set(id, session);
      response.setHeader(
        "Set-Cookie",
        `sample-session=${id}; Path=/; HttpOnly; SameSite=Lax${origin.startsWith("https:") ? "; Secure" : ""}`,
      );
    }
    if ("redirect" in answer) response.writeHead(303, { Location: answer.redirect }).end();
    else
      response
        .writeHead(answer.status ?? 200, { "Content-Type": "text/html; charset=utf-8", "Cache-Control": "no-store" })
        .end(answer.html);
  });
}
