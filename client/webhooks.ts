import { Webhook } from "standardwebhooks";
import type { WebhookEvent } from "./types/index.ts";

type AnyHeaders = Headers | Record<string, string | string[] | undefined>;

/**
 * Gives the event, or throws if its signature is wrong or more than five minutes old. `body` must be the bytes as they
 * arrived. An event can arrive twice, so remember its `event-id`.
 */
export function verifyWebhook(signingSecret: string, body: string | Uint8Array, headers: AnyHeaders): WebhookEvent {
  if (typeof body !== "string" && !(body instanceof Uint8Array)) {
    throw new TypeError("verifyWebhook needs the raw body. Read it before any JSON parser does.");
  }
  const entries =
    headers instanceof Headers ? [...headers] : Object.entries(headers).map(([name, value]) => [name, String(value)]);
  const text = typeof body === "string" ? body : new TextDecoder().decode(body);
  return new Webhook(signingSecret).verify(text, Object.fromEntries(entries)) as WebhookEvent;
}
