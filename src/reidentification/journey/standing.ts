// What is true now, for a page that would otherwise speak only of its own request.

import { reasonAgainst } from "../../access/check.ts";
import type { ConsentRequest } from "../../access/consent-request.ts";
import { findGrants } from "../../access/store.ts";
import { endingOf } from "../../identity/standing.ts";
import { readMeters } from "../../occupancy/store.ts";
import { pluck, type SqlContext } from "../../platform/index.ts";
import type { Request } from "./request.ts";

/** The consent that a renewal would replace. `until` is null if it has no end date. */
export type Earlier = { until: Date | null };

/** Only what is this customer's, and still active. At several meters, it is the one that lasts longest. */
export async function earlierConsentOf(
  ctx: SqlContext,
  { duid, personIds }: Request,
  consent: ConsentRequest | undefined,
): Promise<Earlier | null> {
  if (!consent?.renews.length) return null;
  const grants = await findGrants(ctx, { aks: consent.renews, duid, state: "ACTIVE" });
  const ends = grants
    .filter(({ personId, wasConsent }) => wasConsent && personIds.includes(personId ?? ""))
    .map(({ expiry }) => expiry?.getTime() ?? Number.POSITIVE_INFINITY);
  if (ends.length === 0) return null;
  const last = Math.max(...ends);
  return { until: Number.isFinite(last) ? new Date(last) : null };
}

export type ConsentState = "active" | "paused" | "ended";

/** What has become of the consent that a request made, at each meter. It follows the providers' check. */
export async function consentStatesOf(ctx: SqlContext, request: Request): Promise<Map<string, ConsentState>> {
  const states = new Map<string, ConsentState>();
  if (!request.accessKeys) return states;
  const grants = await findGrants(ctx, { aks: pluck(request.accessKeys, "ak") });
  const meters = await readMeters(ctx, pluck(grants, "mpxn"));
  const holder = { status: request.companyActive ? "active" : "suspended" };
  for (const { mpxn } of request.accessKeys) {
    const meter = meters.get(mpxn);
    const live = grants.filter((grant) => grant.mpxn === mpxn && grant.state === "ACTIVE");
    const covers = meter && live.some((grant) => reasonAgainst(meter, grant, holder) === null);
    states.set(mpxn, covers ? "active" : live.length > 0 ? "paused" : "ended");
  }
  return states;
}

/** Whether the record that a link went to has ended because its person left. */
export function hasMovedOut({ meter, mailedProof, personIds }: Request): boolean {
  const record = meter?.records.find(
    ({ ir, personId }) => ir === mailedProof?.ir && personIds.includes(personId ?? ""),
  );
  const ending = meter && record && endingOf(record, meter);
  return ending === "customer-moved-out" || ending === "move-out-date" || ending === "tenancy-change";
}
