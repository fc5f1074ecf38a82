import type { Address, ErrorItem, Method, Page, Reply } from "./common.ts";
import type { PasskeyRedirect } from "./reidentifications.ts";

type ExpressedBy = "data-subject" | "authorised-representative";

export type Verification = {
  method: string;
  "verified-at": string;
  outcome: "verified" | "failed" | "partial";
  reference?: string | null;
  submitted?: unknown;
  "verified-against"?: unknown;
  detail?: unknown;
};

export type BatchedIdentityRecord = {
  "pii-principal": { mpxn: string; "move-in-date": string; "move-out-date"?: string | null; address?: Address | null };
  "expressed-by": ExpressedBy;
  "principal-verification"?: Verification | null;
  email?: string | null;
  /** Here or in `pii-principal`. */
  "move-out-date"?: string | null;
  /** Your own id for this customer. */
  "customer-reference"?: string | null;
};

/** On a match, a key that is left out keeps its value, and null removes it. A new record needs what a batch's does. */
export type SyncedIdentityRecord = Partial<Omit<BatchedIdentityRecord, "pii-principal">> & {
  "pii-principal": Partial<BatchedIdentityRecord["pii-principal"]> & { mpxn: string };
  "customer-reference": string;
};

export type IdentityRecordFilter = { mpxn?: string; email?: string; "customer-reference"?: string };

export type NewIdentityRecord = BatchedIdentityRecord & {
  "initiate-passkey-registration"?: boolean | null;
  "passkey-return-url"?: string | null;
};

/** A key that is left out keeps its value. Here, null removes it. */
export type IdentityRecordChange = {
  email?: string | null;
  address?: Address | null;
  "move-in-date"?: string;
  "move-out-date"?: string | null;
  "principal-verification"?: Verification | null;
  "customer-reference"?: string | null;
};

export type IdentityRecord = {
  ir: string;
  "created-at": string;
  /** Null once erased. */
  "pii-principal": { mpxn: string; "move-in-date": string; "move-out-date"?: string; address?: Address } | null;
  "expressed-by": ExpressedBy;
  "principal-verification": Verification | null;
  "has-email": boolean;
  "email-status": "undeliverable" | null;
  "customer-reference": string | null;
  standing: "current" | "future" | "displaced" | "ended" | "void";
  credentials: { "credential-id": string; "registered-at": string; transports: string[] }[];
  "anonymised-at": string | null;
};

export type IdentityRecordCreated = Reply<{ ir: string; "passkey-registration-redirect": PasskeyRedirect | null }>;
export type IdentityRecordReply = Reply<{ "identity-record": IdentityRecord }>;
export type IdentityRecordList = Page<"identity-records", IdentityRecord>;
export type Erased = Reply<{ ir: string; "anonymised-at": string }>;
export type Exists = Reply<{ mpxn: string; exists: boolean; "available-methods": Method[] }>;

export type BatchResults = Reply<{
  results: {
    result: "created" | "exists" | "refused";
    ir: string | null;
    /** True if the record would displace another company's. */
    /** Null after 10 of your rows in a day at its meter. */
    displaces: boolean | null;
    errors?: ErrorItem[];
  }[];
}>;
export type SyncResults = Reply<{
  results: (Omit<BatchResults["results"][0], "result"> & {
    result: "created" | "updated" | "handed-over" | "unchanged" | "refused";
    changed: (keyof IdentityRecordChange)[];
  })[];
}>;
export type ImportUndone = Reply<{ voided: number }>;
