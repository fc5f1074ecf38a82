import type { Terms } from "./access-records.ts";
import type { Language, Method, Occupancy, Page, Paging, Reply } from "./common.ts";

export type StartForOwner = {
  method: Method;
  /** For `magic-link`: one of your registered return URLs. */
  "redirect-url"?: string | null;
  /** For the passkey methods: one of your registered return URLs. */
  "passkey-return-url"?: string | null;
  /** Yours. It comes back as `dar-state`, and in the status and webhooks. */
  state?: string | null;
  language?: Language | null;
  /** A magic link's life in seconds: up to a day, or a week with `campaign`. */
  "expires-in"?: number | null;
  "number-matching"?: boolean | null;
  "email-fallback"?: boolean | null;
  /** Terms to show the customer. Confirming agrees to them, and makes the access record. */
  "access-record"?: Terms | null;
  /** With `access-record`: up to 10 more meters for the same press. */
  "also-mpxns"?: string[] | null;
  /** With `access-record`: your active keys at those meters, to be replaced in place. */
  renews?: string[] | null;
  campaign?: string | null;
};

export type StartByMeter = StartForOwner & {
  /** A `magic-link` with `expected-email` and `access-record` may leave it out. The customer then chooses their home. */
  mpxn?: string | null;
  /** The address of the customer whom you are dealing with. Only that person may answer. */
  "expected-email"?: string | null;
};

export type PasskeyRedirect = {
  /** Send the customer's browser here. */
  "redirect-url": string;
  "token-ref": string;
  "expires-at": string;
  "return-url": string | null;
};

export type MagicLink = {
  /** The address, masked. */
  "dispatched-to": string;
  "expires-at": string;
  "token-ref": string;
  "redirect-url": string | null;
  /** With `number-matching`: two digits to tell the customer. */
  "match-code"?: string;
};

export type StartReply = Reply<{ method: Method; "magic-link": MagicLink | null; passkey: PasskeyRedirect | null }>;

/** The half of the reply that belongs to the method is known not to be null. */
export type Started<Chosen extends Method = Method> = Chosen extends "magic-link"
  ? StartReply & { method: Chosen; "magic-link": MagicLink }
  : StartReply & { method: Chosen; passkey: PasskeyRedirect };

export type Evidence = {
  factor: "email" | "passkey" | "first-enrolment";
  "record-verification": "verified" | "partial" | "none";
  "own-record": boolean;
};

export type Reason =
  | "timed-out"
  | "declined"
  | "refused"
  | "cancelled"
  | "superseded"
  | "too-many-attempts"
  | "record-ended"
  | "undeliverable";

export type AccessKey = { mpxn: string; ak: string; fuel: "electricity" | "gas" | null; occupancy: Occupancy | null };

export type Reidentification = {
  "token-ref": string;
  method: Method;
  status: "pending" | "confirmed" | "expired";
  "confirmed-at": string | null;
  /** Null for a start with no meter, until the customer agrees. */
  mpxn: string | null;
  state: string | null;
  campaign: string | null;
  "created-at": string;
  "expires-at": string;
  /** Why it expired. */
  reason: Reason | null;
  evidence: Evidence | null;
  /** The same for one person across your meters and methods, and unrelated to other Data Users'. */
  subject: string | null;
  occupancy: Occupancy | null;
  /** If `occupancy` is `unsettled`: when the wait ends, should nobody answer or object. */
  "settles-by": string | null;
  /** Set if they had entered a code that was posted to this meter's home. */
  "home-proof": { method: "letter"; "proved-at": string } | null;
  "email-delivery": "queued" | "sent" | "failed" | null;
  /** It is `undeliverable` because the customer has stopped your campaign mail. */
  unsubscribed: boolean;
  "spent-on": string | null;
  /** The access records that confirming made or renewed. */
  "access-keys": AccessKey[];
};

export type Status = Reply<Reidentification & { receipt: string | null }>;

export type ReidentificationFilter = Paging & {
  campaign?: string;
  status?: Reidentification["status"];
  reason?: Reason;
  mpxn?: string;
  "created-from"?: string;
};
export type ReidentificationList = Page<"reidentifications", Reidentification>;

export type CampaignReply = Reply<{
  /** All your campaign mail waits for the operator, because too much of it has bounced. */
  "mail-held": boolean;
  campaign: {
    started: number;
    pending: number;
    confirmed: number;
    expired: number;
    reasons: Partial<Record<Reason, number>>;
  };
}>;

/** A receipt's claims. One that release 0.1.0 signed has no `subject` or `occupancy`. */
export type Receipt = {
  iss: string;
  aud: string;
  jti: string;
  iat: number;
  mpxn: string;
  method: Method;
  evidence: Evidence;
  subject?: string | null;
  occupancy?: Occupancy | null;
  "home-proof"?: Reidentification["home-proof"];
  /** Each meter and key that the agreement made or renewed. Releases before 0.3.0 left it out. */
  "access-keys"?: AccessKey[];
  /** What the customer saw and agreed to, if the start had `access-record`. */
  agreed?: { "access-record": Terms; language: Language };
};

/** The body of /.well-known/jwks.json. */
export type ReceiptKeys = { keys: object[] };
