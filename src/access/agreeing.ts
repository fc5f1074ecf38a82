import type { Occupant } from "../identity/meter.ts";
import { fuelOf } from "../identity/mpxn.ts";
import { announce } from "../mail/queue.ts";
import type { Occupancy } from "../occupancy/rule.ts";
import type { Person } from "../people/store.ts";
import { newId, type SqlContext, timestamp } from "../platform/index.ts";
import type { Language } from "../text/index.ts";
import { arrivalAt } from "./arrival-words.ts";
import type { AccessKey, ConsentRequest } from "./consent-request.ts";
import { agreedEmail } from "./emails.ts";
import { mayRenew } from "./ownership.ts";
import { findAccessRecords } from "./store.ts";
import { withoutReference } from "./terms.ts";
import { addAccessRecord, confirmedBy, fromTerms, writeAccessRecord } from "./writing.ts";

export type Agreement = {
  duid: string;
  company: string;
  tokenRef: string;
  byMeter: boolean;
  agreement: Pick<ConsentRequest, "terms" | "renews">;
  person: Person;
  /** The language in which they saw the terms. */
  language: Language;
  /** Each meter where they count as current, the request's own first. */
  places: { record: Occupant; occupancy: Occupancy }[];
  leftOut: string[];
  settlesBy: Date | null;
};

/** Makes or renews the access record at each meter. It runs inside the confirmation, which holds every meter's lock. */
export async function agree(ctx: SqlContext, given: Agreement): Promise<AccessKey[]> {
  const { duid, company, tokenRef, language, places } = given;
  const { personId, email } = given.person;
  const { terms, renews } = given.agreement;
  const agreed = { terms: withoutReference(terms), language, at: timestamp(ctx.clock.now()) };
  const offered = renews.length > 0 ? await findAccessRecords(ctx, { aks: renews, duid, state: "ACTIVE" }) : [];
  offered.sort((a, b) => renews.indexOf(a.ak) - renews.indexOf(b.ak));
  const keys: AccessKey[] = [];

  for (const [index, { record: on, occupancy }] of places.entries()) {
    const { ir, mpxn } = on;
    const fuel = fuelOf(mpxn);
    const about = { mpxn, fuel: fuel === "unknown" ? null : fuel, occupancy };
    // The other meters were named by number, so their records' ids are no more the caller's to learn than in such a start.
    const confirmation = { personId, occupancy, agreed, byMeter: given.byMeter || (index > 0 && on.duid !== duid) };
    const earlier = offered.filter((record) => record.mpxn === mpxn && mayRenew(record, personId, on));
    for (const before of earlier) {
      const entry = { actor: "customer", action: "access-record.renewed", subjects: [before.ak, tokenRef] };
      await writeAccessRecord(ctx, confirmedBy({ ...before, ...fromTerms(terms) }, on, confirmation), entry);
      keys.push({ ...about, ak: before.ak });
    }
    if (earlier.length > 0) continue;
    const ak = newId("ak");
    const entry = { actor: "customer", action: "access-record.created", subjects: [ak, ir, tokenRef] };
    await addAccessRecord(ctx, { ak, duid, terms }, on, entry, confirmation);
    keys.push({ ...about, ak });
  }

  const consent = {
    company,
    terms,
    arrival: arrivalAt(
      places.map(({ record, occupancy }) => ({ mpxn: record.mpxn, occupancy })),
      given.settlesBy,
    ),
    origin: ctx.settings.publicOrigin,
    mpxns: places.map(({ record }) => record.mpxn),
  };
  const renewed = keys.some(({ ak }) => renews.includes(ak));
  if (email) await announce(ctx, email, agreedEmail(language, consent, renewed, given.leftOut), undefined, duid);
  return keys;
}
