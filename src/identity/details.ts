// What an owner says in a record, and how a change alters it. All pure.

import { mailboxOf } from "../platform/addresses.ts";
import type { Address, Verification } from "./personal.ts";
import type { NewRecord } from "./records.ts";

/** Undefined keeps a value, and null removes it. */
export type Change = {
  email?: string | null;
  address?: Address | null;
  verification?: Verification | null;
  moveInDate?: string;
  moveOutDate?: string | null;
  customerReference?: string | null;
};

export type Details = Change & { moveInDate: string };

const names = {
  email: "email",
  address: "address",
  moveInDate: "move-in-date",
  moveOutDate: "move-out-date",
  verification: "principal-verification",
  customerReference: "customer-reference",
} as const;

export type DetailName = (typeof names)[keyof typeof names];
export const detailNames = Object.values(names);
const keys = Object.keys(names) as (keyof Change)[];

export function detailsOf({ personal, moveInDate, moveOutDate, customerReference }: NewRecord): Details {
  return { ...personal, moveInDate, moveOutDate, customerReference };
}

export function withChange(before: Details, change: Change): Details {
  return Object.fromEntries(keys.map((key) => [key, change[key] === undefined ? before[key] : change[key]])) as Details;
}

/** The order of keys says nothing, and nor does a key that is blank. */
function comparable(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(comparable);
  return Object.entries(value)
    .filter(([, inner]) => inner != null && inner !== "")
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([key, inner]) => ({ [key]: comparable(inner) }));
}

export function isSameEmail(a: Change, b: Change): boolean {
  return mailboxOf(a.email ?? "") === mailboxOf(b.email ?? "");
}

/** The fields to which a change would give another value. */
export function changedBy(before: Change, change: Change): DetailName[] {
  const isSame = (key: keyof Change): boolean =>
    key === "email"
      ? isSameEmail(before, change)
      : JSON.stringify(comparable(before[key] ?? null)) === JSON.stringify(comparable(change[key]));
  return keys.filter((key) => change[key] !== undefined && !isSame(key)).map((key) => names[key]);
}
