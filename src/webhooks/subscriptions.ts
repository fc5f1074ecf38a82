import { lockDataUser } from "../data-users/accounts.ts";
import { dropJobsInLane } from "../outbox/jobs.ts";
import { type Actor, audit } from "../platform/audit.ts";
import { addSeconds, MINUTE } from "../platform/clock.ts";
import { type Context, inTransaction, type SqlContext } from "../platform/context.ts";
import { sql } from "../platform/database.ts";
import { ApiError } from "../platform/errors.ts";
import type { WebhookAttempt, Webhook as WebhookRow } from "../platform/generated/client.ts";
import { newId, randomBuffer, sha256 } from "../platform/ids.ts";
import { oldestFirst, type Page, type PageRequest, pageOf } from "../platform/paging.ts";
import { faultInCallbackUrl } from "./address-guard.ts";
import type { EventType } from "./event-types.ts";
import { emitTo } from "./events.ts";

type Sealed = {
  callbackUrl: string;
  alertEmail?: string;
  secret: string;
  previous?: { secret: string; until: number };
};
export type Webhook = WebhookRow & Sealed;
type Subscription = { callbackUrl: string; eventTypes: EventType[]; alertEmail?: string; notifyDaysBefore: number };

/** Every webhook is a job in the transaction that causes its event, so their number is bounded. */
const MOST_WEBHOOKS = 50;
const PREVIOUS_SECRET_SECONDS = 15 * MINUTE;

function newSigningSecret(): string {
  return `whsec_${randomBuffer(32).toString("base64")}`;
}

function opened(ctx: Context, row: WebhookRow): Webhook {
  return { ...row, ...ctx.keyring.open<Sealed>(row.wid, row.sealed) };
}

export async function findWebhook(ctx: Context, wid: string): Promise<Webhook | null> {
  const row = await ctx.db.models.webhook.findUnique({ where: { wid } });
  return row && opened(ctx, row);
}

async function requireOwn(ctx: Context, duid: string, wid: string): Promise<Webhook> {
  const webhook = await findWebhook(ctx, wid);
  if (webhook?.duid === duid) return webhook;
  throw new ApiError("NOT001", "You have no webhook with this wid. GET /v1/webhooks lists yours.");
}

/** One Data User's webhooks change one at a time, so the checks below cannot be raced. */
function changingWebhooks<T>(outer: Context, duid: string, work: (ctx: Context) => Promise<T>): Promise<T> {
  return inTransaction(outer, async (ctx) => {
    await lockDataUser(ctx, duid);
    return work(ctx);
  });
}

async function requireUsable(ctx: Context, duid: string, callbackUrl: string): Promise<void> {
  const field = "callback-url";
  const fault = faultInCallbackUrl(new URL(callbackUrl), ctx.settings.webhookAllowedHosts);
  if (fault) throw new ApiError("VAL001", `${field} ${fault}.`, { field });
  const twin = await ctx.db.models.webhook.findFirst({ where: { duid, callbackUrlHash: sha256(callbackUrl) } });
  if (twin)
    throw new ApiError("CON001", `Webhook ${twin.wid} already has this ${field}. Change or remove that one.`, {
      field,
    });
}

export function createWebhook(
  outer: Context,
  duid: string,
  subscription: Subscription,
  actor: Actor = duid,
): Promise<Webhook> {
  return changingWebhooks(outer, duid, async (ctx) => {
    const { callbackUrl, alertEmail, ...columns } = subscription;
    await requireUsable(ctx, duid, callbackUrl);
    if ((await ctx.db.models.webhook.count({ where: { duid } })) >= MOST_WEBHOOKS) {
      throw new ApiError("CON001", `You have ${MOST_WEBHOOKS} webhooks, which is the most allowed. Remove one first.`);
    }
    const wid = newId("wid");
    const sealed = ctx.keyring.seal(wid, { callbackUrl, alertEmail, secret: newSigningSecret() } satisfies Sealed);
    const row = await ctx.db.models.webhook.create({
      data: { ...columns, wid, duid, sealed, callbackUrlHash: sha256(callbackUrl), createdAt: ctx.clock.now() },
    });
    await audit(ctx, actor, "webhook.created", wid);
    return opened(ctx, row);
  });
}

export function changeWebhook(
  outer: Context,
  duid: string,
  wid: string,
  change: Partial<Subscription> & { rotateSecret?: boolean },
  actor: Actor = duid,
): Promise<Webhook> {
  return changingWebhooks(outer, duid, async (ctx) => {
    const before = await requireOwn(ctx, duid, wid);
    const { callbackUrl = before.callbackUrl, alertEmail = before.alertEmail, rotateSecret, ...columns } = change;
    if (callbackUrl !== before.callbackUrl) await requireUsable(ctx, duid, callbackUrl);
    const until = addSeconds(ctx.clock.now(), PREVIOUS_SECRET_SECONDS).getTime();
    const secrets = rotateSecret
      ? { secret: newSigningSecret(), previous: { secret: before.secret, until } }
      : { secret: before.secret, previous: before.previous };
    const sealed = ctx.keyring.seal(wid, { callbackUrl, alertEmail, ...secrets } satisfies Sealed);
    const row = await ctx.db.models.webhook.update({
      where: { wid },
      data: { ...columns, sealed, callbackUrlHash: sha256(callbackUrl), notifiedTo: null },
    });
    await audit(ctx, actor, rotateSecret ? "webhook.secret-rotated" : "webhook.changed", wid);
    return opened(ctx, row);
  });
}

export function removeWebhook(outer: Context, duid: string, wid: string, actor: Actor = duid): Promise<void> {
  return changingWebhooks(outer, duid, async (ctx) => {
    await requireOwn(ctx, duid, wid);
    await ctx.db.models.webhook.delete({ where: { wid } });
    await dropJobsInLane(ctx, wid);
    await audit(ctx, actor, "webhook.removed", wid);
  });
}

/** Queues a `webhook.test`, which is signed, retried and logged like any other event. */
export function testWebhook(outer: Context, duid: string, wid: string, actor: Actor = duid): Promise<void> {
  return changingWebhooks(outer, duid, async (ctx) => {
    await requireOwn(ctx, duid, wid);
    await emitTo(ctx, wid, "webhook.test", {});
    await audit(ctx, actor, "webhook.tested", wid);
  });
}

export async function listWebhooks(ctx: Context, duid: string, page: PageRequest): Promise<Page<Webhook>> {
  const query = oldestFirst("wid", page);
  const rows = await ctx.db.models.webhook.findMany({ ...query, where: { ...query.where, duid } });
  const webhooks = rows.map((row) => opened(ctx, row));
  return pageOf(webhooks, page, (webhook) => ({ position: webhook.createdAt.getTime(), id: webhook.wid }));
}

/** Newest first. */
export async function listAttempts(
  ctx: Context,
  duid: string,
  wid: string,
  page: PageRequest,
): Promise<Page<WebhookAttempt>> {
  await requireOwn(ctx, duid, wid);
  const rows = await ctx.db.models.webhookAttempt.findMany({
    where: { wid, id: page.after && { lt: BigInt(page.after.position) } },
    orderBy: { id: "desc" },
    take: page.limit + 1,
  });
  return pageOf(rows, page, (row) => ({ position: Number(row.id), id: "" }));
}

/** A webhook that wants `consent.expiring`, so many `days` ahead. */
type Watcher = { wid: string; duid: string; days: number; notifiedTo: Date | null };
const watchers = sql`
  SELECT wid, duid, notify_days_before AS days, notified_to AS "notifiedTo" FROM webhooks WHERE 'consent.expiring' = ANY (event_types)`;

export function expiryWatchersOf(ctx: SqlContext, duid: string): Promise<Watcher[]> {
  return ctx.db.rows(sql`${watchers} AND duid = ${duid}`);
}

/** Undefined if another instance has it. */
export async function lockExpiryWatcher(ctx: SqlContext, wid: string): Promise<Watcher | undefined> {
  return (await ctx.db.rows<Watcher>(sql`${watchers} AND wid = ${wid} FOR UPDATE SKIP LOCKED`))[0];
}

export async function markNotifiedTo(ctx: Context, wid: string, notifiedTo: Date): Promise<void> {
  await ctx.db.models.webhook.update({ where: { wid }, data: { notifiedTo } });
}
