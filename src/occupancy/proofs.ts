// What a proof by letter adds to a household. All pure.

import { type Occupant, recordsNaming } from "../identity/meter.ts";
import { type HomeProof, isWaitingProof, withStanding } from "../identity/standing.ts";
import { pluck } from "../platform/lists.ts";
import { currentRecords, latestRecordsOf } from "./currency.ts";
import { type Meter, residentOf } from "./household.ts";

/** Their latest that is current. */
export function homeProofOf(meter: Meter, personId: string): HomeProof | undefined {
  return recordsNaming(currentRecords(meter), personId)
    .flatMap(({ proof }) => proof ?? [])
    .sort((a, b) => Date.parse(b.provedAt) - Date.parse(a.provedAt))[0];
}

export function waitingProofsOf({ records }: Meter, personId: string): Occupant[] {
  return records.filter((each) => isWaitingProof(each) && each.standing === "current" && each.personId === personId);
}

/** Whether they have a proof that is newer than their wait, so that its incumbents have yet to be worked out. */
export function hasUnannouncedProof(meter: Meter, personId: string): boolean {
  const since = Date.parse(residentOf(meter, personId)?.newcomerSince ?? "") || 0;
  return waitingProofsOf(meter, personId).some(({ proof }) => Date.parse(proof?.provedAt ?? "") > since);
}

/** The current records of others with a later date, beside which only a waiting proof keeps someone current. */
export function laterThanProof(meter: Meter, personId: string): Occupant[] {
  if (waitingProofsOf(meter, personId).length === 0) return [];
  const date = latestRecordsOf(meter, personId)[0]?.moveInDate ?? "";
  return currentRecords(meter).filter(({ moveInDate }) => moveInDate > date);
}

/** Nobody is left to hear from, so their proofs now displace as any record does. */
export function settleProofs(meter: Meter, personId: string): Meter {
  const waiting = waitingProofsOf(meter, personId);
  if (waiting.length === 0) return meter;
  const records = meter.records.map((record) =>
    record.proof && waiting.includes(record) ? { ...record, proof: { ...record.proof, isSettled: true } } : record,
  );
  const settledProofs = [...(meter.settledProofs ?? []), ...pluck(waiting, "ir")];
  return { ...meter, records: withStanding(records, meter), settledProofs };
}
