// pending ──▶ confirmed ──▶ (spent once)
//    └──────▶ expired, for one of the reasons below
// Both endings are final. Each transition is one conditional UPDATE, in transitions.ts.

export const methods = ["magic-link", "passkey-assert", "passkey-register"] as const;
export const statuses = ["pending", "confirmed", "expired"] as const;
export const reasons = [
  "timed-out",
  "declined",
  "cancelled",
  "too-many-attempts",
  "record-ended",
  "undeliverable",
  "refused",
  "superseded",
] as const;
export const factors = ["email", "passkey", "first-enrolment"] as const;

export type Method = (typeof methods)[number];
export type Status = (typeof statuses)[number];
export type Reason = (typeof reasons)[number];
export type Factor = (typeof factors)[number];

export type Evidence = {
  factor: Factor;
  "record-verification": "verified" | "partial" | "none";
  "own-record": boolean;
};

export type State = { status: Status; reason: Reason | null };

/** A state in one word: an expired request goes by its reason. */
export type Result = "pending" | "confirmed" | Reason;

/**
 * Running out of time is worked out on reading: here, and for SQL in states-sql.ts. A chore stores it later, only so that
 * its event is sent once.
 */
export function stateAt(now: Date, { status, reason, expiresAt }: State & { expiresAt: Date }): State {
  return status === "pending" && expiresAt <= now ? { status: "expired", reason: "timed-out" } : { status, reason };
}

/** How long a request is kept. */
export const REQUEST_DAYS = 90;
