export const eventTypes = [
  "reidentification.confirmed",
  "reidentification.declined",
  "reidentification.expired",
  "consent.withdrawal",
  "consent.expiring",
  "tenancy.change",
  "occupancy.changed",
  "webhook.test",
] as const;

export type EventType = (typeof eventTypes)[number];

/** What a webhook gets if it names none: the events of the public interface. */
export const defaultEventTypes: EventType[] = ["consent.expiring", "consent.withdrawal", "tenancy.change"];

export const withdrawalReasons = ["customer-withdrawal", "moved-out", "erasure", "passkey-removed"] as const;
export type WithdrawalReason = (typeof withdrawalReasons)[number];

type Reidentified = { "token-ref": string; mpxn: string | null; method: string; state: string | null };
type Consent = { ak: string; mpxn: string; duid: string };

export type Payloads = {
  "reidentification.confirmed": Reidentified & { "access-keys": { mpxn: string; ak: string }[] };
  "reidentification.declined": Reidentified;
  "reidentification.expired": Reidentified & { reason: string };
  "consent.withdrawal": Consent & { "revoked-at": string; reason: WithdrawalReason };
  "consent.expiring": Consent & { expiry: string; "days-remaining": number; "controller-reference": string | null };
  "tenancy.change": { mpxn: string; "effective-date": string; "source-reference": string; "affected-aks": string[] };
  "occupancy.changed": { mpxn: string; occupancy: string | null; "affected-aks": string[] };
  "webhook.test": Record<string, never>;
};
