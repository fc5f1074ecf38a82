import { inState } from "../access/records.ts";
import { lockOccupant } from "../identity/meter.ts";
import { personalColumns, traceOf } from "../identity/personal.ts";
import { requireOwned } from "../identity/records.ts";
import { dropJobsOfRecord } from "../outbox/jobs.ts";
import { audit } from "../platform/audit.ts";
import { type Context, inTransaction } from "../platform/context.ts";
import { ApiError } from "../platform/errors.ts";
import { endUnanswerable, noteMailDropped } from "../reidentification/endings.ts";

/** The meter and the dates stay, so that an earlier occupant does not become current again. Gives the time of erasure. */
export function eraseRecord(outer: Context, duid: string, ir: string, createdInError: boolean): Promise<Date> {
  return inTransaction(outer, async (ctx) => {
    const record = requireOwned(await lockOccupant(ctx, ir), duid);
    // An owner who forgot the reason may still give it, or the mistaken record would displace others for ever.
    if (record.erasedOn && (record.createdInError || !createdInError)) {
      throw new ApiError("CON001", "This identity record is already erased. Nothing more is needed.");
    }
    const { mpxn } = record;
    const active = await ctx.db.models.accessRecord.findFirst({ where: { ir, mpxn, duid, ...inState(ctx, "ACTIVE") } });
    if (active)
      throw new ApiError(
        "CON001",
        `Your access record ${active.ak} on this identity record is still active. Revoke it first.`,
      );

    const emailTrace = record.email && !createdInError ? traceOf(record.email) : undefined;
    const { anonymisedAt } = await ctx.db.models.identityRecord.update({
      where: { ir },
      data: {
        ...personalColumns(ctx, ir, { emailTrace }),
        // A record that failed verification displaced nobody, and erasing it must not change that.
        verificationOutcome: record.verificationOutcome === "failed" ? "failed" : null,
        anonymisedAt: record.erasedOn ? undefined : ctx.clock.now(),
        emailSetAt: null,
        userHandle: "",
        createdInError,
        revision: { increment: 1 },
      },
    });
    await ctx.db.models.passkey.deleteMany({ where: { ir } });
    await noteMailDropped(ctx, mpxn, await dropJobsOfRecord(ctx, ir));
    await endUnanswerable(ctx, [mpxn]);
    await audit(ctx, duid, createdInError ? "identity-record.erased-as-error" : "identity-record.erased", ir);
    return anonymisedAt ?? ctx.clock.now();
  });
}
