// The directory can change between an ask, its printing and its code.

import { type Home, homeOf, homesAt } from "../directory/homes.ts";
import { addressKey } from "../directory/places.ts";
import { entriesOf } from "../directory/store.ts";
import type { Context, SqlContext } from "../platform/index.ts";
import { type Letter, wasPicked } from "./store.ts";

/** Where a waiting letter goes. `homes` has its meters' homes today. If they have moved, an address that was picked stands. */
export async function homeToPostTo(ctx: Context, { id, home: was }: Letter, homes: Map<string, Home>): Promise<Home> {
  const isSame = ({ key, address }: Home): boolean =>
    key === was.key || addressKey(address) === addressKey(was.address);
  const now = was.mpxns.flatMap((mpxn) => homes.get(mpxn) ?? []);
  const picked = async (): Promise<Home | undefined> =>
    (await wasPicked(ctx, id)) ? (await homesAt(ctx, was.address.postcode)).find(isSame) : undefined;
  return now.find(isSame) ?? (await picked()) ?? now[0] ?? was;
}

/** A letter shows only who is at the address on it. Were a UPRN enough, one that went to the wrong door would prove the right one. */
export async function homeProvedBy(ctx: SqlContext, { home: was }: Letter): Promise<Home | undefined> {
  const stayed = (await entriesOf(ctx, was.mpxns)).find(
    ({ address }) => addressKey(address) === addressKey(was.address),
  );
  return stayed && homeOf(ctx, stayed.mpxn);
}
