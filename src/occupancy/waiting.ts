// How long people wait: a newcomer to be let in, and someone displaced to be told. All pure.

import { addSeconds, DAY } from "../platform/clock.ts";
import { deadlineOf, type Meter, put } from "./household.ts";
import { noticesAbout, stanceOf } from "./incumbents.ts";
import { occupancyOf } from "./rule.ts";
import { isDisplaced } from "./settling.ts";

/** When an `unsettled` newcomer's wait ends, if nobody answers. Null for anyone else. */
export function settlesByOf(meter: Meter, personId: string): Date | null {
  const awaited = noticesAbout(meter, personId).filter((notice) => stanceOf(meter, notice, personId) === "awaited");
  if (awaited.length === 0 || occupancyOf(meter, personId) !== "unsettled") return null;
  return awaited.map(deadlineOf).reduce((a, b) => (a > b ? a : b));
}

/** A day leaves time for a wrong import to be undone before anybody is alarmed. */
export function noteDisplaced(meter: Meter): Meter {
  const changed = meter.residents.flatMap((resident) => {
    const isNow = isDisplaced(meter, resident.personId);
    if (isNow === Boolean(resident.displacedSince)) return [];
    const after = (seconds: number): string | null => (isNow ? addSeconds(meter.now, seconds).toISOString() : null);
    return { ...resident, displacedSince: after(0), pauseMailAt: after(DAY) };
  });
  return put(meter, "residents", changed);
}
