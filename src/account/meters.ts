import {
  type CustomerAccess,
  describeAccess,
  grantsOf,
  type OthersAccess,
  othersAccessAt,
} from "../access/customer-access.ts";
import type { Grant } from "../access/store.ts";
import { type Occupant, recordsNaming } from "../identity/meter.ts";
import type { Address } from "../identity/personal.ts";
import { tenuresOf } from "../identity/store.ts";
import { findFollowUps } from "../occupancy/follow-ups.ts";
import type { Meter } from "../occupancy/household.ts";
import { homeKeyOf, postalAddressOf } from "../occupancy/postal-address.ts";
import { homeProofOf } from "../occupancy/proofs.ts";
import { occupancyOf } from "../occupancy/rule.ts";
import { householdsOf, readMeters } from "../occupancy/store.ts";
import { type HouseholdView, householdView, peopleIn } from "../occupancy/views.ts";
import { settlesByOf } from "../occupancy/waiting.ts";
import type { Person } from "../people/store.ts";
import { type Context, pluck } from "../platform/index.ts";
import { type MeterName, meterKeyOf, meterNameOf } from "./meter-names.ts";

/** `grants` are the person's access records there, the active ones first. */
export type HeldMeter = { mpxn: string; grants: Grant[] };

export type MeterView = {
  mpxn: string;
  key: string;
  name: MeterName;
  address: Address | null;
  /** The same for the meters of one home. */
  home: string;
  proof: { provedAt: Date; settlesBy: Date | null; isDisputed: boolean } | null;
  /** Null where they live now, and where no record may say. */
  standing: "past" | "future" | null;
  /** Null for someone with no address. */
  household: HouseholdView | null;
  /** Some of their own, of which there are `total`. */
  access: CustomerAccess[];
  /** How many have not ended, whether or not they are paused. */
  active: number;
  total: number;
  othersAccess: OthersAccess[];
};

export function groupByMeter<T extends { mpxn: string }>(items: T[]): Map<string, T[]> {
  const groups = new Map<string, T[]>(items.map(({ mpxn }) => [mpxn, []]));
  for (const item of items) groups.get(item.mpxn)?.push(item);
  return groups;
}

/** Every meter in the account. Those where they have confirmed come first, which no company can add to; then the latest. */
export async function heldMeters(
  ctx: Context,
  { personId, hasAddress }: Pick<Person, "personId" | "hasAddress">,
): Promise<HeldMeter[]> {
  const grants = groupByMeter(await grantsOf(ctx, personId));
  const tenures = (await tenuresOf(ctx, personId)).filter(({ isLive }) => isLive);
  const stays = await ctx.db.models.resident.findMany({ where: { personId }, select: { mpxn: true } });
  const confirmed = new Set(pluck(stays, "mpxn"));
  const voided = new Set(tenures.flatMap(({ mpxn, isVoid }) => (isVoid && !confirmed.has(mpxn) ? mpxn : [])));
  const onRecord = tenures.filter(({ isVoid }) => !isVoid);
  const lived = (await householdsOf(ctx, personId)).filter(
    ({ mpxn, isNamed }) => hasAddress && !isNamed && !voided.has(mpxn),
  );
  const mpxns = new Set([...pluck([...onRecord, ...lived], "mpxn"), ...[...grants.keys()].sort()]);
  return [...mpxns]
    .sort((a, b) => Number(confirmed.has(b)) - Number(confirmed.has(a)))
    .map((mpxn) => ({ mpxn, grants: grants.get(mpxn) ?? [] }));
}

/** A failed verification may be a company's suspicion of fraud, so nothing that follows from one is shown. */
export function hasFailed({ verificationOutcome }: Pick<Occupant, "verificationOutcome">): boolean {
  return verificationOutcome === "failed";
}

function standingOf(records: Occupant[], household: HouseholdView | null): MeterView["standing"] {
  const shown = records.filter((record) => !hasFailed(record));
  if (!household || household.isCurrent || (shown.length === 0 && records.length > 0)) return null;
  return shown.some(({ standing }) => standing === "future") ? "future" : "past";
}

/** `limit` and `offset` count access records within each meter. */
export async function viewMeters(
  ctx: Context,
  { personId, hasAddress }: Person,
  held: HeldMeter[],
  { limit = Number.POSITIVE_INFINITY, offset = 0 }: { limit?: number; offset?: number },
): Promise<MeterView[]> {
  const meters = await readMeters(ctx, pluck(held, "mpxn"));
  const access = groupByMeter(
    await describeAccess(
      ctx,
      held.flatMap(({ grants }) => grants.slice(offset, offset + limit)),
      meters,
    ),
  );
  const followUps = await findFollowUps(ctx, { personId });
  const people = await peopleIn(ctx, [...meters.values()]);
  const othersAccess = groupByMeter(await othersAccessAt(ctx, meters, personId));
  const views: MeterView[] = [];
  for (const { mpxn, grants } of held) {
    const meter = meters.get(mpxn) as Meter;
    const own = recordsNaming(meter.records, personId);
    const household = hasAddress ? householdView(meter, personId, people, followUps) : null;
    const proof = homeProofOf(meter, personId);
    views.push({
      mpxn,
      key: meterKeyOf(ctx, mpxn),
      name: meterNameOf(mpxn),
      address: postalAddressOf(meter, personId),
      home: homeKeyOf(meter, personId),
      proof: proof
        ? {
            provedAt: new Date(proof.provedAt),
            settlesBy: settlesByOf(meter, personId),
            isDisputed: occupancyOf(meter, personId) === "disputed",
          }
        : null,
      standing: standingOf(own, household),
      household,
      access: access.get(mpxn) ?? [],
      active: grants.filter(({ state }) => state === "ACTIVE").length,
      total: grants.length,
      othersAccess: (othersAccess.get(mpxn) ?? []).map(({ mpxn: _, ...line }) => line),
    });
  }
  return views;
}
