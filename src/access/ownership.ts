// Whose an access record is. That is decided here as it is written, and no later edit of a company's changes it.

import type { Occupant } from "../identity/meter.ts";
import { passkeysFor } from "../passkeys/answering.ts";
import type { SqlContext } from "../platform/context.ts";
import type { Grant } from "./store.ts";

/** Whoever confirmed it; or else whom its identity record names; or else whoever holds that record's first passkey. */
export async function ownerOf(ctx: SqlContext, on: Occupant, confirmer?: string): Promise<string | null> {
  return confirmer ?? on.personId ?? (await passkeysFor(ctx, [on]))[0]?.passkey.personId ?? null;
}

/** Whether it stands on this identity record, which has not been handed over since. */
export function standsOn({ ir, handovers }: Grant, record: Occupant | undefined): record is Occupant {
  return record?.ir === ir && record.handovers === handovers;
}

/** Only its own person can renew it. If it has yet to have one, whoever answers for its record becomes that person. */
export function mayRenew(grant: Grant, personId: string, through: Occupant): boolean {
  return grant.personId === null ? standsOn(grant, through) : grant.personId === personId;
}
