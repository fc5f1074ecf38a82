import type { AccessKey } from "../access/consent-request.ts";
import { readRecord } from "../identity/records.ts";
import type { Occupancy } from "../occupancy/rule.ts";
import { attemptsSql } from "../outbox/jobs.ts";
import { addSeconds } from "../platform/clock.ts";
import type { Context, SqlContext } from "../platform/context.ts";
import { type Sql, sql } from "../platform/database.ts";
import { ApiError } from "../platform/errors.ts";
import { gathered } from "../platform/gather.ts";
import { boundTo } from "../platform/keyring.ts";
import { pluck } from "../platform/lists.ts";
import { openSealed, type Row, rowColumns } from "./row.ts";
import { type Evidence, stateAt } from "./states.ts";
import { expire } from "./transitions.ts";
import { waitForEnding } from "./waiting.ts";

export type StatusRow = Row & {
  createdAt: Date;
  evidence: Evidence | null;
  subject: string | null;
  occupancy: Occupancy | null;
  accessKeys: AccessKey[] | null;
  mailQueued: boolean;
  unsubscribed: boolean;
};

export type EmailDelivery = "queued" | "sent" | "failed" | null;
/** A request as its Data User sees it in a list. */
export type Summary = StatusRow & { state: string | null; emailDelivery: EmailDelivery };
export type StatusReport = Summary & { receipt: string | null };

/** `ir` is given on the owner's route. */
export type Reference = { duid: string; tokenRef: string; ir?: string };

/** How long after its expiry a re-identification may still have a last-moment confirmation on its way to commit. */
const SETTLING_SECONDS = 30;

export const statusColumns: Sql = sql`${rowColumns}, r.created_at AS "createdAt", r.evidence, r.subject, r.occupancy, r.unsubscribed,
  r.access_keys AS "accessKeys", ${attemptsSql(sql`r.mail_job_id`)} IS NOT NULL AS "mailQueued"`;

export function summaryOf(ctx: SqlContext, row: StatusRow, now: Date): Summary {
  const delivery = row.mailFailed ? "failed" : row.mailQueued ? "queued" : "sent";
  return {
    ...row,
    ...stateAt(now, row),
    state: openSealed(ctx, row).state ?? null,
    emailDelivery: row.mailJobId || row.mailFailed ? delivery : null,
  };
}

/** "expired" is for good, so this waits for any press that began in time. True if the rows should be read again. */
export async function settle(ctx: SqlContext, rows: Row[], now: Date): Promise<boolean> {
  const unsettled = rows.filter(
    (row) => stateAt(now, row).status !== row.status && now < addSeconds(row.expiresAt, SETTLING_SECONDS),
  );
  if (unsettled.length === 0) return false;
  await ctx.db.rows(sql`
    SELECT 1 AS settled FROM reidentifications WHERE token_ref = ANY (${pluck(unsettled, "tokenRef")}::text[])
    FOR SHARE`);
  return true;
}

export function requireInitiator<T extends Row>(row: T | undefined, duid: string, field?: string): T {
  if (!row)
    throw new ApiError("NOT001", "No re-identification has this token-ref. Use the one that the start gave you.", {
      field,
    });
  if (row.duid === duid) return row;
  throw new ApiError("AUTH003", "Another Data User started this re-identification. Start one of your own.", { field });
}

const findRow = gathered<StatusRow & { receipt: string | null; sealedReceipt: string | null }>(
  (_ctx, tokenRefs) => sql`
    SELECT r.token_ref AS key, ${statusColumns}, r.receipt, r.sealed_receipt AS "sealedReceipt"
    FROM reidentifications r WHERE r.token_ref = ANY (${tokenRefs}::text[])`,
);

export async function readStatus(ctx: Context, { duid, tokenRef, ir }: Reference): Promise<StatusReport> {
  const now = ctx.clock.now();
  let row = requireInitiator(await findRow(ctx, tokenRef), duid);
  if (ir) await requireOnRecord(ctx, row, ir);
  if (await settle(ctx, [row], now)) row = requireInitiator(await findRow(ctx, tokenRef), duid);
  const { receipt, sealedReceipt } = row;
  return {
    ...summaryOf(ctx, row, now),
    receipt: sealedReceipt ? ctx.keyring.open<string>(boundTo(tokenRef, "sealed_receipt"), sealedReceipt) : receipt,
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

/** The HTTP request that is held open. */
export type Held = { signal: AbortSignal; stopCounting(): void };

/** The status once it is final, the seconds have passed, or there is nobody left to wait for it. */
export async function waitForStatus(
  ctx: Context,
  reference: Reference,
  seconds: number,
  held: Held,
): Promise<StatusReport> {
  const first = await readStatus(ctx, reference);
  if (seconds === 0 || first.status !== "pending") return first;
  held.stopCounting();
  await waitForEnding(ctx, reference.tokenRef, seconds, held.signal);
  return readStatus(ctx, reference);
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
