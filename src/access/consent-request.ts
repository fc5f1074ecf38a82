import type { Occupancy } from "../occupancy/rule.ts";
import { ApiError, type SqlContext } from "../platform/index.ts";
import { findGrants } from "./store.ts";
import { expiryOf, type Terms } from "./terms.ts";

/** What a start asks the customer to agree to. It is plain JSON, and is stored encrypted with the request. */
export type ConsentRequest = { terms: Terms; alsoMpxns: string[]; renews: string[] };

/** `occupancy` is as it stood on agreeing. It is null at the further meters of a request that release 0.2.0 stored. */
export type AccessKey = { mpxn: string; ak: string; fuel: "electricity" | "gas" | null; occupancy: Occupancy | null };

/** For one request. */
export const MOST_METERS = 11;

/** Every meter that the request is about, its own first. */
export function metersOf(mpxn: string | null, request: Pick<ConsentRequest, "alsoMpxns"> | undefined): string[] {
  return mpxn === null ? [] : [...new Set([mpxn, ...(request?.alsoMpxns ?? [])])];
}

/** Refuses at the start what the caller can put right. It reads only the caller's own records, so it reveals nothing.
 * Gives whoever confirmed the keys that it renews, at its own meter first. */
export async function checkConsentRequest(
  ctx: SqlContext,
  duid: string,
  mpxn: string | null,
  request: ConsentRequest | undefined,
): Promise<string | undefined> {
  if (!request) return undefined;
  const now = ctx.clock.now();
  const expiry = expiryOf(request.terms);
  if (expiry && expiry <= now) {
    const field = "access-record.access-event.expiry";
    throw new ApiError("VAL001", `${field} has already passed. Give a later time, or null for none.`, { field });
  }
  if (request.renews.length === 0) return undefined;
  const rows = await findGrants(ctx, { aks: request.renews, duid });
  const meters = metersOf(mpxn, request);
  for (const [index, ak] of request.renews.entries()) {
    const field = `renews[${index}]`;
    const row = rows.find((each) => each.ak === ak);
    if (!row) throw new ApiError("NOT001", `${field} is not one of your keys. GET /v1/records lists them.`, { field });
    const { state } = row;
    if (state !== "ACTIVE")
      throw new ApiError("CON001", `${field} is ${state}. Leave it out, and a new record is made.`, { field });
    if (!meters.includes(row.mpxn))
      throw new ApiError("CON001", `${field} is for meter ${row.mpxn}. Add that meter to also-mpxns.`, { field });
  }
  const confirmed = rows.filter(({ isConfirmed }) => isConfirmed);
  return (confirmed.findLast((row) => row.mpxn === mpxn) ?? confirmed.at(-1))?.personId ?? undefined;
}
