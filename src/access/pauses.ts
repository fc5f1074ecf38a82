import type { Meter } from "../occupancy/household.ts";
import { isDisplaced } from "../occupancy/settling.ts";
import { settlesByOf } from "../occupancy/waiting.ts";
import { reasonAgainst } from "./check.ts";
import { occupancyOfAccess } from "./occupancy.ts";
import type { Grant } from "./store.ts";

export type Pause = {
  cause: "holder" | "displaced" | "not-current" | "waiting" | "unannounced" | "disputed" | "unconfirmed";
  until?: Date;
};

/** Why access that has not ended releases nothing. The provider's check decides, and this only puts it for a customer. */
export function pauseOf(meter: Meter, grant: Grant, holder: { status: string }): Pause | null {
  const reason = grant.state === "ACTIVE" && reasonAgainst(meter, grant, holder);
  const personId = grant.personId ?? "";
  if (!reason) return null;
  if (reason === "holder-not-active") return { cause: "holder" };
  if (reason === "occupant-left") return { cause: isDisplaced(meter, personId) ? "displaced" : "not-current" };
  if (reason !== "occupant-unsettled") return { cause: "unconfirmed" };
  if (occupancyOfAccess(meter, grant) === "disputed") return { cause: "disputed" };
  const until = settlesByOf(meter, personId);
  return until ? { cause: "waiting", until } : { cause: "unannounced" };
}
