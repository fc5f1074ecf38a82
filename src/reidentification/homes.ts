// What a request with no meter lets its customer choose from. It is worked out each time, and the company sees none of it.

import { MOST_METERS } from "../access/consent-request.ts";
import { type Addressee, addresseeAmong, recordsNaming } from "../identity/meter.ts";
import { fuelOf } from "../identity/mpxn.ts";
import type { Address } from "../identity/personal.ts";
import { tenuresOf } from "../identity/store.ts";
import { currentRecords } from "../occupancy/currency.ts";
import type { Meter } from "../occupancy/household.ts";
import { homeKeyOf, postalAddressOf } from "../occupancy/postal-address.ts";
import { householdsOf, readMeters } from "../occupancy/store.ts";
import { pluck, type SqlContext, sha256 } from "../platform/index.ts";

/** A meter where someone is current, with the record that their address answers for. */
export type Place = { mpxn: string; meter: Meter; record: Addressee };

/** `key` stands for exactly these meters, so nobody agrees to one that their page did not show. */
export type Home = { key: string; address: Address | null; places: Place[] };

/** Any company can name anyone at any number of meters. Those where they have confirmed come first. */
const MOST_READ = 100;

function electricityFirst(places: Place[]): Place[] {
  const rank = ({ mpxn }: Place): number => ["electricity", "gas", "unknown"].indexOf(fuelOf(mpxn));
  return places.toSorted((a, b) => rank(a) - rank(b));
}

async function placesOf(ctx: SqlContext, personId: string): Promise<Place[]> {
  const known = new Set((await householdsOf(ctx, personId)).flatMap(({ mpxn, isNamed }) => (isNamed ? [] : mpxn)));
  const named = (await tenuresOf(ctx, personId)).filter(({ isNamed }) => isNamed);
  const mpxns = [...new Set(pluck(named, "mpxn"))]
    .sort((a, b) => Number(known.has(b)) - Number(known.has(a)))
    .slice(0, MOST_READ);
  const meters = await readMeters(ctx, mpxns);
  return mpxns.flatMap((mpxn) => {
    const meter = meters.get(mpxn);
    const record = meter && addresseeAmong(recordsNaming(currentRecords(meter), personId));
    return meter && record ? { mpxn, meter, record } : [];
  });
}

/** The meters where they are current, by address. One with no address is a home of its own. `salt` is the link's secret. */
export async function homesOf(ctx: SqlContext, personId: string, salt: string): Promise<Home[]> {
  const homes: (Omit<Home, "key"> & { at: string })[] = [];
  for (const place of electricityFirst(await placesOf(ctx, personId))) {
    const address = postalAddressOf(place.meter, personId);
    const at = homeKeyOf(place.meter, personId);
    // A home too large for one consent is listed in parts.
    const home = homes.find((each) => each.at === at && each.places.length < MOST_METERS);
    if (home) home.places.push(place);
    else homes.push({ at, address, places: [place] });
  }
  return homes.map(({ address, places }) => ({
    key: sha256(`${salt} ${pluck(places, "mpxn").sort()}`).slice(0, 16),
    address,
    places,
  }));
}

/** The meters of the homes with these keys. None, if any key is no longer a home's. */
export function placesIn(homes: Home[], keys: string[]): Place[] {
  const chosen = homes.filter(({ key }) => keys.includes(key));
  return chosen.length === new Set(keys).size ? electricityFirst(chosen.flatMap(({ places }) => places)) : [];
}
