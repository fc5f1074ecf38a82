// The code on a letter. Pure.

import { randomInt } from "node:crypto";

/** Nothing that is mistaken for something else, and no vowels, so no words. Twelve of them are 57 bits. */
const ALPHABET = "23456789BCDFGHJKMNPQRSTVWXYZ";

const grouped = (characters: string): string => characters.replace(/(.{4})(?=.)/g, "$1-");

export function newLetterCode(): string {
  return grouped(Array.from({ length: 12 }, () => ALPHABET[randomInt(ALPHABET.length)]).join(""));
}

/** A code as it is printed, whatever its case, spaces and dashes. Undefined if it has not the shape of one. */
export function readLetterCode(typed: string): string | undefined {
  const characters = typed.normalize("NFKC").replace(/[\s\p{Pd}\p{Cf}\u2212]/gu, "");
  return /^[0-9a-z]{12}$/i.test(characters) ? grouped(characters.toUpperCase()) : undefined;
}

/** What the letter's QR code opens. */
export function letterLink(origin: string, code: string): string {
  return `${origin}/account/letter?code=${code}`;
}
