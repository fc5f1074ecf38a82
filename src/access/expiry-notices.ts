import { addSeconds, DAY, MINUTE, timestamp } from "../platform/clock.ts";
import { type Context, inTransaction, type SqlContext } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import { emitTo } from "../webhooks/events.ts";
import { expiryWatchersOf, lockExpiryWatcher, markNotifiedTo } from "../webhooks/subscriptions.ts";
import { inStateSql } from "./state.ts";
import type { AccessRecord, Sealed } from "./store.ts";
import { consentBases, isConsent } from "./terms.ts";

type Expiring = Pick<AccessRecord, "ak" | "duid" | "mpxn" | "terms"> & { expiry: Date };

const BATCH = 200;
const wantsNotices = { eventTypes: { has: "consent.expiring" } };

/** Once for each access record, webhook and expiry, so a renewal earns a new notice. */
async function notice(ctx: SqlContext, wid: string, { ak, duid, mpxn, terms, expiry }: Expiring): Promise<void> {
  const added = await ctx.db.rows(sql`
    INSERT INTO expiry_notices (id, expiry) VALUES (${`${ak} ${wid} ${expiry.getTime() / 1000}`}, ${expiry})
    ON CONFLICT DO NOTHING RETURNING id`);
  if (added.length === 0) return;
  await emitTo(ctx, wid, "consent.expiring", {
    ak,
    mpxn,
    duid,
    expiry: timestamp(expiry),
    "days-remaining": Math.ceil((expiry.getTime() - ctx.clock.now().getTime()) / (DAY * 1000)),
    "controller-reference": terms["access-event"]["controller-reference"] ?? null,
  });
}

/** For a record that is written with an expiry which the sweep below has passed, or is about to. */
export async function noticeIfExpiring(ctx: SqlContext, { expiry, ...record }: AccessRecord): Promise<void> {
  const now = ctx.clock.now();
  if (!expiry || expiry <= now || !isConsent(record.legalBasis)) return;
  for (const { wid, days } of await expiryWatchersOf(ctx, record.duid)) {
    if (expiry <= addSeconds(now, days * DAY + MINUTE)) await notice(ctx, wid, { ...record, expiry });
  }
}

/** Each webhook remembers how far ahead it has been told, so a sweep reads only the records that have newly come due. */
export async function sendExpiryNotices(ctx: Context): Promise<void> {
  const webhooks = await ctx.db.models.webhook.findMany({ where: wantsNotices, select: { wid: true } });
  // They take a batch each in turn: an array's iterator also visits what is pushed meanwhile.
  for (const { wid } of webhooks) {
    const hasMore = await inTransaction(ctx, (inner) => noticeBatch(inner, wid)).catch((error: unknown) =>
      ctx.log.warn({ error, wid }, "a webhook's expiry notices failed, and will be tried again"),
    );
    if (hasMore) webhooks.push({ wid });
  }
}

/** True if there may be more. */
async function noticeBatch(ctx: Context, wid: string): Promise<boolean> {
  const webhook = await lockExpiryWatcher(ctx, wid);
  if (!webhook) return false;
  const now = ctx.clock.now();
  const horizon = addSeconds(now, webhook.days * DAY);
  const due = await ctx.db.rows<Omit<Expiring, "terms"> & { sealed: string }>(sql`
    SELECT ak, duid, mpxn, sealed, expiry FROM access_records a
    WHERE duid = ${webhook.duid} AND ${inStateSql(now, "ACTIVE")} AND legal_basis = ANY (${[...consentBases]}::text[])
      AND expiry >= ${webhook.notifiedTo ?? now} AND expiry <= ${horizon}
      AND NOT EXISTS (
        SELECT FROM expiry_notices WHERE id = concat_ws(' ', a.ak, ${wid}::text, extract(epoch FROM a.expiry)::bigint))
    ORDER BY expiry LIMIT ${BATCH}`);
  for (const record of due)
    await notice(ctx, wid, { ...record, ...ctx.keyring.open<Sealed>(record.ak, record.sealed) });
  await markNotifiedTo(ctx, wid, due[BATCH - 1]?.expiry ?? horizon);
  return due.length === BATCH;
}
