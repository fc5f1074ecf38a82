import { maskAddressesIn } from "./addresses.ts";
import { addSeconds } from "./clock.ts";
import type { Context, SqlContext } from "./context.ts";
import { type Sql, sql } from "./database.ts";
import type { AuditEvent as AuditRow } from "./generated/client.ts";
import { type Page, type PageRequest, pageOf } from "./paging.ts";

/** A DUID, a staff id, or one of these. */
export type Actor = "operator" | "customer" | "service" | (string & {});

/** Subjects are our own ids, never a meter number or an address. `related` is a re-identification's record. */
export type Entry = { actor: Actor; action: string; subjects: string[]; related?: string };

/** A write that records one action on each subject. */
export function auditWrite(ctx: SqlContext, { actor, action, subjects, related }: Entry, when: Sql = sql`true`): Sql {
  return sql`
    INSERT INTO audit_events (at, actor, action, subject, related, transaction_id)
    SELECT ${ctx.clock.now()}::timestamptz, ${actor}, ${action}, unnest(${subjects}::text[]), ${related ?? null},
      ${ctx.transactionId ?? null}
    WHERE ${when}`;
}

export async function audit(ctx: SqlContext, actor: Actor, action: string, ...subjects: string[]): Promise<void> {
  await ctx.db.rows(auditWrite(ctx, { actor, action, subjects }));
}

/**
 * Gives a reason to every event of the request being served. Whoever typed it may name someone, so it is sealed, and
 * since the trail outlasts an erasure, it never holds or shows a whole address.
 */
export async function recordReason(ctx: Context, reason: string): Promise<void> {
  const { transactionId } = ctx;
  if (!transactionId) return;
  const data = { transactionId, sealed: ctx.keyring.seal(transactionId, maskAddressesIn(reason)) };
  await ctx.db.models.auditReason.createMany({ data, skipDuplicates: true });
}

export type AuditEvent = AuditRow & { reason: string | null };

/** `from` and `to` are whole seconds, as the API shows times, and both are included. */
export type AuditFilter = { subject?: string; actor?: string; from?: Date; to?: Date; newestFirst?: boolean };

export async function listAuditEvents(ctx: Context, filter: AuditFilter, page: PageRequest): Promise<Page<AuditEvent>> {
  const { subject, actor, from, to, newestFirst } = filter;
  const [order, past, reached] = newestFirst ? (["desc", "lt", "lte"] as const) : (["asc", "gt", "gte"] as const);
  // The indexes behind these filters are in order of time. Without them, the order is that of writing.
  const byTime = Boolean(actor ?? from ?? to);
  const { after } = page;
  const at = after && new Date(after.position);
  const id = after && { [past]: BigInt(byTime ? Number.parseInt(after.id, 10) || 0 : after.position) };
  const rows = await ctx.db.models.auditEvent.findMany({
    where: {
      subject,
      actor,
      at: { gte: from, lt: to && addSeconds(to, 1) },
      AND: after && (byTime ? { at: { [reached]: at }, OR: [{ at: { [past]: at } }, { id }] } : { id }),
    },
    orderBy: byTime ? [{ at: order }, { id: order }] : { id: order },
    take: page.limit + 1,
  });
  return pageOf(await withReasons(ctx, rows), page, (event) =>
    byTime ? { position: event.at.getTime(), id: String(event.id) } : { position: Number(event.id), id: "" },
  );
}

async function withReasons(ctx: Context, rows: AuditRow[]): Promise<AuditEvent[]> {
  const where = { transactionId: { in: rows.flatMap((row) => row.transactionId ?? []) } };
  const stored = await ctx.db.models.auditReason.findMany({ where });
  const reasons = new Map<string | null, string>(
    stored.map(({ transactionId: id, sealed }) => [id, maskAddressesIn(ctx.keyring.open(id, sealed))]),
  );
  return rows.map((row) => ({ ...row, reason: reasons.get(row.transactionId) ?? null }));
}
