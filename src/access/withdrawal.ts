import { lockMeters } from "../identity/meter.ts";
import {
  type Actor,
  type Context,
  groupBy,
  inTransaction,
  pluck,
  type SqlContext,
  timestamp,
} from "../platform/index.ts";
import type { WithdrawalReason } from "../webhooks/event-types.ts";
import { emitAll } from "../webhooks/fan-out.ts";
import { wouldBeTold } from "../webhooks/history.ts";
import { type Filter, findGrants, type Grant, markEnded } from "./store.ts";

export function canWithdraw({ state, wasConsent }: Grant): boolean {
  return state === "ACTIVE" && wasConsent;
}

export async function consentsOf(
  ctx: SqlContext,
  personId: string,
  where: Pick<Filter, "mpxn" | "duid"> = {},
): Promise<Grant[]> {
  return (await findGrants(ctx, { ...where, personId, state: "ACTIVE" })).filter(canWithdraw);
}

/** The access records that a customer's own act has ended. */
export async function withdrawalsFrom(ctx: SqlContext, filter: Filter): Promise<Grant[]> {
  return findGrants(ctx, { ...filter, withdrawn: true });
}

export type Withdrawal = { mpxn: string; duid?: string; reason: WithdrawalReason; actor: Actor };

/** Ends a person's active consents at a meter, whose lock the caller holds, with an event for each. Gives their number. */
export async function withdrawAll(
  ctx: SqlContext,
  personId: string,
  { reason, actor, ...where }: Withdrawal,
): Promise<number> {
  const consents = await consentsOf(ctx, personId, where);
  if (consents.length === 0) return 0;
  const revokedAt = timestamp(await markEnded(ctx, pluck(consents, "ak"), reason, actor));
  const payloads = consents.map(({ ak, mpxn, duid }) => ({ ak, mpxn, duid, "revoked-at": revokedAt, reason }));
  for (const [duid, theirs] of groupBy(payloads, ({ duid }) => duid))
    await emitAll(ctx, duid, "consent.withdrawal", theirs);
  return consents.length;
}

/**
 * "Withdraw access": ends all of that company's consents of theirs at that meter. Undefined if `ak` is not a consent of
 * theirs. One that has already ended still stands for its company and meter, so a second tap finds what the first did.
 */
export function withdrawAccess(
  outer: Context,
  personId: string,
  ak: string,
): Promise<{ told: boolean; hadEnded?: true } | undefined> {
  return inTransaction(outer, async (ctx) => {
    const [record] = await findGrants(ctx, { aks: [ak], personId });
    if (!record?.wasConsent) return undefined;
    const { mpxn, duid } = record;
    await lockMeters(ctx, [mpxn]);
    const ended = await withdrawAll(ctx, personId, { mpxn, duid, reason: "customer-withdrawal", actor: "customer" });
    const endedBy = (await findGrants(ctx, { aks: [ak] }))[0]?.endedBy;
    if (ended === 0 && endedBy !== "customer-withdrawal") return { told: false, hadEnded: true };
    return { told: await wouldBeTold(ctx, duid) };
  });
}
