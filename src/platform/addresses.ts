export function isLoopbackHost(hostname: string): boolean {
  return /^(localhost|.+\.localhost|127(\.\d{1,3}){3}|\[?::1\]?)$/i.test(hostname);
}

// No quotes, commas or brackets: an address that passes names exactly one mailbox, wherever it is pasted.
const ATOM = "[\\p{L}\\p{M}\\p{N}!#$%&'*+/=?^_`{|}~-]+";
const LABEL = "[\\p{L}\\p{N}](?:[\\p{L}\\p{M}\\p{N}-]{0,61}[\\p{L}\\p{M}\\p{N}])?";
const EMAIL = new RegExp(`^${ATOM}(?:\\.${ATOM})*@(?:${LABEL}\\.)+${LABEL}$`, "u");

export function isEmail(text: string): boolean {
  return text.length <= 254 && text.indexOf("@") <= 64 && EMAIL.test(text);
}

/** The form in which addresses are stored and compared. Plus tags and dots count. */
export function normaliseEmail(text: string): string {
  return text.trim().toLowerCase().normalize("NFC");
}

export function maskEmail(email: string): string {
  const at = email.lastIndexOf("@");
  const local = [...email.slice(0, at)];
  return `${local[0]}*****${local.length > 2 ? local.at(-1) : ""}${email.slice(at)}`;
}
