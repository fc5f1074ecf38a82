import { findGrants } from "../access/store.ts";
import { suppliersOf } from "../directory/store.ts";
import { addTenancyChange } from "../identity/corrections.ts";
import { occupantsOf } from "../identity/meter.ts";
import { isEndedByTenancy, outlastsSupplier } from "../identity/standing.ts";
import type { TenancyChange } from "../platform/generated/client.ts";
import { ApiError, audit, type Context, dateColumn, pluck } from "../platform/index.ts";
import { emit } from "../webhooks/events.ts";
import { changeHome } from "./home.ts";

type Reported = { mpxn: string; effectiveDate: string; sourceReference: string; bySupplier?: boolean };

/** From one supplier at one meter. Every look-up there reads them all. */
const MOST_CHANGES = 100;

/** The refusal is the same for a meter that is not in the directory, which no Data User may read. */
export async function requireSupplier(ctx: Context, duid: string, mpxn = ""): Promise<void> {
  if ((await suppliersOf(ctx, [mpxn])).get(mpxn) === duid) return;
  throw new ApiError(
    "AUTH003",
    "Only the role dcc, or the supplier that the directory names at this meter, may report a change of tenancy. Check mpxn, or give your own record a move-out-date.",
  );
}

/** The change is stored, not applied: who lives at the meter is worked out from it, for records made later too. */
export function recordTenancyChange(
  outer: Context,
  duid: string,
  reported: Reported,
): Promise<TenancyChange & { repeated: boolean }> {
  const { mpxn, effectiveDate, sourceReference, bySupplier = false } = reported;
  return changeHome(outer, [mpxn], async (ctx) => {
    const ended = (await occupantsOf(ctx, mpxn))
      .filter((record) => isEndedByTenancy(record.moveInDate, effectiveDate))
      .filter((record) => !(bySupplier && outlastsSupplier(record, effectiveDate)))
      .map((record) => record.ir);
    const affected = (await findGrants(ctx, { mpxn, state: "ACTIVE" })).filter(({ ir }) => ended.includes(ir));
    const holders = new Set(pluck(affected, "duid"));
    const change = {
      ...reported,
      duid,
      bySupplier,
      sourceReference: bySupplier ? `${duid}:${sourceReference}` : sourceReference,
      effectiveDate: dateColumn(effectiveDate),
      activeRecordsAffected: affected.length,
      dataUsersNotified: holders.size,
      dataUsers: [...holders],
      vid: null,
      createdAt: ctx.clock.now(),
    };
    if (!(await addTenancyChange(ctx, change))) return { ...(await firstReport(ctx, change)), repeated: true };
    if (bySupplier && (await ctx.db.models.tenancyChange.count({ where: { mpxn, duid } })) > MOST_CHANGES)
      throw new ApiError(
        "CON001",
        `You have reported ${MOST_CHANGES} changes at this meter, which is the most. Ask the dcc to report it.`,
      );

    for (const holder of holders) {
      const aks = affected.filter((record) => record.duid === holder).map((record) => record.ak);
      const payload = {
        mpxn,
        "effective-date": effectiveDate,
        "source-reference": sourceReference,
        "affected-aks": aks,
      };
      await emit(ctx, holder, "tenancy.change", payload);
    }
    await audit(ctx, duid, "tenancy.changed", duid, ...ended);
    return { ...change, repeated: false };
  });
}

/** A 200 for a reference that was used for something else would say that a change was recorded when it was not. */
async function firstReport(
  ctx: Context,
  { sourceReference, mpxn, effectiveDate }: TenancyChange,
): Promise<TenancyChange> {
  const first = await ctx.db.models.tenancyChange.findUniqueOrThrow({ where: { sourceReference } });
  const conflict = (message: string): ApiError => new ApiError("CON001", message, { field: "source-reference" });
  if (first.mpxn !== mpxn)
    throw conflict("This source-reference was used for another meter. Give each tenancy change its own.");
  if (first.vid)
    throw conflict(
      "The operator has voided the change with this source-reference. Report the right one under a new reference.",
    );
  if (+first.effectiveDate === +effectiveDate) return first;
  throw conflict(
    `This source-reference was reported with effective-date ${first.effectiveDate.toISOString().slice(0, 10)}. To correct it, ask the operator to void it (POST /v1/admin/voids), and report the right date under a new reference.`,
  );
}
