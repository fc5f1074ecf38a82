import type { Method, Result } from "@/src/reidentification/states.ts";
import type { StaffRole } from "@/src/staff/roles.ts";

export type Tone = "good" | "warn" | "bad" | "info" | "plain";

export const methodNames: Record<Method, string> = {
  "magic-link": "Emailed link",
  "passkey-assert": "Passkey",
  "passkey-register": "New passkey",
};

export const roleNames: Record<StaffRole, string> = {
  operator: "Operator",
  support: "Support",
  "data-user": "Company staff",
};

/** In the order in which the chart stacks them. */
export const results: Record<Result, { name: string; tone: Tone; why: string }> = {
  confirmed: { name: "Confirmed", tone: "good", why: "The customer confirmed. Nothing more is needed from them." },
  pending: { name: "Waiting", tone: "info", why: "The customer has not answered yet, and still can." },
  "timed-out": {
    name: "Timed out",
    tone: "plain",
    why: "It expired before the customer answered. The company can start a new request.",
  },
  declined: {
    name: "Declined",
    tone: "bad",
    why: `Whoever opened the link chose "This wasn't me". If that was a slip, the company can start a new request.`,
  },
  refused: { name: "Refused", tone: "warn", why: `The customer chose "I do not agree", so no consent was given.` },
  undeliverable: {
    name: "Undeliverable",
    tone: "bad",
    why: "The mail was refused for that address, so the link never arrived. The company that holds the record must correct it.",
  },
  "too-many-attempts": {
    name: "Too many tries",
    tone: "warn",
    why: "A wrong code or number was entered too many times. The company can start a new request.",
  },
  "record-ended": {
    name: "Record ended",
    tone: "warn",
    why: "The record behind it ended, was displaced, was voided or changed its address while the request was open. Taking a void back does not reopen it: the company can start a new request.",
  },
  cancelled: {
    name: "Cancelled",
    tone: "plain",
    why: "The company cancelled it, or the customer chose another way. The company can start a new request.",
  },
  superseded: {
    name: "Superseded",
    tone: "plain",
    why: "The customer confirmed another request of the same campaign.",
  },
};

export const resultOrder = Object.keys(results) as Result[];

/** The API's own words for states, which are shown as they are. Any other is plain. */
export const tones: Record<string, Tone> = {
  active: "good",
  agreed: "good",
  corroborated: "good",
  current: "good",
  delivered: "good",
  resident: "good",
  claimed: "info",
  future: "info",
  identified: "info",
  invited: "info",
  displaced: "warn",
  newcomer: "warn",
  retrying: "warn",
  unsettled: "warn",
  disputed: "bad",
  failed: "bad",
  suspended: "bad",
  undeliverable: "bad",
  void: "bad",
};

export function count(value: number | undefined): string {
  return (value ?? 0).toLocaleString("en-GB");
}

export function percent(part: number | undefined, whole: number): string {
  return whole > 0 ? `${Math.round((100 * (part ?? 0)) / whole)}%` : "–";
}

function formatter(options: Intl.DateTimeFormatOptions): (time: Date) => string {
  return new Intl.DateTimeFormat("en-GB", { timeZone: "Europe/London", ...options }).format;
}

const [day, minute] = [
  { day: "numeric", month: "short" },
  { hour: "2-digit", minute: "2-digit" },
] as const;

export const formats = {
  date: formatter({ ...day, year: "numeric" }),
  minute: formatter({ ...day, ...minute }),
  second: formatter({ ...day, year: "2-digit", ...minute, second: "2-digit" }),
  hour: formatter(minute),
  weekday: formatter({ weekday: "short", day: "numeric" }),
};
