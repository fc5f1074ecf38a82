import { fuelOf, lastFour } from "../identity/mpxn.ts";
import type { SqlContext } from "../platform/context.ts";

/** All of a meter number that a page shows. */
export type MeterName = { fuel: ReturnType<typeof fuelOf>; lastFour: string };

export function meterNameOf(mpxn: string): MeterName {
  return { fuel: fuelOf(mpxn), lastFour: lastFour(mpxn) };
}

const shortened = (hash: string): string => hash.slice(-22);

/** Stands for a meter in the account's links and forms, which keeps its number out of histories and proxies' logs. */
export function meterKeyOf(ctx: SqlContext, mpxn: string): string {
  return shortened(ctx.keyring.hash(`meter ${mpxn}`));
}

export function hasKey(ctx: SqlContext, mpxn: string, key: string): boolean {
  return ctx.keyring.hashes(`meter ${mpxn}`).map(shortened).includes(key);
}
