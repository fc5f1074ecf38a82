import { optionalTimestamp, timestamp } from "../platform/clock.ts";
import type { Overview } from "./overview.ts";

/** Everything that the account shows, and the personal data behind it, in the API's own words. */
export function downloadOf({ email, meters, companies }: Overview, now: Date): object {
  return {
    "downloaded-at": timestamp(now),
    email,
    meters: meters.map(({ mpxn, records, access, passkeys, requests }) => ({
      mpxn,
      "identity-records": records.map((record) => ({
        "held-by": companies.get(record.duid),
        standing: record.standing,
        email: record.email ?? null,
        address: record.address ?? null,
        "move-in-date": record.moveInDate,
        "move-out-date": record.moveOutDate,
        "principal-verification": record.verification ?? null,
      })),
      "access-records": access.map((item) => ({
        ak: item.ak,
        "data-user": item.company,
        "lead-controller-name": item.controller,
        "contact-url": item.controllerUrl,
        purpose: item.purpose,
        "data-types": item.dataTypes,
        "legal-basis": item.legalBasis,
        state: item.state,
        expiry: optionalTimestamp(item.expiry),
        "revoked-at": optionalTimestamp(item.revokedAt),
      })),
      passkeys: passkeys.map((item) => ({
        "credential-id": item.credentialId,
        name: item.name,
        provider: item.provider,
        "registered-at": timestamp(item.registeredAt),
        "last-used-at": optionalTimestamp(item.lastUsedAt),
      })),
      reidentifications: requests.map((item) => ({
        "data-user": item.company,
        method: item.method,
        "started-at": timestamp(item.startedAt),
        outcome: item.outcome,
      })),
    })),
  };
}
