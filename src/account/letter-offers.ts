// What the account and a landing offer by letter.

import { hasHomes } from "../directory/store.ts";
import type { Address } from "../identity/personal.ts";
import { currentRecordsOf } from "../occupancy/currency.ts";
import { homeKeyOf, postalAddressOf } from "../occupancy/postal-address.ts";
import { homeProofOf } from "../occupancy/proofs.ts";
import { isDisplaced } from "../occupancy/settling.ts";
import { readMeters } from "../occupancy/store.ts";
import { type Context, groupBy, pluck } from "../platform/index.ts";
import { type AwaitedLetter, askerOf, awaitedLetters } from "./letter-asks.ts";
import { type MeterName, meterKeyOf, meterNameOf } from "./meter-names.ts";
import { heldMeters } from "./meters.ts";

/** A home where they are current or displaced, and have no proof. `key` is of one of its meters. */
export type Unproved = { key: string; name: MeterName; address: Address | null; isDisplaced: boolean };

export type Offers = { awaited: AwaitedLetter[]; unproved: Unproved[] };

/** A company can name someone at any number of meters. The account has the rest. */
const MOST_LOOKED_AT = 10;

/** Null if the directory is empty, or the link leads to no open request with no meter. */
export async function offersAtLink(ctx: Context, link: string): Promise<Offers | null> {
  const asker = (await hasHomes(ctx)) && (await askerOf(ctx, { link }));
  if (!asker) return null;
  const { personId } = asker;
  const held = (await heldMeters(ctx, { personId, hasAddress: true })).slice(0, MOST_LOOKED_AT);
  const meters = [...(await readMeters(ctx, pluck(held, "mpxn"))).values()].filter(
    (meter) => !homeProofOf(meter, personId),
  );
  const unproved = [...groupBy(meters, (meter) => homeKeyOf(meter, personId)).values()].flatMap((home) => {
    const displaced = home.find((meter) => isDisplaced(meter, personId));
    const meter = displaced ?? home.find((each) => currentRecordsOf(each, personId).length > 0);
    if (!meter) return [];
    const named = { key: meterKeyOf(ctx, meter.mpxn), name: meterNameOf(meter.mpxn) };
    return { ...named, address: postalAddressOf(meter, personId), isDisplaced: displaced !== undefined };
  });
  return { awaited: await awaitedLetters(ctx, asker), unproved };
}
