import type { Address } from "../identity/personal.ts";

/** The sealed part of a meter's entry. */
export type Place = { address: Address; uprn?: string };

const words = (text: string): string => (text.toUpperCase().match(/[\p{L}\p{N}]+/gu) ?? []).join(" ");

/** What is hashed to find a postcode's meters, however it is typed. */
export function postcodeKey(postcode: string): string {
  return `postcode ${words(postcode).replaceAll(" ", "")}`;
}

/** The same however an address is spaced, punctuated and capitalised. */
export function addressKey({ addressLine1, addressLine2, townCity, postcode }: Address): string {
  return `${postcodeKey(postcode)} ${words(`${addressLine1} ${addressLine2 ?? ""} ${townCity}`)}`;
}

/** What is hashed to find a home's meters: those that share a UPRN, or else an address. */
export function homeKey({ address, uprn }: Place): string {
  return uprn ? `uprn ${uprn}` : addressKey(address);
}
