import { fix, toNormalised } from "postcode";
import type { Address } from "../identity/personal.ts";
import { pluck, type SqlContext } from "../platform/index.ts";
import { inStreetOrder } from "./order.ts";
import { addressKey, homeKey } from "./places.ts";
import { type Entry, entriesAt, entriesOf, entriesOfHomes } from "./store.ts";

/** `id` may go in a form, since it reveals nothing. `key` and `mpxns` must not, until the home is proved. */
export type Home = { id: string; key: string; address: Address; mpxns: string[] };

/** A postcode as it is properly written, whatever its case, spacing, or mix-up of O and 0. Undefined if it is not one. */
export function readPostcode(typed: string): string | undefined {
  const fixed = fix(typed.normalize("NFKC").replace(/[^\p{L}\p{N}]/gu, ""));
  // The library leaves this one, since a letter may stand there, as in W1A. An O never does.
  return toNormalised(fixed.replace(/(?<=\d)O /, "0 ")) ?? undefined;
}

/** A meter with no UPRN joins the one that has its address. If several have it, we cannot tell which. */
function intoHomes({ keyring }: SqlContext, entries: Entry[]): Home[] {
  const uprns = new Map<string, string | undefined>();
  for (const { address, uprn } of entries.filter(({ uprn }) => uprn)) {
    const key = addressKey(address);
    uprns.set(key, uprns.has(key) && uprns.get(key) !== uprn ? undefined : uprn);
  }
  const homes = new Map<string, Home>();
  // Electricity first, whose spelling of the address then stands for the home.
  const ordered = entries.toSorted((a, b) => b.mpxn.length - a.mpxn.length || a.mpxn.localeCompare(b.mpxn));
  for (const { mpxn, address, uprn = uprns.get(addressKey(address)) } of ordered) {
    const key = homeKey({ address, uprn });
    const home = homes.get(key) ?? { id: keyring.hash(`home id ${key}`), key, address, mpxns: [] };
    home.mpxns.push(mpxn);
    homes.set(key, home);
  }
  return [...homes.values()];
}

async function homesIn(ctx: SqlContext, postcodes: string[]): Promise<Home[]> {
  const here = await entriesAt(ctx, postcodes);
  // The meters of one UPRN need not agree about its postcode.
  const keys = new Set(here.filter(({ uprn }) => uprn).map(homeKey));
  return intoHomes(ctx, [...here, ...(await entriesOfHomes(ctx, [...keys], pluck(here, "mpxn")))]);
}

export async function homesAt(ctx: SqlContext, typed: string): Promise<Home[]> {
  return inStreetOrder(await homesIn(ctx, [typed, readPostcode(typed) ?? typed]));
}

/** The home of each of these meters that is listed. */
export async function homesOf(ctx: SqlContext, mpxns: string[]): Promise<Map<string, Home>> {
  const postcodes = (await entriesOf(ctx, mpxns)).map(({ address }) => address.postcode);
  const wanted = new Set(mpxns);
  return new Map(
    (await homesIn(ctx, postcodes)).flatMap((home) =>
      home.mpxns.filter((mpxn) => wanted.has(mpxn)).map((mpxn) => [mpxn, home] as const),
    ),
  );
}

export async function homeOf(ctx: SqlContext, mpxn: string): Promise<Home | undefined> {
  return (await homesOf(ctx, [mpxn])).get(mpxn);
}
