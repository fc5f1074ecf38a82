import { maskEmail } from "../platform/addresses.ts";

/** For text that may quote an address: a relay's answer, or a reason that someone typed. */
export function maskAddressesIn(text: string): string {
  return text.replace(/[^\s<>"(),;:]+@[^\s<>"(),;:]+/g, maskEmail);
}

/** The district, which thousands of homes share. */
export function maskPostcode(postcode: string): string {
  return `${postcode.replace(/\s/g, "").slice(0, -3)} ***`;
}
