import type { Context, SqlContext } from "./context.ts";
import { type Sql, sql } from "./database.ts";
import type { AuditEvent } from "./generated/client.ts";
import { type Page, type PageRequest, pageOf } from "./paging.ts";

/** A DUID, or one of these. */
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

export async function listAuditEvents(
  ctx: Context,
  subject: string | undefined,
  page: PageRequest,
): Promise<Page<AuditEvent>> {
  const events = await ctx.db.models.auditEvent.findMany({
    where: { subject, id: page.after && { gt: BigInt(page.after.position) } },
    orderBy: { id: "asc" },
    take: page.limit + 1,
  });
  return pageOf(events, page, (event) => ({ position: Number(event.id), id: "" }));
}
