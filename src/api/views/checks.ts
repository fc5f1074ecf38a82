import type { z } from "zod";
import type { Check } from "../../access/check.ts";
import { homeProofView } from "../../identity/home-proof.ts";
import { optionalTimestamp } from "../../platform/clock.ts";
import { exampleId } from "../examples.ts";
import type { checkReply } from "../schemas/access-records.ts";

/** All but the reason, of which a batch has two more than a single check. */
export function checkView({ reason, found }: { reason: string | null; found?: Check["found"] }) {
  return {
    covers: reason === null,
    duid: found?.record.duid ?? null,
    "legal-basis": found?.record.legalBasis ?? null,
    "customer-confirmed": found?.record.customerConfirmed ?? null,
    occupancy: found?.occupancy ?? null,
    expiry: optionalTimestamp(found?.record.expiry ?? null),
    "data-from": found?.dataFrom?.date ?? null,
    "data-from-source": found?.dataFrom?.source ?? null,
    "home-proof": homeProofView(found?.homeProvedAt),
  };
}

export const exampleCheck: z.input<typeof checkReply> = {
  covers: true,
  reason: null,
  duid: exampleId("duid"),
  "legal-basis": "uk-consent",
  "customer-confirmed": "agreed",
  occupancy: "claimed",
  expiry: "2027-03-01T09:30:00Z",
  "data-from": "2021-06-01",
  "data-from-source": "supplier",
  "home-proof": null,
};
