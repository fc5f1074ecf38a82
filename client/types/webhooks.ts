import type { Method, Occupancy, Page, Reply } from "./common.ts";
import type { AccessKey } from "./reidentifications.ts";

type Request = { "token-ref": string; mpxn: string | null; method: Method; state: string | null };
type Consent = { ak: string; mpxn: string; duid: string };

type Payloads = {
  "reidentification.confirmed": Request & { "access-keys": AccessKey[] };
  "reidentification.declined": Request;
  "reidentification.expired": Request & { reason: string };
  "consent.withdrawal": Consent & {
    "revoked-at": string;
    reason: "customer-withdrawal" | "moved-out" | "erasure" | "passkey-removed";
  };
  "consent.expiring": Consent & { expiry: string; "days-remaining": number; "controller-reference": string | null };
  "tenancy.change": { mpxn: string; "effective-date": string; "source-reference": string; "affected-aks": string[] };
  "occupancy.changed": { mpxn: string; occupancy: Occupancy | null; "affected-aks": string[] };
  "webhook.test": Record<string, never>;
};

export type WebhookEvent = {
  [Type in keyof Payloads]: {
    "event-id": string;
    "event-type": Type;
    "occurred-at": string;
    wid: string;
    payload: Payloads[Type];
  };
}[keyof Payloads];

export type EventType = keyof Payloads;

export type NewWebhook = {
  "callback-url": string;
  /** The default is `consent.expiring`, `consent.withdrawal` and `tenancy.change`. */
  "event-types"?: EventType[] | null;
  "alert-email"?: string | null;
  "notify-days-before"?: number | null;
};
export type WebhookChange = Omit<NewWebhook, "callback-url"> & {
  "callback-url"?: string | null;
  "rotate-secret"?: boolean | null;
};

export type Webhook = {
  wid: string;
  "callback-url": string;
  "event-types": EventType[];
  "alert-email": string | null;
  "notify-days-before": number;
  "created-at": string;
  active: boolean;
};

export type Delivery = {
  "event-id": string;
  "event-type": EventType;
  attempt: number;
  "attempted-at": string;
  outcome: "delivered" | "failed";
  "status-code": number | null;
  error: string | null;
  "next-attempt-at": string | null;
};

/** The same fields come again under `webhook`, where the public interface has them. */
type Twice<Fields> = Reply<Fields & { webhook: Fields }>;
export type WebhookCreated = Twice<Webhook & { "signing-secret": string }>;
export type WebhookChanged = Twice<Webhook & { "signing-secret"?: string }>;
export type WebhookList = Page<"webhooks", Webhook>;
export type DeliveryList = Page<"deliveries", Delivery>;
