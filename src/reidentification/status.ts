import { readRecord } from "../identity/records.ts";
import { addSeconds } from "../platform/clock.ts";
import type { Context } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import { ApiError } from "../platform/errors.ts";
import { gathered } from "../platform/gather.ts";
import { openSealed, type Row, rowColumns } from "./row.ts";
import { stateAt } from "./states.ts";
import { expire } from "./transitions.ts";

export type EmailDelivery = "queued" | "sent" | "failed" | null;
export type StatusReport = Row & { state: string | null; emailDelivery: EmailDelivery };

/** `ir` is given on the owner's route. */
export type Reference = { duid: string; tokenRef: string; ir?: string };

/** How long after its expiry a re-identification may still have a last-moment confirmation on its way to commit. */
const SETTLING_SECONDS = 30;

export function requireInitiator<T extends Row>(row: T | undefined, duid: string, field?: string): T {
  if (!row)
    throw new ApiError("NOT001", "No re-identification has this token-ref. Use the one that the start gave you.", {
      field,
    });
  if (row.duid === duid) return row;
  throw new ApiError("AUTH003", "Another Data User started this re-identification. Start one of your own.", { field });
}

const findRow = gathered<Row & { queued: boolean }>(
  (_ctx, tokenRefs) => sql`
    SELECT r.token_ref AS key, ${rowColumns}, EXISTS (SELECT FROM outbox WHERE id = r.mail_job_id) AS queued
    FROM reidentifications r WHERE r.token_ref = ANY (${tokenRefs}::text[])`,
);

export async function readStatus(ctx: Context, reference: Reference): Promise<StatusReport> {
  const { duid, tokenRef } = reference;
  let row = requireInitiator(await findRow(ctx, tokenRef), duid);
  if (reference.ir) await requireOnRecord(ctx, row, reference.ir);
  const now = ctx.clock.now();
  // "expired" is for good, so wait for any press that began in time before saying it.
  if (row.status === "pending" && row.expiresAt <= now && now < addSeconds(row.expiresAt, SETTLING_SECONDS)) {
    await ctx.db.rows(sql`SELECT 1 AS settled FROM reidentifications WHERE token_ref = ${tokenRef} FOR SHARE`);
    row = requireInitiator(await findRow(ctx, tokenRef), duid);
  }
  const delivery = row.mailFailed ? "failed" : row.queued ? "queued" : "sent";
  return {
    ...row,
    ...stateAt(now, row),
    state: openSealed(ctx, row).state ?? null,
    emailDelivery: row.mailJobId ? delivery : null,
  };
}

async function requireOnRecord(ctx: Context, row: Row, ir: string): Promise<void> {
  await readRecord(ctx, row.duid, ir);
  if (row.status === "confirmed" ? row.proof?.ir === ir : row.candidateIrs.includes(ir)) return;
  throw new ApiError(
    "NOT001",
    "This token-ref is not of this identity record. Use /v1/identity-records/reidentify/{token-ref}.",
  );
}

export async function cancel(ctx: Context, reference: Reference): Promise<StatusReport> {
  const cancelled = await expire(ctx, await readStatus(ctx, reference), "cancelled", reference.duid);
  const report = await readStatus(ctx, reference);
  if (cancelled) return report;
  throw new ApiError(
    "CON001",
    `This re-identification is already ${report.status}. Only a pending one can be cancelled.`,
  );
}
