import { urlOf } from "./paths.ts";
import { replyOf } from "./transport.ts";
import type { Reply } from "./types/index.ts";

/** `token` is the service's MAIL_EVENTS_TOKEN. */
export type MailEventOptions = { url: string; token: string; fetch?: typeof fetch };

export type MailEventReply = Reply<{
  outcome: "bounced" | "returned" | "complained" | "repeat" | "unknown-mail" | "ignored" | "to-confirm";
}>;

/** Passes on a bounce or a complaint: a raw mail, or Amazon SES's notification as an object. A repeat changes nothing. */
export async function reportMailEvent(
  event: string | Uint8Array | object,
  { url, token, fetch: send = fetch }: MailEventOptions,
): Promise<MailEventReply> {
  const isRaw = typeof event === "string" || event instanceof Uint8Array;
  return replyOf(
    await send(urlOf(url, "/v1/mail-events"), {
      method: "POST",
      headers: { Authorization: `Bearer ${token}`, "Content-Type": isRaw ? "message/rfc822" : "application/json" },
      body:
        event instanceof Uint8Array ? new Uint8Array(event) : typeof event === "string" ? event : JSON.stringify(event),
      redirect: "manual",
      signal: AbortSignal.timeout(30_000),
    }),
  );
}
