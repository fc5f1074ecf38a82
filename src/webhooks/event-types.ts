export const eventTypes = [
  "reidentification.confirmed",
  "reidentification.declined",
  "consent.withdrawal",
  "consent.expiring",
  "tenancy.change",
] as const;

export type EventType = (typeof eventTypes)[number];

type Reidentified = { "token-ref": string; mpxn: string; method: string; state: string | null };

export type Payloads = {
  "reidentification.confirmed": Reidentified;
  "reidentification.declined": Reidentified;
  "consent.withdrawal": { ak: string; mpxn: string; duid: string; "revoked-at": string; reason: string };
  "consent.expiring": { ak: string; mpxn: string; duid: string; expiry: string };
  "tenancy.change": { mpxn: string; "effective-date": string; "source-reference": string; "affected-aks": string[] };
};
