import type { Occupant } from "../identity/meter.ts";
import { announce } from "../mail/queue.ts";
import type { Occupancy } from "../occupancy/rule.ts";
import type { Prover } from "../people/subjects.ts";
import { timestamp } from "../platform/clock.ts";
import type { SqlContext } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import { newId } from "../platform/ids.ts";
import type { Language } from "../text/index.ts";
import type { AccessKey, ConsentRequest } from "./consent-request.ts";
import { agreedEmail } from "./emails.ts";
import { belongsToSql } from "./ownership.ts";
import { type AccessRecord, findAccessRecords } from "./records.ts";
import { inStateSql } from "./state.ts";
import { confirmedBy, newAccessRecord, storeNew, storeReplacement, withTerms } from "./storing.ts";
import { proversAddress, tellEarlierConfirmers } from "./telling.ts";
import { withoutReference } from "./terms.ts";

export type Agreement = {
  duid: string;
  company: string;
  tokenRef: string;
  byMeter: boolean;
  agreement: Pick<ConsentRequest, "terms" | "renews">;
  prover: Prover;
  /** The language in which they saw the terms. */
  language: Language;
  /** Each meter where they count as current, the request's own first. */
  places: { record: Occupant; occupancy: Occupancy }[];
  leftOut: string[];
};

/** Those of `renews` that are still active, and are this customer's. */
async function toRenew(ctx: SqlContext, { duid, agreement, prover, places }: Agreement): Promise<AccessRecord[]> {
  if (agreement.renews.length === 0) return [];
  // What nobody has confirmed is the customer's whose record it is on, though that record have no address.
  const onTheirRecord = sql`a.ir = ANY (${places.map(({ record }) => record.ir)}::text[])`;
  const where = sql`a.ak = ANY (${agreement.renews}::text[]) AND a.duid = ${duid} AND ${inStateSql(ctx.clock.now(), "ACTIVE")}`;
  const theirs = await findAccessRecords(ctx, sql`${where} AND ${belongsToSql(ctx, prover)}`);
  const unconfirmed = await findAccessRecords(ctx, sql`${where} AND ${onTheirRecord}`);
  const found = [...theirs, ...unconfirmed.filter(({ confirmers }) => confirmers.length === 0)];
  return [...new Set(agreement.renews)].flatMap((ak) => found.find((record) => record.ak === ak) ?? []);
}

/** Makes or renews the access record at each meter. It runs inside the confirmation, which holds every meter's lock. */
export async function agree(ctx: SqlContext, given: Agreement): Promise<AccessKey[]> {
  const { duid, company, tokenRef, prover, language, places } = given;
  const { terms } = given.agreement;
  const agreed = { terms: withoutReference(terms), language, at: timestamp(ctx.clock.now()) };
  const about = { company, terms, origin: ctx.settings.publicOrigin };
  const renewable = await toRenew(ctx, given);
  const keys: AccessKey[] = [];
  let renewed = false;
  for (const [index, { record: on, occupancy }] of places.entries()) {
    const { ir, mpxn } = on;
    // The other meters were named by number, so their records' ids are no more the caller's to learn than in such a start.
    const confirmation = { prover, occupancy, agreed, byMeter: given.byMeter || (index > 0 && on.duid !== duid) };
    const earlier = renewable.filter((record) => record.mpxn === mpxn);
    for (const before of earlier) {
      const entry = { actor: "customer", action: "access-record.renewed", subjects: [before.ak, tokenRef] };
      await storeReplacement(ctx, confirmedBy(withTerms(before, terms), ir, confirmation), entry);
      await tellEarlierConfirmers(ctx, before, prover, { ...about, mpxns: [mpxn] });
      keys.push({ mpxn, ak: before.ak });
      renewed = true;
    }
    if (earlier.length > 0) continue;
    const ak = newId("ak");
    const entry = { actor: "customer", action: "access-record.created", subjects: [ak, ir, tokenRef] };
    await storeNew(ctx, newAccessRecord(ctx, { ak, duid, terms }, on, confirmation), on, entry);
    keys.push({ mpxn, ak });
  }
  const to = places[0] && (await proversAddress(ctx, prover, duid, places[0].record));
  const mpxns = places.map(({ record }) => record.mpxn);
  if (to) await announce(ctx, to, agreedEmail(language, { ...about, mpxns }, renewed, given.leftOut), undefined, duid);
  return keys;
}
