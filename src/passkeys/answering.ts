import { bestFirst, type Occupant } from "../identity/meter.ts";
import { peopleOn } from "../identity/tenures.ts";
import type { SqlContext } from "../platform/context.ts";
import { type Passkey, passkeysOf } from "./store.ts";

/** A passkey, and the record that it answers for. */
export type Answering = { passkey: Passkey; record: Occupant };

/** A passkey answers for every record that its person is on, unless the record's owner has shut it out. */
export function answersFor({ personId, barredBy }: Passkey, record: Occupant): boolean {
  return !record.erasedOn && peopleOn(record).includes(personId) && !barredBy.includes(record.duid);
}

/** Those that answer for any of these records. With `only`, that person's alone. */
export async function passkeysFor(ctx: SqlContext, records: Occupant[], only?: string): Promise<Answering[]> {
  const best = records.toSorted(bestFirst);
  return (await passkeysOf(ctx, only ? [only] : records.flatMap(peopleOn))).flatMap((passkey) => {
    const answered = best.filter((record) => answersFor(passkey, record));
    const record = answered.find(({ ir }) => ir === passkey.ir) ?? answered[0];
    return record ? [{ passkey, record }] : [];
  });
}

/** What their owners are shown: those that were made on these records, and still answer for them. */
export async function passkeysMadeOn(ctx: SqlContext, records: Occupant[]): Promise<Passkey[]> {
  const byIr = new Map(records.map((record) => [record.ir, record]));
  return (await passkeysOf(ctx, records.flatMap(peopleOn))).filter((passkey) => {
    const record = byIr.get(passkey.ir);
    return record !== undefined && answersFor(passkey, record);
  });
}
