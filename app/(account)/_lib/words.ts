import type { MeterName } from "@/src/account/meter-names.ts";
import type { PasskeyItem } from "@/src/account/passkeys.ts";
import type { Address } from "@/src/identity/personal.ts";
import { catalogues, fill, type Language } from "@/src/text/index.ts";

export function meterTitle(language: Language, { fuel, lastFour }: MeterName): string {
  return fill(catalogues[language].people.meterName[fuel], { meter: lastFour });
}

export function addressLine({ addressLine1, addressLine2, townCity, postcode }: Address): string {
  return [addressLine1, addressLine2, townCity, postcode].filter(Boolean).join(", ");
}

export function passkeyName(language: Language, { name, provider }: PasskeyItem): string {
  return name ?? provider ?? catalogues[language].account.passkeys.unnamed;
}

/** The words for a name in a URL, if it is one of ours. */
export function wordsFor(messages: Record<string, string>, name: string | undefined): string | undefined {
  return name && Object.hasOwn(messages, name) ? messages[name] : undefined;
}
