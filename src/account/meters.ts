import { accessMetersOf, accessOfCustomer, type CustomerAccess } from "../access/customer-access.ts";
import { type Occupant, occupantsAt } from "../identity/meter.ts";
import { type Address, emailHashes } from "../identity/personal.ts";
import { type HouseholdView, householdViews, metersWhereResident } from "../occupancy/views.ts";
import type { Customer } from "../people/customers.ts";
import { mailboxOf } from "../platform/addresses.ts";
import type { Context } from "../platform/context.ts";
import { type MeterName, meterKeyOf, meterNameOf } from "./meter-names.ts";

/** `active` and `total` count the customer's access records there. */
export type HeldMeter = { mpxn: string; active: number; total: number };

export type MeterView = HeldMeter & {
  key: string;
  name: MeterName;
  address: Address | null;
  /** Null where they live now, and where no record may say. */
  standing: "past" | "future" | null;
  /** Null for a record's passkey. */
  household: HouseholdView | null;
  access: CustomerAccess[];
};

export function groupByMeter<T extends { mpxn: string }>(items: T[]): Map<string, T[]> {
  const groups = new Map<string, T[]>(items.map(({ mpxn }) => [mpxn, []]));
  for (const item of items) groups.get(item.mpxn)?.push(item);
  return groups;
}

async function metersOfRecords(ctx: Context, customer: Customer): Promise<string[]> {
  const isPerson = "person" in customer;
  if (!isPerson && customer.isShutOut) return [];
  const meters = await ctx.db.models.identityRecord.groupBy({
    by: ["mpxn"],
    where: isPerson ? { emailHash: { in: emailHashes(ctx, customer.person.email) } } : { ir: customer.ir },
    orderBy: [{ _max: { moveInDate: "desc" } }, { mpxn: "asc" }],
  });
  const lived = isPerson ? await metersWhereResident(ctx, customer.person.personId) : [];
  return [...meters.map(({ mpxn }) => mpxn), ...lived.toSorted()];
}

/** Every meter in the account, the latest home first. */
export async function heldMeters(ctx: Context, customer: Customer): Promise<HeldMeter[]> {
  const counts = new Map((await accessMetersOf(ctx, customer)).map((meter) => [meter.mpxn, meter]));
  const mpxns = new Set([...(await metersOfRecords(ctx, customer)), ...[...counts.keys()].sort()]);
  return [...mpxns].map((mpxn) => counts.get(mpxn) ?? { mpxn, active: 0, total: 0 });
}

/** The records at each meter that name this address, current ones first. */
export async function ownRecordsAt(ctx: Context, email: string, mpxns: string[]): Promise<Map<string, Occupant[]>> {
  const isCurrent = (record: Occupant): number => Number(record.standing === "current");
  const own = (records: Occupant[]): Occupant[] =>
    records
      .filter((record) => record.email !== undefined && mailboxOf(record.email) === mailboxOf(email))
      .sort((a, b) => isCurrent(b) - isCurrent(a) || b.moveInDate.localeCompare(a.moveInDate));
  const occupants = await occupantsAt(ctx, mpxns);
  return new Map(mpxns.map((mpxn) => [mpxn, own(occupants.get(mpxn) ?? [])]));
}

/** A failed verification may be a company's suspicion of fraud, so nothing that follows from one is shown. */
export function hasFailed({ verificationOutcome }: Pick<Occupant, "verificationOutcome">): boolean {
  return verificationOutcome === "failed";
}

function standingOf(records: Occupant[], household: HouseholdView | null): MeterView["standing"] {
  const shown = records.filter((record) => !hasFailed(record));
  if (shown.length === 0 || household?.isCurrent) return null;
  return shown.some(({ standing }) => standing === "future") ? "future" : "past";
}

/** A fixed number of queries, however many meters. `limit` and `offset` count access records within each. */
export async function viewMeters(
  ctx: Context,
  customer: Customer,
  meters: HeldMeter[],
  range: { limit?: number; offset?: number },
): Promise<MeterView[]> {
  const mpxns = meters.map(({ mpxn }) => mpxn);
  const email = "person" in customer ? customer.person.email : undefined;
  const access = groupByMeter(await accessOfCustomer(ctx, customer, { mpxns, ...range }));
  const records = email ? await ownRecordsAt(ctx, email, mpxns) : undefined;
  const households = email ? await householdViews(ctx, email, mpxns) : undefined;
  return meters.map((meter) => {
    const { mpxn } = meter;
    const [own, household] = [records?.get(mpxn) ?? [], households?.get(mpxn) ?? null];
    return {
      ...meter,
      key: meterKeyOf(ctx, mpxn),
      name: meterNameOf(mpxn),
      address: own.find((record) => record.address)?.address ?? null,
      standing: standingOf(own, household),
      household,
      access: access.get(mpxn) ?? [],
    };
  });
}
