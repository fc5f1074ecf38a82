import { homeKeyOf } from "../occupancy/postal-address.ts";
import { readMeters } from "../occupancy/store.ts";
import { householdView } from "../occupancy/views.ts";
import { type Context, pluck } from "../platform/index.ts";
import { hasKey, type MeterName, meterKeyOf, meterNameOf } from "./meter-names.ts";
import { heldMeters } from "./meters.ts";
import { findSession } from "./sessions.ts";

/** A company can name someone at any number of meters. Those where they have confirmed are looked at first. */
const MOST_LOOKED_AT = 50;

export type OtherMeter = { mpxn: string; key: string; name: MeterName };

/** The other meters at the same postal address, which they have not yet left. */
export async function othersOfHome(ctx: Context, personId: string, mpxn: string): Promise<OtherMeter[]> {
  const held = (await heldMeters(ctx, { personId, hasAddress: true })).slice(0, MOST_LOOKED_AT);
  const homes = [...(await readMeters(ctx, [mpxn, ...pluck(held, "mpxn")])).values()].map((meter) => ({
    meter,
    home: homeKeyOf(meter, personId),
  }));
  const here = homes.find(({ meter }) => meter.mpxn === mpxn)?.home;
  return homes
    .filter(({ meter, home }) => home === here && meter.mpxn !== mpxn)
    .filter(({ meter }) => householdView(meter, personId, new Map()).mayMoveOut)
    .map(({ meter }) => ({ mpxn: meter.mpxn, key: meterKeyOf(ctx, meter.mpxn), name: meterNameOf(meter.mpxn) }));
}

/** Those of them whose keys were ticked. */
export async function tickedOfHome(ctx: Context, personId: string, mpxn: string, keys: string[]): Promise<string[]> {
  const others = keys.length > 0 ? pluck(await othersOfHome(ctx, personId, mpxn), "mpxn") : [];
  return others.filter((other) => keys.slice(0, MOST_LOOKED_AT).some((key) => hasKey(ctx, other, key)));
}

export async function otherMeters(ctx: Context, sessionId: string | undefined, mpxn: string): Promise<OtherMeter[]> {
  const person = (await findSession(ctx, sessionId))?.person;
  return person?.hasAddress ? othersOfHome(ctx, person.personId, mpxn) : [];
}
