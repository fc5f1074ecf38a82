// How an objection or a request for a look has ended, as its maker may know it. All pure.

import { recordsNaming } from "../identity/meter.ts";
import { currentRecordsOf, hasMovedOut, isCurrent, isUndone } from "./currency.ts";
import { type Dispute, type Meter, residentOf } from "./household.ts";
import { isDisplaced } from "./settling.ts";

export type Outcome = "restored" | "lapsed" | "dismissed" | "left";

const afterwards = (meter: Meter, personId: string): Outcome => (isCurrent(meter, personId) ? "restored" : "lapsed");

/** Naming the newcomer also ends an objection. That is left out, or it would show who the newcomer is. */
export function outcomeOfObjection(meter: Meter, personId: string, noticeId: string): Outcome | undefined {
  const notice = meter.notices.find(({ id }) => id === noticeId);
  if (notice && hasMovedOut(meter, notice)) return "left";
  if (notice?.setAsideAt) return "dismissed";
  // Once its newcomer has been erased, it goes on as a request for a look.
  const isOpen = ({ noticeId: about, isAsleep }: Dispute): boolean => (about ? !isAsleep : !notice);
  if (meter.disputes.some((each) => each.personId === personId && isOpen(each))) return undefined;
  if (!notice && isDisplaced(meter, personId)) return "dismissed";
  const newcomer = notice && !isUndone(meter, notice) && meter.residents.find(({ id }) => id === notice.newcomerId);
  const isStillThere = newcomer && !newcomer.movedOutAt && currentRecordsOf(meter, newcomer.personId).length > 0;
  return isStillThere ? undefined : afterwards(meter, personId);
}

export function outcomeOfLook(meter: Meter, personId: string, disputeId: string): Outcome | undefined {
  if (meter.disputes.some(({ id }) => id === disputeId)) return undefined;
  if (isDisplaced(meter, personId)) return "dismissed";
  if (isCurrent(meter, personId)) return "restored";
  const rows = [residentOf(meter, personId), ...meter.notices.filter((each) => each.personId === personId)];
  const hasLeft =
    rows.some((row) => row && hasMovedOut(meter, row)) ||
    recordsNaming(meter.records, personId).some(({ leftOn }) => leftOn);
  return hasLeft ? "left" : "lapsed";
}

/** An objection can sleep and wake again and again at a company's will, so only what moves it on is news. */
export function isNews(kind: "objection" | "look", told: string | null, outcome: Outcome): boolean {
  if (told === null) return true;
  if (kind === "look" || told === "left" || told === "dismissed") return false;
  return outcome === "dismissed" || (told === "lapsed" && outcome === "restored");
}
