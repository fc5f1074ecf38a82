import type { IncomingMessage } from "node:http";
import { type ConsentId, type EventType, verifyWebhook, type WebhookEvent } from "consent-id-client";

export type Events = {
  /** Gives the event, or undefined unless the service signed it. */
  receive(body: string, headers: IncomingMessage["headers"]): WebhookEvent | undefined;
  about(ids: string[]): WebhookEvent[];
};

/** Registers this site's webhook, or takes a new secret for the one that an earlier run registered. */
export async function subscribe(client: ConsentId, callbackUrl: string): Promise<Events> {
  const types: EventType[] = ["reidentification.confirmed", "consent.withdrawal"];
  const wanted = { "callback-url": callbackUrl, "event-types": types };
  // An earlier run may have had another port. Any other webhook of this Data User's is some other program's.
  const withoutPort = (url: string): string => Object.assign(new URL(url), { port: "" }).href;
  const { webhooks } = await client.listWebhooks();
  const earlier =
    webhooks.find((webhook) => webhook["callback-url"] === callbackUrl) ??
    webhooks.find((webhook) => withoutPort(webhook["callback-url"]) === withoutPort(callbackUrl));
  const { "signing-secret": secret = "" } = earlier
    ? await client.changeWebhook(earlier.wid, { ...wanted, "rotate-secret": true })
    : await client.createWebhook(wanted);
  // By id, since an event can arrive twice.
  const events = new Map<string, WebhookEvent>();
  return {
    receive(body, headers) {
      try {
        const event = verifyWebhook(secret, body, headers);
        events.set(event["event-id"], event);
        return event;
      } catch {
        return undefined;
      }
    },
    about: (ids) => [...events.values()].filter(({ payload }) => ids.some((id) => Object.values(payload).includes(id))),
  };
}
