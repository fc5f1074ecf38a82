import type { Home } from "../directory/homes.ts";
import { addressKey } from "../directory/places.ts";

/** The directory may have changed since `was`. Of its meters' homes today, the one that is still the same place. */
export function samePlace(was: Home, homes: Map<string, Home>): Home | undefined {
  return was.mpxns
    .flatMap((mpxn) => homes.get(mpxn) ?? [])
    .find(({ key, address }) => key === was.key || addressKey(address) === addressKey(was.address));
}
