// What a customer can say about who lives at a meter. All pure.

import type { Person } from "../people/store.ts";
import { isEmail, mailboxOf } from "../platform/addresses.ts";
import { newId } from "../platform/ids.ts";
import { amend, type Dispute, type Meter, type Naming, type Notice, put, type Resident } from "./household.ts";
import { noticesAbout } from "./incumbents.ts";
import { isDisplaced, isSettled } from "./settling.ts";

const MOST_HOUSEMATES = 10;

export type NamingProblem = "email-format" | "own-address" | "too-many-housemates";

export function addNaming(meter: Meter, personId: string, namedId: string, typed: string | null): Meter {
  const before = meter.namings.find((each) => each.personId === personId && each.namedId === namedId);
  const fresh = {
    id: newId("nam"),
    personId,
    namedId,
    typed,
    ir: null,
    vouchedFor: null,
    createdAt: meter.now.toISOString(),
  };
  return put(meter, "namings", [{ ...fresh, ...before, lapsedBy: null }]);
}

/** The people whom someone has named, whether or not that has had any effect. */
export function housematesOf(meter: Meter, personId: string): Naming[] {
  return meter.namings.filter((each) => each.personId === personId && each.typed);
}

/**
 * A current resident or an objector. One who named a housemate in answer to a notice may too, whether or not that was the
 * newcomer, or the button would tell them which.
 */
export function mayName(meter: Meter, namer: string): boolean {
  const hasAnswered = ({ personId, answer, movedOutAt }: Notice): boolean =>
    personId === namer && !movedOutAt && (answer === "housemate" || answer === "nobody-else");
  return isSettled(meter, namer) || meter.notices.some(hasAnswered);
}

/** `typed` has been normalised. */
export function namingProblem(meter: Meter, namer: Person, typed: string): NamingProblem | undefined {
  if (!isEmail(typed)) return "email-format";
  if (mailboxOf(typed) === namer.email) return "own-address";
  const others = housematesOf(meter, namer.personId).filter((each) => each.typed !== mailboxOf(typed));
  return others.length >= MOST_HOUSEMATES ? "too-many-housemates" : undefined;
}

/** "That was me". If they are a resident, whoever else lived here has already heard of them, so nobody need be waited for. */
export function vouchFor(before: Meter, personId: string, newcomer: string): Meter {
  const meter = addNaming(before, personId, newcomer, null);
  const awaited = isSettled(meter, personId) ? noticesAbout(meter, newcomer).filter(({ answer }) => !answer) : [];
  return amend(meter, "notices", awaited, { setAsideAt: meter.now.toISOString() });
}

/** Ends their residency, and whatever they were being waited for or had objected to. */
export function leave(meter: Meter, personId: string): Meter {
  const left = { movedOutAt: meter.now.toISOString() };
  const isTheirs = (row: Resident | Notice): boolean => row.personId === personId && !row.movedOutAt;
  const residentLeft = amend(meter, "residents", meter.residents.filter(isTheirs), left);
  return amend(residentLeft, "notices", meter.notices.filter(isTheirs), left);
}

export function hasAsked(meter: Meter, personId: string): boolean {
  return meter.disputes.some((each) => each.personId === personId && !each.noticeId);
}

/** "I still live here", which changes nobody's occupancy. Undefined if there is nothing new to look at. */
export function lookAskedBy(meter: Meter, personId: string): Dispute | undefined {
  if (!isDisplaced(meter, personId) || hasAsked(meter, personId)) return undefined;
  return { id: newId("dis"), personId, noticeId: null, isAsleep: false, createdAt: meter.now.toISOString() };
}
