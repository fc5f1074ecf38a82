import { isDeepStrictEqual } from "node:util";
import { expiryOf, type Terms } from "./terms.ts";

/** The ways in which new terms can go beyond earlier ones. `other` is any change that has no name here. */
export const widenings = [
  "purpose",
  "data-types",
  "expiry",
  "controllers",
  "recipients",
  "basis",
  "notice",
  "other",
] as const;
export type Widening = (typeof widenings)[number];

/** Absent, null, blank and empty all say nothing, so moving between them is no change. */
function plain(value: unknown): unknown {
  if (typeof value === "string") return value.trim() === "" ? undefined : value;
  if (typeof value !== "object" || value === null) return value ?? undefined;
  if (Array.isArray(value)) return value.length > 0 ? value.map(plain) : undefined;
  const entries = Object.entries(value).map(([key, inner]) => [key, plain(inner)]);
  const given = entries.filter(([, inner]) => inner !== undefined);
  return given.length > 0 ? Object.fromEntries(given) : undefined;
}

function same(a: unknown, b: unknown): boolean {
  return isDeepStrictEqual(plain(a), plain(b));
}

function addsTo(before: unknown[], after: unknown[]): boolean {
  return after.some((item) => !before.some((earlier) => same(earlier, item)));
}

function without(value: object, ...keys: string[]): object {
  return Object.fromEntries(Object.entries(value).filter(([key]) => !keys.includes(key)));
}

/** All that no named widening covers, less what a caller may change freely. A field added later lands here. */
function rest(terms: Terms): object {
  const metadata = terms["record-metadata"];
  return {
    ...without(terms, "notice"),
    "record-metadata": {
      ...metadata,
      "controller-arrangement": without(metadata["controller-arrangement"], "controllers"),
    },
    processing: without(terms.processing, "purpose", "data-types", "recipients", "legal-basis"),
    "access-event": without(terms["access-event"], "state", "expiry", "registered-at", "controller-reference"),
  };
}

/** Empty if `after` only removes data types or recipients, shortens the expiry, or changes the caller's own notes. */
export function wideningsOf(before: Terms, after: Terms): Widening[] {
  const [was, is] = [before.processing, after.processing];
  const end = (terms: Terms): number => expiryOf(terms)?.getTime() ?? Number.POSITIVE_INFINITY;
  const controllers = (terms: Terms): unknown[] => terms["record-metadata"]["controller-arrangement"].controllers;
  const found: Record<Widening, boolean> = {
    purpose: was.purpose !== is.purpose,
    "data-types": addsTo(was["data-types"], is["data-types"]),
    expiry: end(after) > end(before),
    controllers: addsTo(controllers(before), controllers(after)) || addsTo(controllers(after), controllers(before)),
    recipients: addsTo(was.recipients ?? [], is.recipients ?? []),
    basis: was["legal-basis"] !== is["legal-basis"],
    notice: !same(before.notice, after.notice),
    other: !same(rest(before), rest(after)),
  };
  return widenings.filter((name) => found[name]);
}
