import { randomInt } from "node:crypto";
import { catalogues, fill, type Language } from "../text/index.ts";

// No vowels, so no words. A request's reference spells the start of its token-ref, so it is found without being stored.
const HEX_LETTERS = "BCDFGHJKLMNPQRST";
const OTHER_LETTERS = "VWXZ";
const LENGTH = 5;

function anyOf(letters: string): string {
  return letters.charAt(randomInt(letters.length));
}

/** For a request's first mail, or with `nth` from 1, a later one. Several requests can share one. */
export function referenceOf(tokenRef: string, nth = 0): string {
  const digits = tokenRef.slice("mlr_".length).slice(0, LENGTH) + (nth > 0 ? nth.toString(16) : "");
  return [...digits].map((digit) => HEX_LETTERS.charAt(Number.parseInt(digit, 16))).join("");
}

/** How the token-refs behind a reference begin. Undefined if it is no request's. */
export function tokenRefPrefixOf(reference: string): string | undefined {
  const digits = [...reference.toUpperCase()].map((letter) => HEX_LETTERS.indexOf(letter));
  if (digits.length < LENGTH || digits.length > LENGTH + 2 || digits.includes(-1)) return undefined;
  return `mlr_${digits
    .slice(0, LENGTH)
    .map((digit) => digit.toString(16))
    .join("")}`;
}

/** For a mail that belongs to no request. Its first letter says so. */
function newReference(): string {
  return anyOf(OTHER_LETTERS) + Array.from({ length: LENGTH - 1 }, () => anyOf(HEX_LETTERS + OTHER_LETTERS)).join("");
}

/** Mail clients fold messages that share a subject, which would hide the newest link. */
export function withReference(language: Language, subject: string, reference: string = newReference()): string {
  return fill(catalogues[language].mail.withReference, { subject, reference });
}
