import { recordsNaming } from "../identity/meter.ts";
import { OUR_OWN } from "../identity/standing.ts";
import { currentRecords, isCurrent } from "./currency.ts";
import type { Meter } from "./household.ts";
import { noticesAbout, stanceOf, untoldOf } from "./incumbents.ts";

export const occupancies = ["not-current", "disputed", "unsettled", "corroborated", "claimed"] as const;
export type Occupancy = (typeof occupancies)[number];

/** How sure we are that someone lives at a meter: the first of these that is true. docs/records.md explains each. */
export function occupancyOf(meter: Meter, personId: string): Occupancy {
  if (!isCurrent(meter, personId)) return "not-current";
  const stances = noticesAbout(meter, personId).map((notice) => stanceOf(meter, notice, personId));
  if (stances.includes("objects")) return "disputed";
  if (stances.includes("awaited") || untoldOf(meter, personId).length > 0) return "unsettled";
  const companies = new Set(recordsNaming(currentRecords(meter), personId).map(({ duid }) => duid));
  return [OUR_OWN, ...meter.activeDuids].filter((duid) => companies.has(duid)).length >= 2 ? "corroborated" : "claimed";
}
