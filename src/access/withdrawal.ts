import type { Customer } from "../people/customers.ts";
import { type Actor, auditWrite } from "../platform/audit.ts";
import { timestamp } from "../platform/clock.ts";
import { type Context, inTransaction, type SqlContext } from "../platform/context.ts";
import { empty, sql, together } from "../platform/database.ts";
import type { WithdrawalReason } from "../webhooks/event-types.ts";
import { emit, subscribersSql } from "../webhooks/events.ts";
import { lockAccessRecords, shownToSql } from "./ownership.ts";
import { type AccessRecord, type EndedBy, findAccessRecords } from "./records.ts";
import { inStateSql } from "./state.ts";

export function canWithdraw({ state, wasConsent }: AccessRecord): boolean {
  return state === "ACTIVE" && wasConsent;
}

export async function markEnded(ctx: SqlContext, aks: string[], endedBy: EndedBy, actor: Actor): Promise<Date> {
  const now = ctx.clock.now();
  const action = endedBy === "company" ? "access-record.revoked" : "access-record.withdrawn";
  await ctx.db.rows(
    together({
      ended: sql`UPDATE access_records SET revoked_at = ${now}, ended_by = ${endedBy} WHERE ak = ANY (${aks}::text[])`,
      audited: auditWrite(ctx, { actor, action, subjects: aks }),
    }),
  );
  return now;
}

export type Withdrawal = { mpxn?: string; duid?: string; reason: WithdrawalReason; actor: Actor; dryRun?: boolean };

/** Ends a customer's active consents, everywhere or as narrowed, with an event for each. Gives their number. */
export function withdrawAll(outer: Context, customer: Customer, withdrawal: Withdrawal): Promise<number> {
  const { reason, actor, dryRun } = withdrawal;
  return inTransaction(outer, async (ctx) => {
    const where = sql`${shownToSql(ctx, customer)} AND ${inStateSql(ctx.clock.now(), "ACTIVE")}
      ${withdrawal.mpxn ? sql`AND a.mpxn = ${withdrawal.mpxn}` : empty}
      ${withdrawal.duid ? sql`AND a.duid = ${withdrawal.duid}` : empty}`;
    const consents = (await (dryRun ? findAccessRecords : lockAccessRecords)(ctx, where)).filter(canWithdraw);
    if (dryRun || consents.length === 0) return consents.length;
    const aks = consents.map(({ ak }) => ak);
    const revokedAt = timestamp(await markEnded(ctx, aks, reason, actor));
    for (const { ak, mpxn, duid } of consents)
      await emit(ctx, duid, "consent.withdrawal", { ak, mpxn, duid, "revoked-at": revokedAt, reason });
    return consents.length;
  });
}

/** Whether the company has a webhook for withdrawals whose last delivery, if it has had one, got through. */
export async function wouldBeTold(ctx: SqlContext, duid: string): Promise<boolean> {
  const working = await ctx.db.rows(sql`
    SELECT 1 AS found FROM unnest(${subscribersSql(sql`${duid}`, "consent.withdrawal")}) AS subscriber (wid)
    WHERE coalesce((SELECT t.outcome = 'delivered' FROM webhook_attempts t
      WHERE t.wid = subscriber.wid ORDER BY t.id DESC LIMIT 1), true)`);
  return working.length > 0;
}

/**
 * "Withdraw access": ends all of that company's consents of theirs at that meter. Undefined if `ak` is not a consent of
 * theirs. One that has already ended still stands for its company and meter, so a second tap finds what the first did.
 */
export function withdrawAccess(outer: Context, customer: Customer, ak: string): Promise<{ told: boolean } | undefined> {
  return inTransaction(outer, async (ctx) => {
    const [record] = await lockAccessRecords(ctx, sql`a.ak = ${ak} AND ${shownToSql(ctx, customer)}`);
    if (!record?.wasConsent) return undefined;
    const { mpxn, duid, endedBy } = record;
    const ended = await withdrawAll(ctx, customer, { mpxn, duid, reason: "customer-withdrawal", actor: "customer" });
    return { told: (ended > 0 || endedBy === "customer-withdrawal") && (await wouldBeTold(ctx, duid)) };
  });
}
