import { meterLockSql, type Occupant, occupantsOf } from "../identity/meter.ts";
import { addSeconds, HOUR } from "../platform/clock.ts";
import type { Context } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import { ApiError } from "../platform/errors.ts";
import { provenRecord, stillEligible } from "./proof.ts";
import { type Row, rowColumns } from "./row.ts";
import { stateAt } from "./states.ts";
import { requireInitiator } from "./status.ts";
import { markSpent } from "./transitions.ts";

const field = "reidentification-token";

function refusal(code: "CON001" | "VAL002", cause: string): ApiError {
  return new ApiError(code, `This token-ref ${cause}`, { field });
}

/** Spends a token-ref on an access record, and gives the record that it proved. Call inside the caller's transaction. */
export async function spendToken(
  ctx: Context,
  duid: string,
  tokenRef: string,
  ak: string,
): Promise<{ record: Occupant; byMeter: boolean }> {
  await ctx.db.rows(
    sql`SELECT ${meterLockSql(sql`mpxn`)} FROM reidentifications WHERE token_ref = ${tokenRef} AND duid = ${duid}`,
  );
  const [found] = await ctx.db.rows<Row>(
    sql`SELECT ${rowColumns} FROM reidentifications r WHERE r.token_ref = ${tokenRef}`,
  );
  const row = requireInitiator(found, duid, field);
  const now = ctx.clock.now();
  const again = "Start a new re-identification.";
  if (row.spentOn) throw refusal("CON001", `is already spent, on ${row.spentOn}. ${again}`);
  if (!row.confirmedAt) {
    const { reason } = stateAt(now, row);
    throw refusal(
      "VAL002",
      reason
        ? `expired unconfirmed (${reason}). ${again}`
        : "is not confirmed yet. Wait until its status is confirmed.",
    );
  }
  if (addSeconds(row.confirmedAt, HOUR) < now) throw refusal("VAL002", `was confirmed more than an hour ago. ${again}`);
  const record = provenRecord(row.proof, stillEligible(row, await occupantsOf(ctx, row.mpxn)));
  if (!record)
    throw refusal("VAL002", `proved a record that has since ended, been displaced or lost that factor. ${again}`);
  if (!(await markSpent(ctx, row, ak))) throw refusal("CON001", `is already spent. ${again}`);
  return { record, byMeter: row.byMeter };
}
