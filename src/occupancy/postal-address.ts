// The postal address that a person is shown for a meter. A company that came later cannot choose it. All pure.

import { addressKey } from "../directory/places.ts";
import { type Occupant, recordsNaming } from "../identity/meter.ts";
import type { Address } from "../identity/personal.ts";
import { recordOf } from "./currency.ts";
import { type Meter, put, type Resident, residentOf } from "./household.ts";

function mayShow(record: Occupant | undefined): boolean {
  return record !== undefined && !record.voidedBy && !record.createdInError && record.verificationOutcome !== "failed";
}

/** A record's age counts from when it came to name them, or an old one could be pointed at anybody. */
function fromOldestRecord(meter: Meter, personId: string): Resident["home"] {
  const [oldest] = recordsNaming(meter.records, personId)
    .filter(mayShow)
    .sort((a, b) => (a.emailSetAt ?? 0) - (b.emailSetAt ?? 0) || a.ir.localeCompare(b.ir));
  return oldest && { ir: oldest.ir, address: oldest.address ?? null };
}

/** The directory's, once they have had a letter there. */
function provedAddressOf(meter: Meter, personId: string): Address | undefined {
  return recordsNaming(meter.records, personId).find((record) => record.proof && mayShow(record))?.address;
}

/** That of their oldest record at the meter, as it stood when they first confirmed. Never one from a later company. */
export function postalAddressOf(meter: Meter, personId: string): Address | null {
  const kept = residentOf(meter, personId)?.home;
  const oldest = kept && mayShow(recordOf(meter, kept.ir)) ? kept : fromOldestRecord(meter, personId);
  return oldest?.address ?? provedAddressOf(meter, personId) ?? null;
}

/** Writes the address down for whoever has confirmed and has none yet. */
export function keepAddresses(meter: Meter): Meter {
  const kept = meter.residents.flatMap((resident) => {
    const home = resident.home ? undefined : fromOldestRecord(meter, resident.personId);
    return home ? { ...resident, home } : [];
  });
  return put(meter, "residents", kept);
}

/** The same for the meters of one home, however each company spaces and capitalises it. With no address, a meter is alone. */
export function homeKeyOf(meter: Meter, personId: string): string {
  const address = provedAddressOf(meter, personId) ?? postalAddressOf(meter, personId);
  // Companies differ about a village and its post town.
  return address ? addressKey({ ...address, townCity: "" }) : meter.mpxn;
}
