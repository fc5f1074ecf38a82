import { domainToASCII, domainToUnicode } from "node:url";

export function isLoopbackHost(hostname: string): boolean {
  return /^(localhost|.+\.localhost|127(\.\d{1,3}){3}|\[?::1\]?)$/i.test(hostname);
}

// No quotes, commas or brackets: an address that passes names exactly one mailbox, wherever it is pasted.
const ATOM = "[\\p{L}\\p{M}\\p{N}!#$%&'*+/=?^_`{|}~-]+";
const LABEL = "[\\p{L}\\p{N}](?:[\\p{L}\\p{M}\\p{N}-]{0,61}[\\p{L}\\p{M}\\p{N}])?";
const EMAIL = new RegExp(`^${ATOM}(?:\\.${ATOM})*@(?:${LABEL}\\.)+${LABEL}$`, "u");
/** A last label of digits makes the whole an IP address to most software, which then rewrites it. */
const ENCODED_DOMAIN = /^(?:[a-z0-9-]{1,63}\.)+(?!\d+$)[a-z0-9-]{1,63}$/;

function partsOf(email: string): { local: string; domain: string } {
  const at = email.lastIndexOf("@");
  return { local: email.slice(0, at), domain: email.slice(at + 1) };
}

/** The limits of RFC 5321 §4.5.3.1 count the bytes that are sent, not the letters that were typed. */
export function isEmail(text: string): boolean {
  if (text.length > 254 || !EMAIL.test(text)) return false;
  const { local, domain } = partsOf(text);
  const [localBytes, encoded] = [Buffer.byteLength(local), domainToASCII(domain)];
  return localBytes <= 64 && localBytes + 1 + encoded.length <= 254 && ENCODED_DOMAIN.test(encoded);
}

/** An address as it is stored and shown, without what pasting and phone keyboards add. Plus tags and dots count. */
export function normaliseEmail(text: string): string {
  return text
    .replace(/[\p{Cf}\p{Default_Ignorable_Code_Point}]/gu, "")
    .replace(/[\u2018\u2019]/g, "'")
    .trim()
    .toLowerCase()
    .normalize("NFC");
}

/** The address with its domain in Unicode, then as xn--. Undefined for the usual domain, which has one spelling. */
function internationalForms(email: string): [string, string] | undefined {
  const { local, domain } = partsOf(email);
  const encoded = /[^ -~]|xn--/.test(domain) ? domainToASCII(domain) : "";
  return ENCODED_DOMAIN.test(encoded) ? [`${local}@${domainToUnicode(encoded)}`, `${local}@${encoded}`] : undefined;
}

/** The one form of a normalised address by which mailboxes are compared, budgeted and newly hashed. */
export function mailboxOf(email: string): string {
  return internationalForms(email)?.[0] ?? email;
}

/** Each spelling under which a normalised address may be stored, `mailboxOf` first. Old hashes are of what was typed. */
export function spellingsOf(email: string): string[] {
  return [...new Set([...(internationalForms(email) ?? []), email])];
}

export function maskEmail(email: string): string {
  const { local, domain } = partsOf(email);
  const letters = [...local];
  return `${letters[0]}*****${letters.length > 2 ? letters.at(-1) : ""}@${domain}`;
}

/** For text that someone typed. */
export function maskAddressesIn(text: string): string {
  return text.replace(/[^\s<>()[\],;:"@]+@[^\s<>()[\],;:"@]+/g, maskEmail);
}
