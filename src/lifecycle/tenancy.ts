import { inState } from "../access/records.ts";
import { lockMeters, occupantsOf } from "../identity/meter.ts";
import { audit } from "../platform/audit.ts";
import { addSeconds, DAY, dateColumn, londonDate } from "../platform/clock.ts";
import { type Context, inTransaction } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import { ApiError } from "../platform/errors.ts";
import type { TenancyChange } from "../platform/generated/client.ts";
import { endUnanswerable } from "../reidentification/endings.ts";
import { emit } from "../webhooks/events.ts";

type Reported = { mpxn: string; effectiveDate: string; sourceReference: string };

/** The change is stored, not applied: who lives at the meter is worked out from it, for records made later too. */
export function recordTenancyChange(
  outer: Context,
  duid: string,
  reported: Reported,
): Promise<TenancyChange & { repeated: boolean }> {
  return inTransaction(outer, async (ctx) => {
    const { mpxn, effectiveDate, sourceReference } = reported;
    await lockMeters(ctx, [mpxn]);
    const ended = (await occupantsOf(ctx, mpxn))
      .filter((record) => record.moveInDate < effectiveDate)
      .map((record) => record.ir);
    const affected = await ctx.db.models.accessRecord.findMany({
      where: { mpxn, ir: { in: ended }, ...inState(ctx, "ACTIVE") },
    });
    const holders = new Set(affected.map((record) => record.duid));
    const change = {
      ...reported,
      duid,
      effectiveDate: dateColumn(effectiveDate),
      activeRecordsAffected: affected.length,
      dataUsersNotified: holders.size,
      dataUsers: [...holders],
      vid: null,
      createdAt: ctx.clock.now(),
    };
    const { count } = await ctx.db.models.tenancyChange.createMany({ data: [change], skipDuplicates: true });
    if (count === 0) return { ...(await firstReport(ctx, change)), repeated: true };

    await endUnanswerable(ctx, [mpxn]);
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

/** A 200 for a reference that was used at another meter would say that a change was recorded when it was not. */
async function firstReport(ctx: Context, { sourceReference, mpxn }: TenancyChange): Promise<TenancyChange> {
  const first = await ctx.db.models.tenancyChange.findUniqueOrThrow({ where: { sourceReference } });
  if (first.mpxn === mpxn) return first;
  throw new ApiError("CON001", "This source-reference was used for another meter. Give each tenancy change its own.", {
    field: "source-reference",
  });
}

/** Ends the requests that were open over midnight and lost their occupant to a date that has now come. */
export async function applyTodaysDates(ctx: Context): Promise<void> {
  const now = ctx.clock.now();
  const today = londonDate(now);
  const meters = await ctx.db.rows<{ mpxn: string }>(sql`
    SELECT DISTINCT r.mpxn FROM reidentifications r
    WHERE r.created_at > ${addSeconds(now, -DAY)} AND r.status = 'pending' AND r.expires_at > ${now} AND (
      EXISTS (SELECT FROM identity_records i WHERE i.mpxn = r.mpxn AND ${today}::date IN (i.move_in_date, i.move_out_date))
      OR EXISTS (SELECT FROM tenancy_changes t WHERE t.mpxn = r.mpxn AND t.effective_date = ${today}::date))`);
  for (const { mpxn } of meters) {
    await inTransaction(ctx, (inner) => lockMeters(inner, [mpxn]).then(() => endUnanswerable(inner, [mpxn])));
  }
}
