// What the account shows of access records.

import { companyNames, requireDataUser } from "../data-users/accounts.ts";
import { recordsNaming } from "../identity/meter.ts";
import { isResident } from "../occupancy/currency.ts";
import { type Meter, residentOf } from "../occupancy/household.ts";
import type { Context, SqlContext } from "../platform/context.ts";
import { pluck } from "../platform/lists.ts";
import type { Language } from "../text/index.ts";
import { reasonAgainst } from "./check.ts";
import { type AccessRecord, findAccessRecords, findGrants, type Grant } from "./store.ts";
import { type DataType, isConsent, type LegalBasis, type Terms, withoutReference } from "./terms.ts";
import { type Widening, wideningsOf } from "./widening.ts";
import { canWithdraw } from "./withdrawal.ts";

type Shown =
  "ak" | "mpxn" | "duid" | "terms" | "legalBasis" | "state" | "expiry" | "createdAt" | "revokedAt" | "endedBy";

export type CustomerAccess = Pick<AccessRecord, Shown | "customerConfirmed"> & {
  company: string;
  canWithdraw: boolean;
  /** The last terms that they saw and agreed to. */
  agreed: { terms: Terms; language: Language; at: Date } | null;
  /** How today's terms go beyond those, and whether they also cover less. */
  changes: Widening[];
  narrowed: boolean;
};

/** All of a person's, without their terms: the active ones first, then the newest. */
export async function grantsOf(ctx: SqlContext, personId: string): Promise<Grant[]> {
  const isActive = ({ state }: Grant): number => Number(state === "ACTIVE");
  return (await findGrants(ctx, { personId })).reverse().sort((a, b) => isActive(b) - isActive(a));
}

/** Some of `grantsOf` in full, in the same order. */
export async function describeAccess(ctx: Context, grants: Grant[]): Promise<CustomerAccess[]> {
  const records = new Map((await findAccessRecords(ctx, { aks: pluck(grants, "ak") })).map((each) => [each.ak, each]));
  const companies = await companyNames(ctx, pluck(grants, "duid"));
  return grants
    .flatMap(({ ak }) => records.get(ak) ?? [])
    .map((record) => viewOf(record, companies.get(record.duid) ?? ""));
}

function viewOf(record: AccessRecord, company: string): CustomerAccess {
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
export async function othersAccessAt(ctx: Context, meter: Meter, personId: string): Promise<OthersAccess[]> {
  const resident = residentOf(meter, personId);
  const theirIrs = recordsNaming(meter.records, personId).map(({ ir }) => ir);
  const isShown = ({ ir }: Grant): boolean =>
    theirIrs.includes(ir) || (resident !== undefined && isResident(meter, resident));
  const grants = meter.hasAccess ? await findGrants(ctx, { mpxn: meter.mpxn, state: "ACTIVE" }) : [];
  const others = grants.filter((each) => each.personId !== personId && !isConsent(each.legalBasis) && isShown(each));
  const lines = new Map<string, OthersAccess>();
  for (const duid of new Set(pluck(others, "duid"))) {
    const holder = await requireDataUser(ctx, duid);
    const covering = others.filter((each) => each.duid === duid && !reasonAgainst(meter, each, holder));
    for (const { legalBasis, terms } of await findAccessRecords(ctx, { aks: pluck(covering, "ak") })) {
      const types = new Set([...(lines.get(duid + legalBasis)?.dataTypes ?? []), ...terms.processing["data-types"]]);
      lines.set(duid + legalBasis, { company: holder.displayName, legalBasis, dataTypes: [...types] });
    }
  }
  return [...lines.values()];
}
