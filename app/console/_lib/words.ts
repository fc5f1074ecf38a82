import type { Method, Result } from "@/src/reidentification/states.ts";
import type { StaffRole } from "@/src/staff/roles.ts";

export type Tone = "good" | "warn" | "bad" | "info" | "plain";

export const methodNames: Record<Method, string> = {
  "magic-link": "Emailed link",
  "passkey-assert": "Passkey",
  "passkey-register": "New passkey",
};

export const companyRoleNames: Record<string, string> = {
  data_user: "Data User",
  dcc: "DCC",
  provider: "Data provider",
};

export const roleNames: Record<StaffRole, string> = {
  operator: "Operator",
  support: "Support",
  "data-user": "Company staff",
};

/** In the order in which the chart stacks them. */
export const results: Record<Result, { name: string; tone: Tone }> = {
  confirmed: { name: "Confirmed", tone: "good" },
  pending: { name: "Waiting", tone: "info" },
  "timed-out": { name: "Timed out", tone: "plain" },
  declined: { name: "Declined", tone: "bad" },
  refused: { name: "Refused", tone: "warn" },
  undeliverable: { name: "Undeliverable", tone: "bad" },
  "too-many-attempts": { name: "Too many tries", tone: "warn" },
  "record-ended": { name: "Record ended", tone: "warn" },
  cancelled: { name: "Cancelled", tone: "plain" },
  superseded: { name: "Superseded", tone: "plain" },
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
  waiting: "info",
  displaced: "warn",
  paused: "warn",
  newcomer: "warn",
  retrying: "warn",
  unsettled: "warn",
  disputed: "bad",
  failed: "bad",
  suspended: "bad",
  undeliverable: "bad",
  undelivered: "bad",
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
