// The two sides of a dispute. All pure.

import type { Occupant } from "../identity/meter.ts";
import { type HomeProof, hasMovedIn, isWaitingProof } from "../identity/standing.ts";
import { peopleOn } from "../identity/tenures.ts";
import { pluck } from "../platform/lists.ts";
import { isCurrent, latestRecordsOf, recordsOf } from "./currency.ts";
import { type Dispute, type Meter, residentOf } from "./household.ts";
import { hasNamed } from "./incumbents.ts";

/** Whom an objection is to. A request for a look is about nobody in particular. */
function newcomerOf(meter: Meter, { noticeId }: Dispute): string | undefined {
  const newcomerId = meter.notices.find(({ id }) => id === noticeId)?.newcomerId;
  return meter.residents.find(({ id }) => id === newcomerId)?.personId;
}

/** Their own record may be among those erased, or have been given to someone else. */
function dateOf(meter: Meter, personId: string): string {
  const stays = [residentOf(meter, personId), ...meter.notices.filter((notice) => notice.personId === personId)];
  return latestRecordsOf(meter, personId)[0]?.moveInDate ?? stays.find(Boolean)?.movedInOn ?? "";
}

/** The proofs of the home that still stand for someone. */
export function proofsOf(meter: Meter, personId: string): HomeProof[] {
  return recordsOf(meter, personId).flatMap((record) =>
    record.proof && (record.standing === "current" || record.standing === "displaced") ? record.proof : [],
  );
}

/**
 * What upholding it voids, whichever companies hold them: the newcomer's records, but for those of an earlier stay, and
 * any other that displaces whoever raised it. Their own records are left, and those of a housemate whom they have named.
 * A proof keeps the newcomer current whatever its date, so it is never of an earlier stay.
 */
export function recordsAgainst(meter: Meter, dispute: Dispute): Occupant[] {
  const { personId: raiser } = dispute;
  const [since, newcomer] = [dateOf(meter, raiser), newcomerOf(meter, dispute)];
  const isOut = !isCurrent(meter, raiser);
  const newcomersLatest = newcomer ? latestRecordsOf(meter, newcomer) : [];
  const safeUntil = [since, ...pluck(proofsOf(meter, raiser), "printedOn")].sort().at(-1) ?? since;
  const isAgainst = (record: Occupant): boolean => {
    const people = peopleOn(record);
    if (record.voidedBy || record.createdInError || people.includes(raiser)) return false;
    if (newcomer && people.includes(newcomer)) {
      const provesThem = Boolean(record.proof) && record.standing !== "ended";
      return provesThem || record.moveInDate >= since || newcomersLatest.includes(record);
    }
    if (record.personId && hasNamed(meter, raiser, record.personId)) return false;
    return isOut && record.moveInDate > safeUntil && hasMovedIn(record, meter.today) && !isWaitingProof(record);
  };
  return meter.records.filter(isAgainst).sort((a, b) => a.ir.localeCompare(b.ir));
}

/** A record that names nobody is a side of its own. */
export type Side = { role: "raiser" | "newcomer" | "other"; personId: string | null; records: Occupant[] };

/** Whoever raised it first, then the newcomer, then anyone else whose record stands against them. */
export function sidesOf(meter: Meter, dispute: Dispute): Side[] {
  const sideOf = (role: Side["role"], personId: string): Side => ({
    role,
    personId,
    records: recordsOf(meter, personId),
  });
  const newcomer = newcomerOf(meter, dispute);
  const sides = [sideOf("raiser", dispute.personId), ...(newcomer ? [sideOf("newcomer", newcomer)] : [])];
  for (const record of recordsAgainst(meter, dispute)) {
    if (sides.some(({ records }) => records.includes(record))) continue;
    const [personId] = peopleOn(record);
    sides.push(personId ? sideOf("other", personId) : { role: "other", personId: null, records: [record] });
  }
  return sides;
}
