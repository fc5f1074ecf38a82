import { deadlineOf, type Meter } from "./household.ts";
import { noticesAbout, stanceOf } from "./incumbents.ts";
import { occupancyOf } from "./rule.ts";

/** When an `unsettled` newcomer's wait ends, if nobody answers. Null for anyone else. */
export function settlesByOf(meter: Meter, personId: string): Date | null {
  const awaited = noticesAbout(meter, personId).filter((notice) => stanceOf(meter, notice, personId) === "awaited");
  if (awaited.length === 0 || occupancyOf(meter, personId) !== "unsettled") return null;
  return awaited.map(deadlineOf).reduce((a, b) => (a > b ? a : b));
}
