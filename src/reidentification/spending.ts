// A token-ref that was confirmed without terms is spent on an access record by a later call of its initiator's.

import {
  type Holder,
  notTheSameCustomer,
  type Registration,
  registerAccess,
  replaceAccess,
  type Spent,
} from "../access/changes.ts";
import type { AccessRecord } from "../access/store.ts";
import type { Terms } from "../access/terms.ts";
import { withdrawalsFrom } from "../access/withdrawal.ts";
import { lockMeters } from "../identity/meter.ts";
import { type Occupancy, occupancyOf } from "../occupancy/rule.ts";
import { readMeter } from "../occupancy/store.ts";
import { ApiError, addSeconds, type Context, HOUR, sql } from "../platform/index.ts";
import { provenBy, stillEligible } from "./proof.ts";
import { type Row, rowColumns } from "./row.ts";
import { stateAt } from "./states.ts";
import { requireInitiator } from "./status.ts";
import { markSpent } from "./store.ts";

/** At most one of the two references is given. */
export type Submission = { terms: Terms; ir?: string; tokenRef?: string };

const field = "reidentification-token";
const again = "Start a new re-identification.";

function refusal(code: "CON001" | "VAL002", cause: string): ApiError {
  return new ApiError(code, `This token-ref ${cause}`, { field });
}

type Own = Row & { occupancy: Occupancy | null; receipt: string | null };

async function readOwn(ctx: Context, duid: string, tokenRef: string): Promise<Own> {
  const [found] = await ctx.db.rows<Own>(
    sql`SELECT ${rowColumns}, r.occupancy, r.receipt FROM reidentifications r WHERE r.token_ref = ${tokenRef}`,
  );
  return requireInitiator(found, duid, field);
}

/** `lockedMpxn` is the meter of the access record being renewed, whose lock the caller holds. */
async function spendToken(
  ctx: Context,
  duid: string,
  tokenRef: string,
  ak: string,
  lockedMpxn?: string,
): Promise<Spent> {
  const row = await readOwn(ctx, duid, tokenRef);
  const { mpxn, proof, confirmedAt, byMeter } = row;
  if (confirmedAt && lockedMpxn !== undefined && mpxn !== lockedMpxn) throw notTheSameCustomer(field);
  const now = ctx.clock.now();
  if (row.spentOn) throw refusal("CON001", `is already spent, on ${row.spentOn}. ${again}`);
  if (!confirmedAt || mpxn === null) {
    const { reason } = stateAt(now, row);
    const cause = reason
      ? `expired unconfirmed (${reason}). ${again}`
      : "is not confirmed yet. Wait until its status is confirmed.";
    throw refusal("VAL002", cause);
  }
  if (addSeconds(confirmedAt, HOUR) < now) throw refusal("VAL002", `was confirmed more than an hour ago. ${again}`);
  // A confirmed row changes only by being spent, which its own update decides, so it need not be read again.
  await lockMeters(ctx, [mpxn]);
  if (!(await markSpent(ctx, row, ak))) throw refusal("CON001", `is already spent. ${again}`);
  const [personId = "nobody"] = row.personIds;
  const withdrawals = await withdrawalsFrom(ctx, { personId, duid, mpxn });
  if (withdrawals.some(({ revokedAt }) => revokedAt && revokedAt >= confirmedAt))
    throw refusal("CON001", `was confirmed before its customer withdrew from you at this meter. ${again}`);
  const meter = await readMeter(ctx, mpxn);
  const proven = await provenBy(ctx, proof, stillEligible(row, meter));
  if (proven?.personId !== personId)
    throw refusal("VAL002", `proved a record that has since ended, been displaced or lost that factor. ${again}`);
  return {
    tokenRef,
    record: proven.record,
    receipt: row.receipt,
    byMeter,
    personId,
    occupancy: row.occupancy ?? occupancyOf(meter, personId),
  };
}

function registrationOf(duid: string, { terms, ir, tokenRef }: Submission): Registration {
  return { terms, ir, spend: tokenRef ? (ctx, ak, mpxn) => spendToken(ctx, duid, tokenRef, ak, mpxn) : undefined };
}

export function createAccessRecord(ctx: Context, holder: Holder, submission: Submission): Promise<AccessRecord> {
  return registerAccess(ctx, holder, registrationOf(holder.duid, submission));
}

export function replaceAccessRecord(
  ctx: Context,
  holder: Holder,
  ak: string,
  submission: Submission,
): Promise<AccessRecord> {
  return replaceAccess(ctx, holder, ak, registrationOf(holder.duid, submission));
}
