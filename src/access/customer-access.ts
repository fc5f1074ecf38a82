// What the account shows of access records.

import { type DataUser, requireDataUser } from "../data-users/accounts.ts";
import { suppliersOf } from "../directory/store.ts";
import { recordsNaming } from "../identity/meter.ts";
import { heldRecordOf, isResident } from "../occupancy/currency.ts";
import { type Meter, residentOf } from "../occupancy/household.ts";
import { type Context, pluck, type SqlContext } from "../platform/index.ts";
import type { Language } from "../text/index.ts";
import { reasonAgainst } from "./check.ts";
import { lastCoveredOn } from "./covered-days.ts";
import { dataFromOf } from "./data-from.ts";
import { type Pause, pauseOf } from "./pauses.ts";
import { type AccessRecord, eachAccessRecord, findAccessRecords, findGrants, type Grant } from "./store.ts";
import { type DataType, isConsent, type LegalBasis, type Terms, withoutReference } from "./terms.ts";
import { type Widening, wideningsOf } from "./widening.ts";
import { canWithdraw } from "./withdrawal.ts";

type Shown =
  "ak" | "mpxn" | "duid" | "terms" | "legalBasis" | "state" | "expiry" | "createdAt" | "revokedAt" | "endedBy";

export type CustomerAccess = Pick<AccessRecord, Shown | "customerConfirmed"> & {
  company: string;
  canWithdraw: boolean;
  pause: Pause | null;
  /** The last terms that they saw and agreed to. */
  agreed: { terms: Terms; language: Language; at: Date } | null;
  /** How today's terms go beyond those, and whether they also cover less. */
  changes: Widening[];
  narrowed: boolean;
  /** While it is active, the first day whose readings count as theirs. Both are YYYY-MM-DD. */
  dataFrom: string | null;
  /** The last day on which a provider's check covered. */
  lastCoveredOn: string | null;
};

/** All of a person's, without their terms: the active ones first, then the newest. */
export async function grantsOf(ctx: SqlContext, personId: string): Promise<Grant[]> {
  const isActive = ({ state }: Grant): number => Number(state === "ACTIVE");
  return (await findGrants(ctx, { personId })).reverse().sort((a, b) => isActive(b) - isActive(a));
}

/** Some of `grantsOf` in full, in the same order. */
export async function describeAccess(
  ctx: Context,
  grants: Grant[],
  meters: Map<string, Meter>,
): Promise<CustomerAccess[]> {
  const records = new Map((await findAccessRecords(ctx, { aks: pluck(grants, "ak") })).map((each) => [each.ak, each]));
  const companies = await ctx.db.models.dataUser.findMany({
    where: { duid: { in: [...new Set(pluck(grants, "duid"))] } },
    select: { duid: true, displayName: true, status: true },
  });
  const covered = await lastCoveredOn(ctx, pluck(grants, "ak"));
  const suppliers = await suppliersOf(ctx, [...meters.keys()]);
  return grants
    .flatMap(({ ak }) => records.get(ak) ?? [])
    .map((record) => {
      const meter = record.state === "ACTIVE" ? meters.get(record.mpxn) : undefined;
      const holder = companies.find(({ duid }) => duid === record.duid);
      return {
        ...viewOf(record, holder?.displayName ?? ""),
        pause: meter && holder ? pauseOf(meter, record, holder) : null,
        dataFrom: (meter && dataFromOf(meter, record, suppliers.get(record.mpxn))?.date) ?? null,
        lastCoveredOn: covered.get(record.ak) ?? null,
      };
    });
}

function viewOf(record: AccessRecord, company: string): Omit<CustomerAccess, "pause" | "dataFrom" | "lastCoveredOn"> {
  const { ak, mpxn, duid, legalBasis, state, expiry, createdAt, revokedAt, endedBy, customerConfirmed, agreed } =
    record;
  const terms = withoutReference(record.terms);
  const less: Widening[] = ["data-types", "expiry", "recipients"];
  return {
    ...{ ak, mpxn, duid, company, terms, legalBasis, state, expiry, createdAt, revokedAt, endedBy, customerConfirmed },
    canWithdraw: canWithdraw(record),
    agreed: agreed ? { ...agreed, at: new Date(agreed.at) } : null,
    changes: agreed ? wideningsOf(agreed.terms, terms) : [],
    narrowed: agreed !== undefined && wideningsOf(terms, agreed.terms).some((each) => less.includes(each)),
  };
}

export type OthersAccess = { company: string; legalBasis: LegalBasis; dataTypes: DataType[] };

/**
 * The one view of access that is not a person's own. What covers without anyone's consent shows to the meter's residents,
 * and to whomever its record names now, since the readings may be theirs. It is one line for each company and basis.
 */
export async function othersAccessAt(
  ctx: Context,
  meters: Map<string, Meter>,
  personId: string,
): Promise<(OthersAccess & { mpxn: string })[]> {
  const holders = new Map<string, DataUser>();
  const shown: string[] = [];
  for (const grant of await findGrants(ctx, { mpxn: [...meters.keys()], state: "ACTIVE" })) {
    if (grant.personId === personId || isConsent(grant.legalBasis)) continue;
    const meter = meters.get(grant.mpxn) as Meter;
    const resident = residentOf(meter, personId);
    const isNamed = recordsNaming(meter.records, personId).some(({ ir }) => ir === grant.ir);
    // Once their own record has been handed over, what is put on it is the next tenant's business.
    const isLastTenant = resident?.ir === grant.ir && !heldRecordOf(meter, resident);
    if (!isNamed && (!resident || !isResident(meter, resident) || isLastTenant)) continue;
    const holder = holders.get(grant.duid) ?? (await requireDataUser(ctx, grant.duid));
    holders.set(grant.duid, holder);
    if (!reasonAgainst(meter, grant, holder)) shown.push(grant.ak);
  }
  const lines = new Map<string, OthersAccess & { mpxn: string }>();
  for await (const { mpxn, duid, legalBasis, terms } of eachAccessRecord(ctx, shown)) {
    const key = `${mpxn} ${duid} ${legalBasis}`;
    const dataTypes = [...new Set([...(lines.get(key)?.dataTypes ?? []), ...terms.processing["data-types"]])];
    lines.set(key, { mpxn, company: holders.get(duid)?.displayName ?? "", legalBasis, dataTypes });
  }
  return [...lines.values()];
}
