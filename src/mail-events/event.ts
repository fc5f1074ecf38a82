// What a bounce or a complaint says, in whichever format it came.

import type { MailEventKind } from "../mail/fate.ts";
import { ID_HEADER } from "../mail/message.ts";
import { isEmail, normaliseEmail } from "../platform/addresses.ts";
import { ApiError } from "../platform/errors.ts";

/** What happened for one recipient. `addresses` are its names, and null for a complaint that gives none, as many do. */
export type Finding = { kind: MailEventKind; addresses: string[] | null; status: string | null };

/** A report with no findings, such as an out-of-office reply or a warning of delay, changes nothing. */
export type Report = { ids: string[]; findings: Finding[] };

export const NOTHING: Report = { ids: [], findings: [] };

/** Each of our mails has one recipient and two ids, so these are generous. */
export const MOST_RECIPIENTS = 100;
const MOST_IDS = 20;

export function malformed(fault: string): ApiError {
  return new ApiError("VAL001", fault);
}

export function isIdHeader(name: string): boolean {
  return ["message-id", ID_HEADER.toLowerCase()].includes(name.toLowerCase());
}

/** The unguessable part of each id in these headers' values: what stands before a Message-ID's "@". */
export function idsIn(values: string[]): string[] {
  const words = values.flatMap((value) => value.split(/[\s<>]+/)).map((word) => word.split("@")[0] ?? "");
  return [...new Set(words.filter((word) => /^[\w-]{24,100}$/.test(word)))].slice(0, MOST_IDS);
}

/** From `rfc822; a@b`, `<a@b>` or `Name <a@b>`, with RFC 6533's escapes undone. What is no address is left out. */
export function addressesIn(values: string[]): string[] {
  const unescaped = (_: string, hex: string): string =>
    String.fromCodePoint(Math.min(Number.parseInt(hex, 16), 0x10ffff));
  return values
    .map((value) => value.slice(0, 2000).replace(/^[\w-]+\s*;/, ""))
    .map((value) => /<([^<>]*)>/.exec(value)?.[1] ?? value.replace(/\s\([^()]*\)\s*$/, ""))
    .map((value) => normaliseEmail(value.replace(/\\x\{([0-9a-f]{1,6})\}/gi, unescaped)))
    .filter(isEmail);
}

/** An enhanced status code (RFC 3463), without the comment that may follow it. */
export function statusIn(value: string | undefined): string | null {
  return /^[245]\.\d{1,3}\.\d{1,3}(?!\d)/.exec(value ?? "")?.[0] ?? null;
}

/** Of IANA's feedback types, two are not a reader's complaint. */
export function isComplaint(feedbackType: string | undefined): boolean {
  return !/^(not-spam|auth-failure)\b/i.test(feedbackType ?? "");
}
